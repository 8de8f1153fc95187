// The sample operations of sample adaptive offset (clause 8.8.4.2).
#pragma once

#include <array>
#include <cstdint>

#include "base/plane.h"
#include "dsp/cpu_level.h"

namespace quintet {

inline constexpr int kSaoBands = 32;
inline constexpr int kSaoEdgeClasses = 4;

// By SaoEoClass: the way to the first neighbour. The second lies opposite.
inline constexpr std::array<Point, kSaoEdgeClasses> kSaoNeighbours{{{-1, 0}, {0, -1}, {-1, -1}, {1, -1}}};

using SaoOffsets = std::array<int8_t, 4>;

// Blocks have any size, and target and source do not overlap.
template <class Pixel>
struct SaoKernels {
  void (*offset_bands)(View<Pixel> target, View<const Pixel> source, Size size, int first_band, SaoOffsets offsets,
                       int bit_depth);
  // `above` stands in for the row above the source.
  void (*offset_edges)(View<Pixel> target, View<const Pixel> source, const Pixel* above, Size size, int edge_class,
                       SaoOffsets offsets, int bit_depth);

  static SaoKernels for_level(CpuLevel level);
};

template <class Pixel>
void install_vector_kernels(SaoKernels<Pixel>& kernels, CpuLevel level);

}  // namespace quintet
