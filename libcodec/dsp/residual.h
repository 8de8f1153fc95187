// Between samples and residuals.
#pragma once

#include <cstdint>

#include "base/plane.h"
#include "dsp/cpu_level.h"

namespace quintet {

// A residual holds its rows without gaps. Sides are powers of two up to 128.
template <class Pixel>
struct ResidualKernels {
  using Block = View<const Pixel>;

  void (*subtract)(int16_t* residual, Block source, Block prediction, Size size);
  // Clips to the bit depth. `target` may be `prediction`.
  void (*add)(View<Pixel> target, Block prediction, const int16_t* residual, Size size, int bit_depth);

  static ResidualKernels for_level(CpuLevel level);
};

// The plain kernels, which also serve blocks that are too thin for vectors.
template <class Pixel>
void plain_subtract(int16_t* residual, View<const Pixel> source, View<const Pixel> prediction, Size size);
template <class Pixel>
void plain_add(View<Pixel> target, View<const Pixel> prediction, const int16_t* residual, Size size, int bit_depth);

template <class Pixel>
void install_vector_kernels(ResidualKernels<Pixel>& kernels, CpuLevel level);

}  // namespace quintet
