#include "encoder/search/motion_search.h"

#include "coding/inter/amvp.h"
#include "coding/inter/vector_arithmetic.h"
#include "entropy/presence.h"

namespace quintet {
namespace {

// A pair rarely gains more than this factor over its better vector, or by being refined.
constexpr float kPairGain = 1.35F;
constexpr float kRefinementGain = 1.1F;
// Coarser vectors need differences of at least these bits to save on.
constexpr Cost kWorthCoarserVectors = 9;

Cost index_bits(int ref_idx) {
  return static_cast<Cost>(ref_idx);
}

}  // namespace

template <class Pixel>
VectorPredictors MotionSearch<Pixel>::predictors_for(int list, int ref_idx, int shift) const {
  return {amvp_candidates(context_.motion_context(), list, ref_idx, shift), shift};
}

// A picture that is in both lists is searched once.
template <class Pixel>
void MotionSearch<Pixel>::search_lists(const MergeList& neighbours) {
  const Slice& slice = *context_.slice;
  struct Found {
    int poc;
    Mv whole;
    Cost whole_error;
    Mv fraction{};
    Cost fraction_error = kImpossible;
  };
  FixedVector<Found, size_t{2} * kMaxActiveReferences> pictures;
  for (const int list : {0, 1}) {
    Ranking<std::pair<VectorTarget, Found*>, 4> references;
    for (int ref_idx = 0; ref_idx < slice.references[list].size(); ++ref_idx) {
      const VectorTarget target{list, ref_idx, predictors_for(list, ref_idx, 2)};
      const int poc = slice.references[list][ref_idx].poc;
      Found* found = std::find_if(pictures.begin(), pictures.end(), [&](const Found& f) { return f.poc == poc; });
      if (found == pictures.end()) {
        const Probe whole = vectors_.search_whole(target, neighbours);
        pictures.push_back({poc, whole.mv, whole.cost - target.predictors.bits(whole.mv)});
      }
      references.offer({target, found},
                       found->whole_error + target.predictors.bits(found->whole) + index_bits(ref_idx));
    }
    references.keep_within(context_.effort->inter.reference_margin);

    lists_[list].probe = {};
    for (const auto& entry : references) {
      const auto& [target, found] = entry.item;
      if (found->fraction_error == kImpossible) {
        const Probe fraction = vectors_.search_fraction(target, found->whole);
        found->fraction = fraction.mv;
        found->fraction_error = fraction.cost - target.predictors.bits(fraction.mv);
      }
      const Cost cost = found->fraction_error + target.predictors.bits(found->fraction) + index_bits(target.ref_idx);
      if (cost < lists_[list].probe.cost) lists_[list] = {target, {found->fraction, cost}};
    }
  }
}

template <class Pixel>
auto MotionSearch<Pixel>::priced(const Motion& motion, const Predictors& predictors, Cost error) -> Trial {
  Trial trial{context_.blank_unit, error};
  CodingUnit& cu = trial.cu;
  cu.mode = PredMode::Inter;
  cu.inter.motion = motion;
  for (const int list : {0, 1}) {
    if (!motion.uses(list)) continue;
    const int index = predictors[list].nearest(motion.mv[list]);
    cu.syntax.mvp_index[list] = static_cast<uint8_t>(index);
    cu.syntax.mvd[list][0] = predictors[list].difference(motion.mv[list], index);
    cu.syntax.amvr_shift = static_cast<uint8_t>(predictors[list].shift);
  }
  // Without a difference the precision is not sent.
  const bool has_difference = !cu.syntax.mvd[0][0].is_zero() || !cu.syntax.mvd[1][0].is_zero();
  if (has_difference || cu.syntax.amvr_shift == 2) trial.cost = error + context_.prediction_bits(cu);
  return trial;
}

template <class Pixel>
auto MotionSearch<Pixel>::search_pair() -> Trial {
  const Predictors predictors{lists_[0].target.predictors, lists_[1].target.predictors};
  Motion motion;
  for (const int list : {0, 1}) motion.set(list, lists_[list].target.ref_idx, lists_[list].probe.mv);
  Trial trial = priced(motion, predictors, probe_.error_of(motion));
  const InterEffort& effort = context_.effort->inter;
  if (trial.cost > shortlist_.best_rough_cost() * effort.motion_margin * kRefinementGain) return trial;

  Cost error = trial.error;
  int list = lists_[0].probe.cost > lists_[1].probe.cost ? 0 : 1;
  for (int round = 0; round < effort.bi_refinements; ++round, list = 1 - list) {
    if (round > 0) probe_.load(1 - list, motion.ref_idx[1 - list], motion.mv[1 - list]);
    const auto cost_of = [&](Mv mv) {
      probe_.load(list, motion.ref_idx[list], mv);
      return predictors[list].bits(mv) + probe_.error_of_pair();
    };
    Probe best{motion.mv[list], error + predictors[list].bits(motion.mv[list])};
    const Mv predictor = predictors[list].vectors[predictors[list].nearest(best.mv)];
    if (const Cost cost = predictor != best.mv ? cost_of(predictor) : kImpossible; cost < best.cost) {
      best = {predictor, cost};
    }
    best = descend(best, kQuarterSample, effort.fraction_rounds, cost_of);
    motion.mv[list] = best.mv;
    error = best.cost - predictors[list].bits(best.mv);
  }
  return priced(motion, predictors, error);
}

template <class Pixel>
auto MotionSearch<Pixel>::search_symmetric() -> Trial {
  const std::array<int8_t, 2>& ref_idx = context_.slice->symmetric_ref_idx;
  if (ref_idx[0] < 0) return {};
  Predictors predictors;
  std::array<Mv, 2> bases;
  std::array<uint8_t, 2> indices{};
  std::array<Mv, 2> wanted;
  for (const int list : {0, 1}) {
    const ListResult& found = lists_[list];
    const bool same = found.target.ref_idx == ref_idx[list];
    predictors[list] = same ? found.target.predictors : predictors_for(list, ref_idx[list], 2);
    wanted[list] = round_to_precision(scaled(found.probe.mv, context_.slice->poc_distance(list, found.target.ref_idx),
                                             context_.slice->poc_distance(list, ref_idx[list])),
                                      2);
    indices[list] = static_cast<uint8_t>(predictors[list].nearest(wanted[list]));
    bases[list] = predictors[list].vectors[indices[list]];
  }
  Motion motion;
  const auto move_by = [&](Mv offset) {
    motion.set(0, ref_idx[0], bases[0] + offset);
    motion.set(1, ref_idx[1], bases[1] - offset);
  };
  const auto bits_of_offset = [&](Mv offset) { return predictors[0].bits(bases[0] + offset, indices[0]); };
  const auto cost_of = [&](Mv offset) {
    move_by(offset);
    return bits_of_offset(offset) + probe_.error_of(motion);
  };
  const Mv start = round_towards_zero(wanted[0] - bases[0] - wanted[1] + bases[1], 3) * kQuarterSample;
  Probe best{start, cost_of(start)};
  if (best.cost > shortlist_.best_rough_cost() * kRefinementGain) return {};
  best = descend(best, kQuarterSample, context_.effort->inter.fraction_rounds, cost_of);

  move_by(best.mv);
  Trial trial{context_.blank_unit, best.cost - bits_of_offset(best.mv)};
  CodingUnit& cu = trial.cu;
  cu.mode = PredMode::Inter;
  cu.inter.motion = motion;
  cu.syntax.symmetric = true;
  cu.syntax.mvp_index = indices;
  cu.syntax.mvd[0][0] = predictors[0].difference(motion.mv[0], indices[0]);
  cu.syntax.mvd[1][0] = -cu.syntax.mvd[0][0];
  trial.cost = trial.error + context_.prediction_bits(cu);
  return trial;
}

template <class Pixel>
auto MotionSearch<Pixel>::at_precision(const Trial& trial, int shift) -> Trial {
  Motion motion = trial.cu.inter.motion;
  motion.alt_half_pel = shift == 3;
  Predictors predictors;
  for (const int list : {0, 1}) {
    if (!motion.uses(list)) continue;
    predictors[list] = predictors_for(list, motion.ref_idx[list], shift);
    motion.mv[list] = round_to_precision(motion.mv[list], shift);
  }
  Trial coarser = priced(motion, predictors, 0);
  if (coarser.cost + trial.error > trial.cost + 1) return {};
  coarser.error = probe_.error_of(motion);
  coarser.cost += coarser.error;
  return coarser;
}

template <class Pixel>
void MotionSearch<Pixel>::try_precisions(Trial& trial) {
  const auto& mvd = trial.cu.syntax.mvd;
  if (!context_.sps->amvr_enabled_flag || trial.cu.syntax.symmetric) return;
  if (difference_bits(mvd[0][0]) + difference_bits(mvd[1][0]) < kWorthCoarserVectors) return;
  const Trial finest = trial;
  for (const int shift : {3, 4, 6}) {
    const Trial coarser = at_precision(finest, shift);
    if (coarser.cost < trial.cost) {
      trial = coarser;
    } else if (shift > 3) {
      break;
    }
  }
}

template <class Pixel>
void MotionSearch<Pixel>::try_weights(Trial& trial) {
  const Motion& motion = trial.cu.inter.motion;
  if (!bcw_allowed(*context_.slice, trial.cu)) return;
  for (const int list : {0, 1}) probe_.load(list, motion.ref_idx[list], motion.mv[list], motion.alt_half_pel);
  Trial weighted = trial;
  for (int index = 1; index <= max_bcw_index(*context_.slice); ++index) {
    weighted.cu.inter.motion.bcw_idx = static_cast<uint8_t>(index);
    weighted.error = probe_.error_of_pair(index);
    weighted.cost = weighted.error + context_.prediction_bits(weighted.cu);
    if (weighted.cost < trial.cost) trial = weighted;
  }
}

template <class Pixel>
Cost MotionSearch<Pixel>::search(const MergeList& neighbours) {
  search_lists(neighbours);
  const int list = lists_[1].probe.cost < lists_[0].probe.cost ? 1 : 0;
  const auto& [target, probe] = lists_[list];
  Motion motion;
  motion.set(list, target.ref_idx, probe.mv);
  const Cost error = probe.cost - target.predictors.bits(probe.mv) - index_bits(target.ref_idx);
  Trial single = priced(motion, {target.predictors, target.predictors}, error);

  const Cost limit = shortlist_.best_rough_cost() * context_.effort->inter.motion_margin;
  Trial pair;
  if (context_.slice->is_b() && bi_prediction_allowed(*context_.slice, context_.blank_unit) &&
      single.cost < limit * kPairGain) {
    pair = search_pair();
    if (const Trial symmetric = search_symmetric(); symmetric.cost < pair.cost) pair = symmetric;
  }
  Trial& better = pair.cost < single.cost ? pair : single;
  if (better.cost < limit) {
    try_precisions(better);
    try_weights(better);
  }
  for (const Trial* trial : {&better, &better == &pair ? &single : &pair}) {
    if (trial->cost < shortlist_.rough_limit()) shortlist_.try_unit(trial->cu);
  }
  return better.cost;
}

template class MotionSearch<uint8_t>;
template class MotionSearch<uint16_t>;

}  // namespace quintet
