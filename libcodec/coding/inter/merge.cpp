#include "coding/inter/merge.h"

#include <algorithm>
#include <cstdlib>

#include "coding/inter/spatial_neighbours.h"
#include "coding/inter/temporal_motion.h"
#include "coding/inter/vector_arithmetic.h"

namespace quintet {
namespace {

bool repeats(const Motion& motion, const Motion* other) {
  return other != nullptr && motion.moves_like(*other);
}

// The motion at A1 and B1, the only candidates that others are compared with.
struct FirstNeighbours {
  const Motion* left;
  const Motion* above;
};

void add_spatial(const MotionContext& context, FirstNeighbours first, int count, MergeList& list) {
  const NeighbourPositions at(context.area);
  const auto add = [&](const Motion* motion, const Motion* rival, const Motion* other_rival = nullptr) {
    if (motion != nullptr && !repeats(*motion, rival) && !repeats(*motion, other_rival)) list.push_back(*motion);
    return list.size() == count;
  };
  if (add(first.above, nullptr) || add(first.left, first.above)) return;
  if (add(merge_neighbour_motion(context, at.b0), first.above)) return;
  if (add(merge_neighbour_motion(context, at.a0), first.left)) return;
  if (list.size() < 4) add(merge_neighbour_motion(context, at.b2), first.left, first.above);
}

void add_temporal(const MotionContext& context, MergeList& list) {
  Motion motion;
  for (int l = 0; l < context.slice.list_count(); ++l) {
    if (const auto vector = temporal_vector(context.slice, context.area, l, 0)) motion.set(l, 0, *vector);
  }
  if (motion.uses(0) || motion.uses(1)) list.push_back(motion);
}

void add_history(const MotionHistory& history, FirstNeighbours first, int count, MergeList& list) {
  for (int age = 0; age < history.inter.size() && list.size() < count; ++age) {
    const Motion& entry = history.inter[history.inter.size() - 1 - age];
    if (age >= 2 || (!repeats(entry, first.left) && !repeats(entry, first.above))) list.push_back(entry);
  }
}

Motion pairwise_average(const Motion& a, const Motion& b) {
  Motion average;
  for (int l = 0; l < 2; ++l) {
    const Motion& leader = a.uses(l) ? a : b;
    average.set(l, leader.ref_idx[l], a.uses(l) && b.uses(l) ? round_towards_zero(a.mv[l] + b.mv[l], 1) : leader.mv[l]);
  }
  average.alt_half_pel = a.alt_half_pel && b.alt_half_pel;
  return average;
}

void add_zeros(const Slice& slice, int count, MergeList& list) {
  const int references = std::min(slice.references[0].size(), slice.references[slice.list_count() - 1].size());
  for (int k = 0; list.size() < count; ++k) {
    Motion zero;
    for (int l = 0; l < slice.list_count(); ++l) zero.set(l, k < references ? k : 0, {});
    list.push_back(zero);
  }
}

}  // namespace

MergeList merge_candidates(const MotionContext& context, int count) {
  const int length = context.slice.sps->max_merge_candidates();
  count = std::min(count, length);
  const NeighbourPositions at(context.area);
  const FirstNeighbours first{merge_neighbour_motion(context, at.a1), merge_neighbour_motion(context, at.b1)};
  MergeList list;
  add_spatial(context, first, count, list);
  if (list.size() == count) return list;
  add_temporal(context, list);
  add_history(context.history, first, std::min(count, length - 1), list);
  if (list.size() >= 2 && list.size() < count) list.push_back(pairwise_average(list[0], list[1]));
  add_zeros(context.slice, count, list);
  return list;
}

Motion mmvd_motion(const Slice& slice, const Motion& base, int distance, int direction) {
  constexpr std::array<Mv, kMmvdDirections> kDirections{{{1, 0}, {-1, 0}, {0, 1}, {0, -1}}};
  const int log2_unit = slice.picture_header->mmvd_fullpel_only_flag ? 4 : 2;
  const Mv offset = kDirections[direction] * (1 << (distance + log2_unit));
  std::array<Mv, 2> offsets{offset, offset};
  if (base.is_bi()) {
    // The offset is that of the farther reference.
    const std::array distances{slice.poc_distance(0, base.ref_idx[0]), slice.poc_distance(1, base.ref_idx[1])};
    const int near = std::abs(distances[0]) >= std::abs(distances[1]) ? 1 : 0;
    if (!slice.references[0][base.ref_idx[0]].long_term && !slice.references[1][base.ref_idx[1]].long_term) {
      offsets[near] = scaled(offset, distances[1 - near], distances[near]);
    } else if (sign(distances[0]) != sign(distances[1])) {
      offsets[near] = -offset;
    }
  }
  Motion moved = base;
  for (int l = 0; l < 2; ++l) {
    if (base.uses(l)) moved.mv[l] = saturated(base.mv[l] + offsets[l]);
  }
  return moved;
}

}  // namespace quintet
