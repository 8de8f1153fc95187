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

template <class Pixel>
constexpr Intermediate to_intermediate(Pixel sample, int bit_depth) {
  return static_cast<Intermediate>((sample << (kIntermediateBits - bit_depth)) - kIntermediateBias);
}

// The sample for a sum of 2^log2_count intermediates.
template <class Pixel>
constexpr Pixel to_sample(int sum, int log2_count, int bit_depth) {
  const int value = round_shift(sum + (kIntermediateBias << log2_count), kIntermediateBits - bit_depth + log2_count);
  return static_cast<Pixel>(clip3(0, max_sample(bit_depth), value));
}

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

// Widths are 2 or multiples of 4, and heights are even. Sources may be read to a width of 4.
template <class Pixel>
struct WeightingKernels {
  using Source = View<const Intermediate>;

  void (*round)(View<Pixel> target, Source a, Size size, int bit_depth);
  void (*average)(View<Pixel> target, Source a, Source b, Size size, int bit_depth);
  void (*weight)(View<Pixel> target, Source a, Source b, Size size, const SampleWeights& weights, int bit_depth);
  // The ramp gives the weight of `a`.
  void (*blend)(View<Pixel> target, Source a, Source b, Size size, const WeightRamp& ramp, int bit_depth);
  // Mixes finished samples, `a` with a weight of 1 to 3 quarters. The target may be either of them.
  void (*mix)(View<Pixel> target, View<const Pixel> a, View<const Pixel> b, Size size, int quarters);

  static WeightingKernels for_level(CpuLevel level);
};

template <class Pixel>
void install_vector_kernels(WeightingKernels<Pixel>& kernels, CpuLevel level);

}  // namespace quintet
