// The subblock merge list (clause 8.5.5.2; VN 1-2021-01555): the temporal candidate, affine ones, then the planar one.
#pragma once

#include "base/fixed_vector.h"
#include "coding/inter/motion_context.h"

namespace quintet {

inline constexpr int kMaxSubblockMergeCandidates = 6;

using SubblockMergeList = FixedVector<InterMotion, kMaxSubblockMergeCandidates>;

// MaxNumSubblockMergeCand. Without affine motion no length is sent: the list has room for the other tools that are on.
int subblock_merge_list_length(const Sps& sps, const PictureHeader& header);

// The first `count` candidates, or all MaxNumSubblockMergeCand if those are fewer.
SubblockMergeList subblock_merge_candidates(const MotionContext& context, int count = kMaxSubblockMergeCandidates);

}  // namespace quintet
