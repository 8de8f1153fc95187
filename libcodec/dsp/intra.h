// The inner loops of intra prediction (clause 8.4.5.2).
#pragma once

#include <array>
#include <cstdint>

#include "base/plane.h"
#include "dsp/cpu_level.h"

namespace quintet {

// The reference lines of a block. Both start with the corner, so that index 1 + line faces the first column or row.
template <class Pixel>
struct ReferenceLines {
  const Pixel* top;
  const Pixel* left;
};

// fC, fG, and the two taps of chroma.
enum class AngularFilter : uint8_t { Sharp, Smooth, Linear };

// A negative nScale: the block gets no position-dependent correction.
inline constexpr int kNoPdpc = -1;

// The weight of a reference sample, in 1/64, at a distance from the block's edge.
constexpr int pdpc_weight(int distance, int scale) {
  return distance < (3 << scale) ? 32 >> ((2 * distance) >> scale) : 0;
}

// How far along one reference line a direction gets at a distance from it.
constexpr int side_offset(int distance, int inverse_angle) {
  return (distance * inverse_angle + 256) >> 9;
}

struct Direction {
  int angle = 0;          // intraPredAngle
  int inverse_angle = 0;  // The magnitude of invAngle.
  int line = 0;           // refIdx
  int pdpc_scale = kNoPdpc;
  int max_value = 0;
  bool from_left = false;  // The left line is the main one.
  AngularFilter filter = AngularFilter::Sharp;
};

// What matrix prediction multiplies: p[] and pTemp[0].
struct MipInput {
  std::array<int16_t, 8> values{};
  int base = 0;
};

// mipSizeId.
constexpr int mip_size_class(Size size) {
  if (size.area() == 16) return 0;
  return size.width == 4 || size.height == 4 || size.area() == 64 ? 1 : 2;
}

// The weights without their offset, indexed [input / 2][output][input % 2]. The outputs are in raster order.
const int16_t* mip_matrix(int size_class, int mip_mode, bool transposed);

// How luma is brought to the chroma grid: 4:4:4, 4:2:2, and 4:2:0 with chroma between or on the luma rows.
enum class LumaFilter : uint8_t { Copy, OneRow, TwoRows, Cross };

// The downsampled value at a chroma position, from a function that gives the luma at (x, y).
template <class Luma>
int downsampled_luma(LumaFilter filter, const Luma& luma, int x, int y) {
  const auto row = [&](int j) { return luma(2 * x - 1, j) + 2 * luma(2 * x, j) + luma(2 * x + 1, j); };
  switch (filter) {
    case LumaFilter::Copy: return luma(x, y);
    case LumaFilter::OneRow: return (row(y) + 2) >> 2;
    case LumaFilter::TwoRows: return (row(2 * y) + row(2 * y + 1) + 4) >> 3;
    default: return (luma(2 * x, 2 * y - 1) + row(2 * y) + 2 * luma(2 * x, 2 * y) + luma(2 * x, 2 * y + 1) + 4) >> 3;
  }
}

// chroma = ((slope * luma) >> shift) + offset
struct LinearModel {
  int slope = 0;
  int shift = 0;
  int offset = 0;

  friend bool operator==(const LinearModel&, const LinearModel&) = default;
};

// Sides are powers of two up to 64. Blocks are at least 4 wide and hold at least 16 samples.
template <class Pixel>
struct IntraKernels {
  using Lines = ReferenceLines<Pixel>;

  // Filters source[1..count] with [1 2 1] into target[1..count]. `count` is a multiple of 8.
  void (*smooth)(Pixel* target, const Pixel* source, int count);
  void (*planar)(View<Pixel> target, Size size, Lines lines, int pdpc_scale);
  // Both lines are taken from index 1 on.
  void (*dc)(View<Pixel> target, Size size, Lines lines, int pdpc_scale);
  // Straight down or across. The main line is taken from index 1 + line on.
  void (*straight)(View<Pixel> target, Size size, Lines lines, const Direction& direction);
  // Any other direction. With a negative angle, the main line must have been extended to negative indices.
  void (*angular)(View<Pixel> target, Size size, Lines lines, const Direction& direction);
  // `matrix` is from mip_matrix().
  void (*mip)(View<Pixel> target, Size size, Lines lines, const MipInput& input, const int16_t* matrix, int max_value);
  // `target` has the chroma size, without gaps. Reads the luma column to the left, and with Cross the row above.
  void (*downsample_luma)(Pixel* target, Size size, View<const Pixel> luma, LumaFilter filter);
  void (*apply_model)(View<Pixel> target, Size size, const Pixel* luma, const LinearModel& model, int max_value);

  static IntraKernels for_level(CpuLevel level);
};

template <class Pixel>
void install_vector_kernels(IntraKernels<Pixel>& kernels, CpuLevel level);
template <class Pixel>
void install_angular_vector_kernel(IntraKernels<Pixel>& kernels, CpuLevel level);

}  // namespace quintet
