#include "encoder/search/merge_search.h"

#include "coding/inter/ciip.h"
#include "coding/inter/subblock_merge.h"
#include "coding/intra/intra_prediction.h"
#include "entropy/presence.h"

namespace quintet {
namespace {

// A candidate that is this much worse than the best is still worth an offset.
constexpr float kMmvdBaseMargin = 1.25F;

bool same_model(const InterMotion& a, const InterMotion& b) {
  return a.model == b.model && a.planar == b.planar && a.motion == b.motion && a.control_points == b.control_points;
}

// Whether an affine candidate moves the whole block alike, which regular merge does better.
bool is_translation(const InterMotion& candidate) {
  if (candidate.model == MotionModel::Translation) return false;
  for (const int list : {0, 1}) {
    const ControlPoints& points = candidate.control_points[list];
    for (int i = 1; candidate.motion.uses(list) && i < control_point_count(candidate.model); ++i) {
      if (points[i] != points[0]) return false;
    }
  }
  return true;
}

}  // namespace

template <class Pixel>
CodingUnit MergeSearch<Pixel>::unit_with(InterKind kind, int index, const Motion& motion) const {
  CodingUnit cu = merged_unit(context_.blank_unit, kind, index);
  cu.inter.motion = restricted_to_size(motion, cu.area.size());
  return cu;
}

template <class Pixel>
void MergeSearch<Pixel>::try_regular() {
  candidates_ = merge_candidates(context_.motion_context());
  costs_.fill(kImpossible);
  for (int i = 0; i < candidates_.size(); ++i) {
    const Motion* earlier_end = candidates_.begin() + i;
    if (std::find(std::as_const(candidates_).begin(), earlier_end, candidates_[i]) != earlier_end) continue;
    costs_[i] = shortlist_.try_unit(unit_with(InterKind::Merge, i, candidates_[i]));
  }
}

template <class Pixel>
void MergeSearch<Pixel>::try_subblock_merge() {
  if (!subblock_merge_allowed(*context_.slice, context_.blank_unit)) return;
  const SubblockMergeList list = subblock_merge_candidates(context_.motion_context());
  for (int i = 0; i < list.size(); ++i) {
    const auto repeats = [&](const InterMotion& earlier) { return same_model(earlier, list[i]); };
    if (is_translation(list[i]) || std::any_of(list.begin(), list.begin() + i, repeats)) continue;
    CodingUnit cu = merged_unit(context_.blank_unit, InterKind::SubblockMerge, i);
    cu.inter = list[i];
    shortlist_.try_unit(cu);
  }
}

// Looks all round at the shortest distance, and then follows the best direction while it gets better.
template <class Pixel>
void MergeSearch<Pixel>::try_mmvd() {
  if (!context_.sps->mmvd_enabled_flag) return;
  Ranking<CodingUnit, 1> best;
  for (int base = 0; base < std::min(2, candidates_.size()); ++base) {
    if (costs_[base] > shortlist_.best_rough_cost() * kMmvdBaseMargin) continue;
    const auto cost_of = [&](int distance, int direction) {
      CodingUnit cu =
          unit_with(InterKind::Mmvd, base, mmvd_motion(*context_.slice, candidates_[base], distance, direction));
      cu.syntax.mmvd_distance = static_cast<uint8_t>(distance);
      cu.syntax.mmvd_direction = static_cast<uint8_t>(direction);
      const Cost cost = context_.prediction_bits(cu) + probe_.error_of(cu.inter.motion);
      best.offer(cu, cost);
      return cost;
    };
    Ranking<int, 1> way;
    for (int direction = 0; direction < kMmvdDirections; ++direction) way.offer(direction, cost_of(0, direction));
    Cost previous = way.best_cost();
    for (int distance = 1; distance < kMmvdDistances; ++distance) {
      const Cost cost = cost_of(distance, way[0]);
      if (cost >= previous) break;
      previous = cost;
    }
  }
  if (best.best_cost() < shortlist_.rough_limit()) shortlist_.try_unit(best[0]);
}

template <class Pixel>
void MergeSearch<Pixel>::blend_with_intra(Prediction<Pixel>& candidate, int component) {
  const CodingUnit& cu = candidate.cu;
  const Size size = context_.size_of(component);
  if (!ciip_blends(size)) return;
  predict_ciip_planar(context_.intra_kernels, context_.picture->frame(), cu, component, probe_.samples());
  context_.predictor.weighting().mix(candidate.samples[component], probe_.samples(), candidate.samples[component], size,
                                     ciip_intra_weight(context_.picture->blocks, cu.area, cu.neighbours));
}

template <class Pixel>
void MergeSearch<Pixel>::try_ciip() {
  if (!ciip_allowed(*context_.slice, context_.blank_unit)) return;
  Ranking<int, 2> bases;
  for (int i = 0; i < candidates_.size(); ++i) bases.offer(i, costs_[i]);
  bases.drop_above(shortlist_.rough_limit());
  for (const auto& base : bases) {
    CodingUnit cu = unit_with(InterKind::Ciip, base.item, candidates_[base.item]);
    cu.skip = false;
    Prediction<Pixel>& candidate = shortlist_.draft(cu);
    context_.predictor.predict_luma(*context_.slice, cu, candidate.samples[kLuma], candidate.refinement);
    blend_with_intra(candidate, kLuma);
    shortlist_.submit(candidate, context_.prediction_bits(cu));
  }
}

template class MergeSearch<uint8_t>;
template class MergeSearch<uint16_t>;

}  // namespace quintet
