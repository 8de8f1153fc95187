// Decoder-side motion vector refinement (clause 8.5.3) and bi-directional optical flow (clause 8.5.6.5).
#pragma once

#include <array>
#include <cstdint>

#include "base/plane.h"
#include "dsp/cpu_level.h"
#include "dsp/weighting.h"

namespace quintet {

inline constexpr int kDmvrRange = 2;
inline constexpr int kDmvrSide = 2 * kDmvrRange + 1;

// A subblock and the search range around it, at 10 bits. Kernels may fill its rows to their ends.
struct alignas(64) DmvrBlock {
  static constexpr int kStride = 32;
  std::array<std::array<int16_t, kStride>, 16 + 2 * kDmvrRange> rows;
};

// In raster order of the offset.
using DmvrCosts = std::array<int32_t, size_t{kDmvrSide} * kDmvrSide>;

// One list's side of optical flow.
template <class Pixel>
struct FlowInput {
  View<const Intermediate> block;
  View<const Pixel> nearest;  // The whole samples nearest to the block. The ring around them is read.
};

// Blocks are 16x16, 16x8 or 8x16.
template <class Pixel>
struct RefinementKernels {
  // `source` is the subblock's whole-sample position, and `phase` is in 1/16 sample.
  void (*bilinear)(DmvrBlock& target, View<const Pixel> source, Size size, Point phase, int bit_depth);
  // The differences in the even rows, between `a` moved by an offset and `b` moved the opposite way.
  int (*centre_cost)(const DmvrBlock& a, const DmvrBlock& b, Size size);
  void (*all_costs)(const DmvrBlock& a, const DmvrBlock& b, Size size, DmvrCosts& costs);
  void (*optical_flow)(View<Pixel> target, const std::array<FlowInput<Pixel>, 2>& lists, Size size, int bit_depth);

  static RefinementKernels for_level(CpuLevel level);
};

template <class Pixel>
void install_vector_kernels(RefinementKernels<Pixel>& kernels, CpuLevel level);

}  // namespace quintet
