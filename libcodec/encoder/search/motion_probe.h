// Rough costs of trial vectors: luma only, and without decoder-side refinement.
#pragma once

#include <bit>
#include <cstdlib>

#include "coding/inter/sample_weights.h"
#include "encoder/search/search_context.h"

namespace quintet {

inline constexpr int kQuarterSample = 1 << (kMvFractionBits - 2);
inline constexpr int kWholeSample = 1 << kMvFractionBits;

// About what a difference costs, in units of its precision.
inline Cost difference_bits(Mv difference) {
  const auto width = [](int value) { return std::bit_width(static_cast<unsigned>(std::abs(value))); };
  return static_cast<Cost>(2 * (1 + width(difference.x) + width(difference.y)));
}

// The two predictors of a vector at one precision.
struct VectorPredictors {
  std::array<Mv, 2> vectors;
  int shift = 2;

  Mv difference(Mv mv, int index) const {
    return {(mv.x - vectors[index].x) >> shift, (mv.y - vectors[index].y) >> shift};
  }
  Cost bits(Mv mv, int index) const { return difference_bits(difference(mv, index)); }
  Cost bits(Mv mv) const { return std::min(bits(mv, 0), bits(mv, 1)); }
  int nearest(Mv mv) const { return bits(mv, 1) < bits(mv, 0) ? 1 : 0; }
};

struct Probe {
  Mv mv;
  Cost cost = kImpossible;
};

// Walks downhill in steps of `step`: along each axis in turn, for at most `rounds` rounds.
template <class CostOf>
Probe descend(Probe best, int step, int rounds, CostOf cost_of) {
  const auto moves = [&](Mv offset) {
    const Cost cost = cost_of(best.mv + offset);
    if (cost >= best.cost) return false;
    best = {best.mv + offset, cost};
    return true;
  };
  std::array<Mv, 2> axes{Mv{step, 0}, Mv{0, step}};  // Each points the way that it last moved.
  bool just_moved = false;
  for (int turn = 0; turn < 2 * rounds; ++turn) {
    Mv& axis = axes[turn & 1];
    bool moved = moves(axis);
    if (!moved && moves(-axis)) {
      axis = -axis;
      moved = true;
    }
    if (!moved && !just_moved && turn > 0) break;
    just_moved = moved;
  }
  return best;
}

template <class Pixel>
class MotionProbe {
 public:
  explicit MotionProbe(SearchContext<Pixel>& context) : context_(context) {}

  Cost error_of_one(int list, int ref_idx, Mv mv, bool alt_half_pel = false) {
    if (has_explicit_weights(*context_.slice, list, ref_idx)) {
      const View<Intermediate> single = single_.view(context_.area.width);
      context_.predictor.interpolate(*context_.slice, list, ref_idx, context_.area, mv, alt_half_pel, single);
      finish_one(list, ref_idx, single);
    } else {
      context_.predictor.interpolate(*context_.slice, list, ref_idx, context_.area, mv, alt_half_pel, samples());
    }
    return context_.rough_error(kLuma, samples());
  }

  // Makes samples of the intermediates from one reference.
  void finish_one(int list, int ref_idx, View<const Intermediate> intermediates) {
    const WeightingKernels<Pixel>& weighting = context_.predictor.weighting();
    const int depth = context_.format.bit_depth;
    Motion motion;
    motion.set(list, ref_idx, {});
    if (const auto weights = sample_weights(*context_.slice, motion, kLuma, false)) {
      weighting.weight(samples(), intermediates, intermediates, context_.area.size(), *weights, depth);
    } else {
      weighting.round(samples(), intermediates, context_.area.size(), depth);
    }
  }

  // Interpolates one half of a pair, which stays until the next call for that list.
  void load(int list, int ref_idx, Mv mv, bool alt_half_pel = false) {
    context_.predictor.interpolate(*context_.slice, list, ref_idx, context_.area, mv, alt_half_pel, half(list));
    pair_.set(list, ref_idx, mv);
  }

  Cost error_of_pair(int bcw_idx = 0) {
    const WeightingKernels<Pixel>& weighting = context_.predictor.weighting();
    const int depth = context_.format.bit_depth;
    pair_.bcw_idx = static_cast<uint8_t>(bcw_idx);
    if (const auto weights = sample_weights(*context_.slice, pair_, kLuma, false)) {
      weighting.weight(samples(), half(0), half(1), context_.area.size(), *weights, depth);
    } else {
      weighting.average(samples(), half(0), half(1), context_.area.size(), depth);
    }
    return context_.rough_error(kLuma, samples());
  }

  Cost error_of(const Motion& motion) {
    if (!motion.is_bi()) {
      const int list = motion.first_list();
      return error_of_one(list, motion.ref_idx[list], motion.mv[list], motion.alt_half_pel);
    }
    for (const int list : {0, 1}) load(list, motion.ref_idx[list], motion.mv[list], motion.alt_half_pel);
    return error_of_pair(motion.bcw_idx);
  }

  // The last prediction that was measured.
  View<Pixel> samples() { return samples_.view(context_.area.width); }
  View<Intermediate> half(int list) { return halves_[list].view(context_.area.width); }

 private:
  SearchContext<Pixel>& context_;
  BlockBuffer<Pixel> samples_;
  std::array<BlockBuffer<Intermediate>, 2> halves_;
  BlockBuffer<Intermediate> single_;
  Motion pair_;  // What the halves hold.
};

}  // namespace quintet
