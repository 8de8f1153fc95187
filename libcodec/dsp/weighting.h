// From interpolated intermediates to prediction samples: rounding, averaging, weighting and blending.
#pragma once

#include <cstdint>

#include "base/plane.h"
#include "dsp/cpu_level.h"

namespace quintet {

// An interpolated sample at 14 bits, less kIntermediateBias, without which its overshoots would not fit.
using Intermediate = int16_t;
inline constexpr int kIntermediateBits = 14;
inline constexpr int kIntermediateBias = 1 << (kIntermediateBits - 1);

// (first * a + second * b + offset) >> shift, of two intermediates with their bias.
struct SampleWeights {
  int first = 0;
  int second = 0;
  int offset = 0;
  int shift = 0;
};

// A weight in eighths that rises linearly across a block.
struct WeightRamp {
  int origin = 0;
  int step_x = 0;
  int step_y = 0;

  constexpr int level(int x, int y) const { return origin + x * step_x + y * step_y; }
  constexpr int weight(int x, int y) const { return clip3(0, 8, level(x, y) >> 3); }
  constexpr WeightRamp subsampled(int shift_x, int shift_y) const {
    return {origin, step_x * (1 << shift_x), step_y * (1 << shift_y)};
  }
};

// Widths are powers of two or multiples of 8, and heights are even.
template <class Pixel>
struct WeightingKernels {
  using Source = View<const Intermediate>;

  void (*round)(View<Pixel> target, Source a, Size size, int bit_depth);
  void (*average)(View<Pixel> target, Source a, Source b, Size size, int bit_depth);
  void (*weight)(View<Pixel> target, Source a, Source b, Size size, const SampleWeights& weights, int bit_depth);
  // The ramp gives the weight of `a`.
  void (*blend)(View<Pixel> target, Source a, Source b, Size size, const WeightRamp& ramp, int bit_depth);
  // Mixes finished samples, `a` with the weight `quarters`. The target may be either of them.
  void (*mix)(View<Pixel> target, View<const Pixel> a, View<const Pixel> b, Size size, int quarters);

  static WeightingKernels for_level(CpuLevel level);
};

template <class Pixel>
void install_vector_kernels(WeightingKernels<Pixel>& kernels, CpuLevel level);

}  // namespace quintet
