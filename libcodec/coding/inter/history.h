// What the units of a CTU row hand on to the next one, beside the motion field.
#pragma once

#include "base/fixed_vector.h"
#include "coding/block_copy/reference_area.h"
#include "coding/coding_unit.h"

namespace quintet {

struct Slice;

inline constexpr int kHistoryLength = 5;
inline constexpr int kPublishedHistoryLength = 6;  // Of block vectors, in WO2020/256102.

// A small value, which the search copies before it tries a split.
struct MotionHistory {
  FixedVector<Motion, kHistoryLength> inter;            // HmvpCandList, oldest first.
  FixedVector<Mv, kPublishedHistoryLength> block_copy;  // HmvpIbcCandList, likewise.
  CodedOutline outline;                                 // Kept only in sequences with block copy.

  // Before the first CTU of each CTU row of a tile. `region` is the part of the tile from the slice's first row on.
  void start_row(const Rect& region) {
    inter.clear();
    block_copy.clear();
    outline.start_row(region);
  }

  // After every coding unit, of whatever mode and tree.
  void update(const Slice& slice, const CodingUnit& cu);
};

}  // namespace quintet
