#include "coding/inter/subblock_merge.h"

#include <algorithm>
#include <optional>
#include <span>

#include "coding/inter/affine_model.h"
#include "coding/inter/planar_motion.h"
#include "coding/inter/spatial_neighbours.h"
#include "coding/inter/temporal_motion.h"

namespace quintet {
namespace {

// Clause 8.5.5.5, from the first affine neighbour of a group.
std::optional<InterMotion> inherited_candidate(const MotionContext& context, std::span<const Point> positions) {
  for (const Point p : positions) {
    const Motion* motion = merge_neighbour_motion(context, p);
    const AffineBlock* block = motion != nullptr ? affine_block_at(context, p) : nullptr;
    if (block == nullptr) continue;
    InterMotion candidate;
    candidate.model = block->model;
    candidate.motion.ref_idx = motion->ref_idx;
    candidate.motion.bcw_idx = motion->bcw_idx;
    for (int list = 0; list < 2; ++list) {
      if (motion->uses(list)) candidate.control_points[list] = inherited_control_points(context, *block, list);
    }
    return candidate;
  }
  return std::nullopt;
}

enum Corner : uint8_t { kTopLeft, kTopRight, kBottomLeft, kBottomRight };

// A corner without motion uses neither list.
using CornerMotion = std::array<Motion, 4>;

CornerMotion corner_motion(const MotionContext& context) {
  const auto first_of = [&](std::span<const Point> positions) {
    for (const Point p : positions) {
      if (const Motion* motion = merge_neighbour_motion(context, p)) return *motion;
    }
    return Motion{};
  };
  const NeighbourPositions at(context.area);
  CornerMotion corners{first_of(at.top_left_corner()), first_of(at.top_right_corner()),
                       first_of(at.bottom_left_corner())};
  for (int list = 0; list < context.slice.list_count(); ++list) {
    if (const auto mv = corner_temporal_vector(context.slice, context.area, list, 0)) {
      corners[kBottomRight].set(list, 0, *mv);
    }
  }
  return corners;
}

struct Combination {
  MotionModel model;
  std::array<Corner, 3> corners;  // With four parameters, the second is repeated.
};

constexpr std::array<Combination, 6> kCombinations{{
    {MotionModel::Affine6, {kTopLeft, kTopRight, kBottomLeft}},
    {MotionModel::Affine6, {kTopLeft, kTopRight, kBottomRight}},
    {MotionModel::Affine6, {kTopLeft, kBottomLeft, kBottomRight}},
    {MotionModel::Affine6, {kTopRight, kBottomLeft, kBottomRight}},
    {MotionModel::Affine4, {kTopLeft, kTopRight, kTopRight}},
    {MotionModel::Affine4, {kTopLeft, kBottomLeft, kBottomLeft}},
}};

// Completes the corners of a combination to control points.
ControlPoints control_points_of(const Combination& combination, const CornerMotion& corners, int list,
                                const Rect& area) {
  const auto at = [&](int corner) { return corners[corner].mv[list]; };
  if (combination.model == MotionModel::Affine4) {
    if (combination.corners[1] == kTopRight) return {at(kTopLeft), at(kTopRight), Mv{}};
    const Mv down = at(kBottomLeft) - at(kTopLeft);
    const Mv across = Mv{down.y, -down.x} * (1 << (7 + area.log2_width() - area.log2_height()));
    return {at(kTopLeft), saturated(round_towards_zero(at(kTopLeft) * 128 + across, 7)), Mv{}};
  }
  // The four vectors form a parallelogram. Corner numbers differ in bit 0 across and in bit 1 down, and sum to 6.
  ControlPoints points{at(kTopLeft), at(kTopRight), at(kBottomLeft)};
  const int missing = 6 - combination.corners[0] - combination.corners[1] - combination.corners[2];
  if (missing != kBottomRight) points[missing] = saturated(at(missing ^ 1) + at(missing ^ 2) - at(missing ^ 3));
  return points;
}

// Clause 8.5.5.6.
std::optional<InterMotion> constructed_candidate(const Combination& combination, const CornerMotion& corners,
                                                 const Rect& area) {
  const Motion& first = corners[combination.corners[0]];
  const auto agree = [&](int list) {
    return first.uses(list) && corners[combination.corners[1]].ref_idx[list] == first.ref_idx[list] &&
           corners[combination.corners[2]].ref_idx[list] == first.ref_idx[list];
  };
  if (!agree(0) && !agree(1)) return std::nullopt;
  InterMotion candidate;
  candidate.model = combination.model;
  for (int list = 0; list < 2; ++list) {
    if (!agree(list)) continue;
    candidate.motion.ref_idx[list] = first.ref_idx[list];
    candidate.control_points[list] = control_points_of(combination, corners, list, area);
  }
  if (candidate.motion.is_bi()) candidate.motion.bcw_idx = first.bcw_idx;
  return candidate;
}

InterMotion zero_candidate(const Slice& slice) {
  InterMotion candidate;
  candidate.model = MotionModel::Affine4;
  for (int list = 0; list < slice.list_count(); ++list) candidate.motion.ref_idx[list] = 0;
  return candidate;
}

// Adds the temporal and affine candidates, until there are `count`.
void add_derived_candidates(const MotionContext& context, int count, SubblockMergeList& list) {
  const Sps& sps = *context.slice.sps;
  const NeighbourPositions at(context.area);
  const auto add = [&](const std::optional<InterMotion>& candidate) {
    if (candidate) list.push_back(*candidate);
    return list.size() == count;
  };
  if (add(subblock_temporal_candidate(context.slice, context.area, merge_neighbour_motion(context, at.a1)))) return;
  if (!sps.affine_enabled_flag) return;
  if (add(inherited_candidate(context, at.left())) || add(inherited_candidate(context, at.above()))) return;
  const CornerMotion corners = corner_motion(context);
  for (const Combination& combination : kCombinations) {
    if (combination.model == MotionModel::Affine6 && !sps.six_param_affine_enabled_flag) continue;
    if (add(constructed_candidate(combination, corners, context.area))) return;
  }
}

}  // namespace

int subblock_merge_list_length(const Sps& sps, const PictureHeader& header) {
  const bool temporal = sps.sbtmvp_enabled_flag;
  if (sps.affine_enabled_flag) {
    return length_code_of(sps.extensions, temporal).longest - sps.five_minus_max_num_subblock_merge_cand;
  }
  switch (sps.extensions.length_rule) {
    case LengthRule::Standard: return static_cast<int>(temporal && header.temporal_mvp_enabled_flag);
    case LengthRule::E1:
    case LengthRule::E2: return static_cast<int>(temporal);
    default: return static_cast<int>(temporal) + static_cast<int>(sps.extensions.planar_motion);
  }
}

SubblockMergeList subblock_merge_candidates(const MotionContext& context, int count) {
  count = std::min(count, context.slice.max_subblock_merge_candidates);
  SubblockMergeList list;
  if (count > 0) add_derived_candidates(context, count, list);
  if (list.size() < count && context.slice.sps->extensions.planar_motion) {
    if (const auto planar = planar_motion_candidate(context)) list.push_back(*planar);
  }
  while (list.size() < count) list.push_back(zero_candidate(context.slice));
  return list;
}

}  // namespace quintet
