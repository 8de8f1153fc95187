// Decides which split of a node to try next, from what those before it have gained.
#pragma once

#include <optional>

#include "encoder/search/cost.h"
#include "encoder/search/gain_model.h"

namespace quintet {

class SplitPlan {
 public:
  struct Step {
    Split split;
    float forecast;
  };

  // Tries every one of `splits`.
  explicit SplitPlan(SplitSet splits = {}) : open_(splits) {}
  // Tries them while one is forecast to gain at least 2^threshold bits over the best so far.
  SplitPlan(SplitSet splits, const NodeFeatures& node, Cost whole_cost, bool intra_slice, float threshold)
      : open_(splits), node_(node), whole_cost_(whole_cost), intra_slice_(intra_slice), threshold_(threshold) {}

  std::optional<Step> next(const GainModel& model);
  void report(Split split, Cost cost) { trials_.push_back({split, cost}); }

  // For fitting the model: what each split would have gained at each step.
  void write_samples() const;

 private:
  struct Trial {
    Split split;
    Cost cost;
  };

  // The best cost after that many trials, with the whole node as the trial of Split::None.
  Trial best_after(int trials) const;
  SplitFeatures features_after(int trials) const;

  SplitSet open_;
  std::optional<NodeFeatures> node_;
  Cost whole_cost_ = kImpossible;
  bool intra_slice_ = false;
  float threshold_ = 0;
  FixedVector<Trial, kSplitCount> trials_;
};

}  // namespace quintet
