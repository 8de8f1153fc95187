// Motion from the collocated picture (clauses 8.5.2.11 and 8.5.5.3), and what a picture leaves for later ones.
#pragma once

#include <optional>

#include "coding/inter/motion_field.h"
#include "coding/inter/refinement.h"
#include "coding/slice.h"

namespace quintet {

inline constexpr int kTemporalSubblockSize = 8;

// The vector from below and right of the unit.
std::optional<Mv> corner_temporal_vector(const Slice& slice, const Rect& area, int list, int ref_idx);

// That one, or else the vector from the unit's centre.
std::optional<Mv> temporal_vector(const Slice& slice, const Rect& area, int list, int ref_idx);

// The SbTMVP candidate, given the motion at A1 (null if there is none).
std::optional<InterMotion> subblock_temporal_candidate(const Slice& slice, const Rect& area, const Motion* left);

// The motion of each 8x8 subblock of an SbTMVP unit.
class TemporalSubblocks {
 public:
  TemporalSubblocks(const Slice& slice, const Rect& area, const InterMotion& candidate);

  const Motion& at(int column, int row) const { return motions_[row * kSide + column]; }

 private:
  static constexpr int kSide = kMaxCtuSize / kTemporalSubblockSize;
  union {
    std::array<Motion, size_t{kSide} * kSide> motions_;  // In a union, so that the unused part is not initialised.
  };
};

// Records a unit of any mode or tree, once MotionField::store has seen it. `refinement` comes from its prediction, and
// is read only if uses_dmvr().
void store_temporal_motion(Grid<TemporalMotion, 3>& target, const Slice& slice, const CodingUnit& cu,
                           const MotionField& field, const Refinement& refinement);

}  // namespace quintet
