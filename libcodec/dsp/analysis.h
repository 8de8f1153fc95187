// Kernels of the encoder's lookahead and temporal filter.
#pragma once

#include <cstdint>
#include <span>

#include "base/plane.h"
#include "dsp/cpu_level.h"

namespace quintet {

inline constexpr int kAnalysisBlockSize = 16;

// Limits on the magnitudes of 8x8 Hadamard coefficients of 8-bit samples, which are eight times the orthonormal ones.
struct SpectrumLimits {
  static constexpr int kMax = 2047;

  int coded = 1;      // A coefficient of the block counts as coded in part from here, and in full from twice this.
  int inherited = 1;  // It is inherited from the prediction in full without a residual, and not at all with this one.
};

struct Spectrum {
  int32_t texture = 0;    // The magnitudes of the block's coefficients but the DC ones.
  int32_t residual = 0;   // The magnitudes of the residual's.
  int32_t coded = 0;      // The coded coefficients, each as up to SpectrumLimits::coded.
  int32_t inherited = 0;  // The same, each times up to SpectrumLimits::inherited.

  friend bool operator==(const Spectrum&, const Spectrum&) = default;
};

// One prediction of a block, with rows kAnalysisBlockSize samples apart.
template <class Pixel>
struct BlendInput {
  const Pixel* samples = nullptr;
  float weight = 0;   // Beside the source's 1, where the two are equal.
  float falloff = 0;  // The weight is scaled by (1 - falloff * difference^2)^2, down to 0.
};

template <class Pixel>
struct AnalysisKernels {
  using Block = View<const Pixel>;

  // The rounded mean of each 2x2 samples. The size is the target's, and its width a multiple of 16.
  void (*halve)(View<Pixel> target, Block source, Size size);
  // Of a 16x16 block and its prediction, whose samples are first shifted right to 8 bits.
  Spectrum (*spectrum)(Block source, Block prediction, int shift, SpectrumLimits limits);
  // The weighted mean of a block and its predictions. The width is 8 or 16.
  void (*blend)(View<Pixel> target, Block source, Size size, std::span<const BlendInput<Pixel>> inputs);

  static AnalysisKernels for_level(CpuLevel level);
};

template <class Pixel>
void install_vector_kernels(AnalysisKernels<Pixel>& kernels, CpuLevel level);

}  // namespace quintet
