// The sums from which optical flow is estimated.
#pragma once

#include <cstdint>

#include "base/plane.h"
#include "dsp/cpu_level.h"

namespace quintet {

inline constexpr int kFlowTileSize = 8;
// Gradients and errors are those of 2x2 squares, summed: an error over a gradient is this many samples of motion.
inline constexpr float kFlowGradientSpan = 0.5F;

// Products of the prediction's gradients with each other, and with the error, over the 7x7 squares of a tile.
struct FlowMoments {
  int32_t xx = 0;
  int32_t xy = 0;
  int32_t yy = 0;
  int32_t x_error = 0;
  int32_t y_error = 0;

  friend bool operator==(const FlowMoments&, const FlowMoments&) = default;
};

template <class Pixel>
struct FlowKernels {
  FlowMoments (*moments)(View<const Pixel> source, View<const Pixel> prediction);

  static FlowKernels for_level(CpuLevel level);
};

template <class Pixel>
void install_vector_kernels(FlowKernels<Pixel>& kernels, CpuLevel level);

}  // namespace quintet
