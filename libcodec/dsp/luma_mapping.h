// The sample operations of luma mapping with chroma scaling.
#pragma once

#include <array>
#include <cstdint>

#include "base/plane.h"
#include "dsp/cpu_level.h"

namespace quintet {

inline constexpr int kMappingPieces = 16;
inline constexpr int kMappingScaleBits = 11;

// A function of 16 straight pieces. A value belongs to the last piece that starts at or below it.
struct PiecewiseLinear {
  std::array<int16_t, kMappingPieces> start{};  // From 0, never falling.
  std::array<int16_t, kMappingPieces> base{};   // The result at the start.
  std::array<int16_t, kMappingPieces> slope{};  // In 1/2048, at most 8.

  int piece_of(int value) const {
    int piece = 0;
    for (int step = kMappingPieces / 2; step > 0; step /= 2) piece += value >= start[piece + step] ? step : 0;
    return piece;
  }
};

template <class Pixel>
struct LumaMappingKernels {
  // Replaces each sample by its clipped image. Both sides are multiples of 4.
  void (*map)(View<Pixel> block, Size size, const PiecewiseLinear& function, int bit_depth);
  // Multiplies by scale / 2048, which is at most 8. The width is even.
  void (*scale_residual)(View<int16_t> residual, Size size, int scale, int bit_depth);

  static LumaMappingKernels for_level(CpuLevel level);
};

template <class Pixel>
void install_vector_kernels(LumaMappingKernels<Pixel>& kernels, CpuLevel level);

}  // namespace quintet
