// Finds the edges of a CTU that deblocking filters, with their strengths and lengths (clauses 8.8.3.2 to 8.8.3.5).
//
// In decoding order the blocks of each row come from left to right, and those of each column from top to bottom. So one
// entry for each four rows or columns, overwritten by every block, always describes the P side of the next edge.
#pragma once

#include <cstdint>

#include "base/fixed_vector.h"
#include "coding/coding_unit.h"
#include "dsp/deblocking.h"

namespace quintet {

struct CodedPicture;
struct Ctu;

// What an edge needs to know of the transform block on one side.
struct alignas(8) LumaSide {
  uint8_t end = 0;  // Where the block ends along the edge, in luma samples from the CTU's corner.
  int8_t qp = 0;
  uint8_t length = 0;  // The longest filter that it allows.
  PredMode mode = PredMode::Intra;
  bool intra_like = false;  // Intra or CIIP.
  bool bdpcm = false;
  bool coded = false;
  bool motion_varies = false;
};

struct alignas(8) ChromaSide {
  uint8_t end = 0;
  std::array<int8_t, 2> qp{};
  std::array<bool, 2> coded{};
  bool large = false;
  bool palette = false;
  bool intra_like : 1 = false;
  bool bdpcm : 1 = false;
};

// The last blocks seen in four rows or columns.
struct EdgeSides {
  LumaSide luma;
  ChromaSide chroma;
};

// Positions count from the CTU's corner.
struct EdgeLists {
  static constexpr size_t kMaxSegments = size_t{kMaxCtuSize / 4} * (kMaxCtuSize / 4);

  FixedVector<LumaSpan, kMaxSegments> short_luma;
  FixedVector<LumaSpan, kMaxSegments> long_luma;
  FixedVector<ChromaSpan, kMaxSegments> chroma;
};

// How many lines a chroma segment has.
constexpr int chroma_segment_lines(ChromaFormat format, EdgeDirection direction) {
  return 4 >> (direction == kVerticalEdge ? shift_y(format, kCb) : shift_x(format, kCb));
}

// Replaces the lists by the CTU's edges of one direction. `sides` holds the entries for the CTU's rows (vertical edges)
// or columns, as the CTU before it left them. The frame must be ready for filtering these edges.
template <EdgeDirection kDirection>
void find_edges(EdgeLists& lists, const CodedPicture& picture, const Ctu& ctu, EdgeSides* sides);

}  // namespace quintet
