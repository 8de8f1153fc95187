#include "coding/inter/amvp.h"

#include <algorithm>
#include <optional>
#include <span>

#include "coding/inter/affine_model.h"
#include "coding/inter/spatial_neighbours.h"
#include "coding/inter/temporal_motion.h"

namespace quintet {
namespace {

// Finds the vectors that point to one reference picture, through either list.
class Matcher {
 public:
  Matcher(const MotionContext& context, int list, int ref_idx, int amvr_shift)
      : context_(context), list_(list), poc_(context.slice.references[list][ref_idx].poc), amvr_shift_(amvr_shift) {}

  std::array<int, 2> list_order() const { return {list_, 1 - list_}; }
  Mv rounded(Mv mv) const { return round_to_precision(mv, amvr_shift_); }

  bool matches(const Motion& motion, int list) const {
    return motion.uses(list) && context_.slice.references[list][motion.ref_idx[list]].poc == poc_;
  }

  std::optional<Mv> first_vector(std::span<const Point> positions) const {
    for (const Point p : positions) {
      const Motion* motion = neighbour_motion(context_, p);
      if (motion == nullptr) continue;
      for (const int list : list_order()) {
        if (matches(*motion, list)) return rounded(motion->mv[list]);
      }
    }
    return std::nullopt;
  }

  std::optional<ControlPoints> first_model(std::span<const Point> positions) const {
    for (const Point p : positions) {
      const Motion* motion = neighbour_motion(context_, p);
      const AffineBlock* block = motion != nullptr ? affine_block_at(context_, p) : nullptr;
      if (block == nullptr) continue;
      for (const int list : list_order()) {
        if (!matches(*motion, list)) continue;
        const ControlPoints points = inherited_control_points(context_, *block, list);
        return ControlPoints{rounded(points[0]), rounded(points[1]), rounded(points[2])};
      }
    }
    return std::nullopt;
  }

 private:
  const MotionContext& context_;
  int list_;
  int poc_;
  int amvr_shift_;
};

// Places that nothing fills stay zero.
template <class T>
struct Predictors {
  int wanted = 2;
  int found = 0;
  std::array<T, 2> values{};

  // Returns whether the list is complete.
  bool add(const std::optional<T>& candidate) {
    if (candidate) values[found++] = *candidate;
    return found == wanted;
  }
};

}  // namespace

std::array<Mv, 2> amvp_candidates(const MotionContext& context, int list, int ref_idx, int amvr_shift, int count) {
  const Matcher matcher(context, list, ref_idx, amvr_shift);
  const NeighbourPositions at(context.area);
  Predictors<Mv> predictors{count};
  const std::optional<Mv> left = matcher.first_vector(at.left());
  if (predictors.add(left)) return predictors.values;
  const std::optional<Mv> above = matcher.first_vector(at.above());
  if (above != left && predictors.add(above)) return predictors.values;
  const std::optional<Mv> temporal = temporal_vector(context.slice, context.area, list, ref_idx);
  if (temporal && predictors.add(matcher.rounded(*temporal))) return predictors.values;
  for (int i = 0; i < std::min(4, context.history.inter.size()); ++i) {
    const Motion& entry = context.history.inter[i];
    for (const int source : matcher.list_order()) {
      if (matcher.matches(entry, source) && predictors.add(matcher.rounded(entry.mv[source]))) return predictors.values;
    }
  }
  return predictors.values;
}

std::array<ControlPoints, 2> affine_amvp_candidates(const MotionContext& context, int list, int ref_idx,
                                                    MotionModel model, int amvr_shift) {
  const Matcher matcher(context, list, ref_idx, amvr_shift);
  const NeighbourPositions at(context.area);
  Predictors<ControlPoints> predictors;
  predictors.add(matcher.first_model(at.left()));
  if (predictors.add(matcher.first_model(at.above()))) return predictors.values;

  const std::optional<Mv> top_left = matcher.first_vector(at.top_left_corner());
  const std::optional<Mv> top_right = matcher.first_vector(at.top_right_corner());
  const std::optional<Mv> bottom_left = matcher.first_vector(at.bottom_left_corner());
  if (top_left && top_right && (bottom_left || model == MotionModel::Affine4)) {
    if (predictors.add(ControlPoints{*top_left, *top_right, bottom_left.value_or(Mv{})})) return predictors.values;
  }
  const auto add_uniform = [&](Mv mv) { return predictors.add(ControlPoints{mv, mv, mv}); };
  for (const std::optional<Mv>& corner : {bottom_left, top_right, top_left}) {
    if (corner && add_uniform(*corner)) return predictors.values;
  }
  if (const auto temporal = temporal_vector(context.slice, context.area, list, ref_idx)) {
    add_uniform(matcher.rounded(*temporal));
  }
  return predictors.values;
}

}  // namespace quintet
