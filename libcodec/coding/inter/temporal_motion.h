// Motion from the collocated picture (clauses 8.5.2.11 and 8.5.5.3), and what a picture leaves for later ones.
#pragma once

#include <optional>

#include "coding/inter/motion_field.h"
#include "coding/inter/refinement.h"
#include "coding/inter/subblock_motion.h"
#include "coding/slice.h"

namespace quintet {

// The vector from below and right of the unit.
std::optional<Mv> corner_temporal_vector(const Slice& slice, const Rect& area, int list, int ref_idx);

// That one, or else the vector from the unit's centre.
std::optional<Mv> temporal_vector(const Slice& slice, const Rect& area, int list, int ref_idx);

// The SbTMVP candidate, given the motion at A1 (null if there is none).
std::optional<InterMotion> subblock_temporal_candidate(const Slice& slice, const Rect& area, const Motion* left);

void derive_temporal_subblocks(const Slice& slice, const Rect& area, const InterMotion& candidate,
                               SubblockMotion& subblocks);

// Records a unit of any mode or tree, once MotionField::store has seen it. `refinement` comes from its prediction, and
// is read only if uses_dmvr().
void store_temporal_motion(Grid<TemporalMotion, 3>& target, const Slice& slice, const CodingUnit& cu,
                           const MotionField& field, const Refinement& refinement);

}  // namespace quintet
