// The planar candidate of the subblock merge list (VN 1-2021-01555): the vectors around a unit are interpolated across
// it, as planar intra prediction does with samples.
#pragma once

#include <optional>

#include "coding/inter/motion_context.h"
#include "coding/inter/subblock_motion.h"

namespace quintet {

// It uses reference 0 of each list in which both the left and the upper edge have a vector.
std::optional<InterMotion> planar_motion_candidate(const MotionContext& context);

void derive_planar_subblocks(const MotionContext& context, const InterMotion& candidate, SubblockMotion& subblocks);

}  // namespace quintet
