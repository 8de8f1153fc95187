// The regular merge list (clause 8.5.2.2), and the motion that the merge modes take from it.
#pragma once

#include "base/fixed_vector.h"
#include "coding/inter/motion_context.h"

namespace quintet {

inline constexpr int kMaxMergeCandidates = 6;
inline constexpr int kMmvdDistances = 8;
inline constexpr int kMmvdDirections = 4;

using MergeList = FixedVector<Motion, kMaxMergeCandidates>;

// The first `count` candidates, or all MaxNumMergeCand if those are fewer.
MergeList merge_candidates(const MotionContext& context, int count = kMaxMergeCandidates);

// The last step of regular merge and MMVD: 8x4 and 4x8 units lose the second list of bi-predicted motion.
constexpr Motion restricted_to_size(Motion motion, Size size) {
  if (size.width + size.height == 12 && motion.is_bi()) motion.drop(1);
  return motion;
}

// A candidate moved by mmvd_distance_idx and mmvd_direction_idx (clause 8.5.2.7).
Motion mmvd_motion(const Slice& slice, const Motion& base, int distance, int direction);

// The one list of a candidate that a part of a geometric partition uses (clause 8.5.4.2).
inline Motion gpm_candidate(const MergeList& candidates, int index) {
  const Motion& candidate = candidates[index];
  const int list = candidate.uses(index & 1) ? index & 1 : 1 - (index & 1);
  Motion part;
  part.set(list, candidate.ref_idx[list], candidate.mv[list]);
  return part;
}

}  // namespace quintet
