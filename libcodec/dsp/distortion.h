// Measures of the difference between two blocks.
#pragma once

#include <cstdint>

#include "base/plane.h"
#include "dsp/cpu_level.h"

namespace quintet {

// Blocks are at most 128x128, and samples have at most 10 bits. Sides are powers of two, or multiples of 8.
template <class Pixel>
struct DistortionKernels {
  using Block = View<const Pixel>;

  // The sum of absolute differences.
  uint32_t (*sad)(Block a, Block b, Size size);
  // The sum of squared differences.
  uint64_t (*sse)(Block a, Block b, Size size);
  // The sum of absolute Hadamard coefficients of the difference, on twice the orthonormal scale. Tiles are 8x8 where
  // they fit and 4x4 elsewhere. Thinner blocks get their SAD.
  uint32_t (*satd)(Block a, Block b, Size size);

  static DistortionKernels for_level(CpuLevel level);
};

template <class Pixel>
void install_vector_kernels(DistortionKernels<Pixel>& kernels, CpuLevel level);

}  // namespace quintet
