// When the decoder-side refinements apply (clauses 8.5.1 and 8.5.6.1), and what the vector refinement finds.
#pragma once

#include <array>
#include <cstdint>

#include "coding/coding_unit.h"
#include "coding/inter/vector_arithmetic.h"

namespace quintet {

struct Slice;

// Both refinements work on subblocks of at most this size.
inline constexpr int kRefinedBlockSize = 16;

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

  std::array<Mv, 2> refined(const Motion& motion, Point position) const {
    const std::array<int8_t, 2>& stored = offsets_[index(position)];
    const Mv offset{stored[0], stored[1]};
    return {saturated(motion.mv[0] + offset), saturated(motion.mv[1] - offset)};
  }

 private:
  static constexpr int kSide = kMaxCtuSize / kRefinedBlockSize;
  static int index(Point p) { return (p.y >> 4) * kSide + (p.x >> 4); }

  std::array<std::array<int8_t, 2>, size_t{kSide} * kSide> offsets_{};
};

}  // namespace quintet
