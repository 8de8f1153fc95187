// Fractional sample interpolation (clause 8.5.6.3), of whole blocks and of affine subblocks.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "base/plane.h"
#include "dsp/cpu_level.h"
#include "dsp/interpolation_tables.h"
#include "dsp/weighting.h"

namespace quintet {

inline constexpr int kAffineSubblockSize = 4;

// Widths are 2 or multiples of 4, and heights are even.
template <class Pixel>
struct Interpolation {
  View<const Pixel> source;  // At the whole-sample position.
  Size size;
  const FilterTaps* horizontal = nullptr;  // Null at a whole-sample position.
  const FilterTaps* vertical = nullptr;
  int bit_depth = 8;
};

// How far the motion of each sample of a subblock differs from the subblock's, in 1/32 sample (clause 8.5.6.4).
struct ProfPattern {
  std::array<int16_t, 16> x{};
  std::array<int16_t, 16> y{};
};

// A block whose 4x4 subblocks each have a vector, in 1/16 luma or 1/32 chroma sample.
template <class Pixel>
struct SubblockInterpolation {
  View<const Pixel> source;
  Point origin;  // Of the block in `source`. Only the places that the vectors lead to need exist.
  View<const Point> vectors;
  Size size;
  int bit_depth = 8;
  const ProfPattern* prof = nullptr;  // Luma only.
};

// Where one column or row of a resampled block lies in the reference.
struct ResampledPosition {
  int first_tap = 0;
  const FilterTaps* filter = nullptr;
};

template <class Pixel>
struct InterpolationKernels {
  struct OfFilter {
    void (*to_samples)(const Interpolation<Pixel>& job, View<Pixel> target);
    void (*to_intermediates)(const Interpolation<Pixel>& job, View<Intermediate> target);
    // Averages the result with the other list's.
    void (*to_average)(const Interpolation<Pixel>& job, View<Pixel> target, View<const Intermediate> other);
    void (*subblocks)(const SubblockInterpolation<Pixel>& job, View<Intermediate> target);
  };

  OfFilter luma;
  OfFilter chroma;
  // Filters with another phase in each column and row. `scratch` has room for all the source rows that are read.
  void (*resample)(View<const Pixel> source, std::span<const ResampledPosition> columns,
                   std::span<const ResampledPosition> rows, int taps, int bit_depth, View<int16_t> scratch,
                   View<Intermediate> target);

  const OfFilter& of(int component) const { return component == kLuma ? luma : chroma; }

  static InterpolationKernels for_level(CpuLevel level);
};

template <class Pixel>
void install_vector_kernels(InterpolationKernels<Pixel>& kernels, CpuLevel level);
template <class Pixel>
void install_vector_subblock_kernels(InterpolationKernels<Pixel>& kernels, CpuLevel level);

}  // namespace quintet
