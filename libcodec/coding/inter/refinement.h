// When the decoder-side refinements apply (clauses 8.5.1 and 8.5.6.1), and what the vector refinement finds.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "coding/coding_unit.h"
#include "coding/inter/vector_arithmetic.h"

namespace quintet {

struct Slice;

// Both refinements work on subblocks of at most this size.
inline constexpr int kRefinedBlockSize = 16;

constexpr Size refined_block_size(Size unit) {
  return {std::min(unit.width, kRefinedBlockSize), std::min(unit.height, kRefinedBlockSize)};
}

struct RefinementTools {
  bool dmvr = false;
  bool bdof = false;
};

RefinementTools refinement_tools(const Slice& slice, const CodingUnit& cu);

inline bool uses_dmvr(const Slice& slice, const CodingUnit& cu) {
  return refinement_tools(slice, cu).dmvr;
}

// The offset that DMVR has found for each subblock of a unit. Positions are luma samples from the unit's origin.
class Refinement {
 public:
  void set(Point position, Mv offset) {
    offsets_[index(position)] = {static_cast<int8_t>(offset.x), static_cast<int8_t>(offset.y)};
  }

  Mv offset(Point position) const { return {offsets_[index(position)][0], offsets_[index(position)][1]}; }

  std::array<Mv, 2> refined(const Motion& motion, Point position) const {
    return {saturated(motion.mv[0] + offset(position)), saturated(motion.mv[1] - offset(position))};
  }

 private:
  static constexpr int kSide = kMaxCtuSize / kRefinedBlockSize;
  static int index(Point p) { return (p.y >> 4) * kSide + (p.x >> 4); }

  std::array<std::array<int8_t, 2>, size_t{kSide} * kSide> offsets_{};
};

}  // namespace quintet
