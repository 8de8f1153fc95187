// The decisions and sample filters of deblocking (clause 8.8.3.6), for lists of edges with known parameters.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "base/plane.h"
#include "dsp/cpu_level.h"

namespace quintet {

// A plain enum, since it indexes arrays. Vertical edges are filtered first.
enum EdgeDirection : uint8_t { kVerticalEdge, kHorizontalEdge };

// The piece of an edge that is four luma samples long. P is the side to the left or above. All zeros change nothing.
struct alignas(8) EdgeSegment {
  int16_t tc = 0;
  int16_t beta = 0;
  uint8_t length_p = 0;  // maxFilterLengthP. A chroma segment may get the strong filter if length_q is 3.
  uint8_t length_q = 0;
  bool keep_p = false;  // That side is coded with a palette, and stays as it is.
  bool keep_q = false;
};

// Eight lines across an edge. x and y are those of the first sample of Q.
struct LumaSpan {
  std::array<EdgeSegment, 2> segments;
  uint8_t x = 0;
  uint8_t y = 0;
};

// Four lines across an edge, in both chroma planes.
struct ChromaSpan {
  // For lines 0 and 1 of Cb, lines 2 and 3 of Cb, and the same of Cr. A segment of four lines is given twice.
  std::array<EdgeSegment, 4> segments;
  uint8_t x = 0;
  uint8_t y = 0;
};

// The tables are by EdgeDirection. A span starts at a multiple of its number of lines. No segment in a list may read
// what another changes, which holds for all edges of one direction. Samples within reach may be rewritten unchanged.
// A horizontal edge at y = 0 is the top of a CTU: its length_p is at most 3 for luma and 1 for chroma, and no more rows
// than those are written above it.
template <class Pixel>
struct DeblockingKernels {
  using Luma = void (*)(View<Pixel> origin, std::span<const LumaSpan> spans, int bit_depth);
  using Chroma = void (*)(View<Pixel> cb, View<Pixel> cr, std::span<const ChromaSpan> spans, int segment_lines,
                          int bit_depth);

  std::array<Luma, 2> short_luma;  // Both lengths are at most 3. Reaches 4 samples into each side.
  std::array<Luma, 2> long_luma;   // One length is above 3 and the other at least 3. Reaches 8.
  std::array<Chroma, 2> chroma;    // Segments have 2 or 4 lines. Reaches 4.

  static DeblockingKernels for_level(CpuLevel level);
};

// By (length - 3) / 2 and distance from the edge: the weight of the middle in 1/64, and the limit in tC / 2.
inline constexpr std::array<std::array<int16_t, 7>, 3> kLongFilterWeights{
    {{53, 32, 11}, {58, 45, 32, 19, 6}, {59, 50, 41, 32, 23, 14, 5}}};
inline constexpr std::array<std::array<int16_t, 7>, 3> kLongFilterLimits{
    {{6, 4, 2}, {6, 5, 4, 3, 2}, {6, 5, 4, 3, 2, 1, 1}}};

template <class Pixel>
void install_vector_kernels(DeblockingKernels<Pixel>& kernels, CpuLevel level);

}  // namespace quintet
