#include "encoder/search/split_plan.h"

#include "encoder/search/feature_writer.h"
#include "encoder/search/gain_samples.h"

namespace quintet {
namespace {

// A quad split opens a whole tree of its own, and takes longer than the others. In log2.
constexpr float kQuadTime = 0.3F;
// The model is fitted to capped gains, and cannot tell larger ones apart.
constexpr float kHighestThreshold = 4.5F;
// A node that costs this many octaves more than the threshold tries one split, however unlike the model's samples it
// is.
constexpr float kAlwaysSplit = 7.5F;

}  // namespace

auto SplitPlan::best_after(int trials) const -> Trial {
  Trial best{Split::None, whole_cost_};
  for (int i = 0; i < trials; ++i) {
    if (trials_[i].cost < best.cost) best = trials_[i];
  }
  return best;
}

SplitFeatures SplitPlan::features_after(int trials) const {
  FeatureWriter<kSplitFeatureCount> out;
  for (const float feature : *node_) out.add(feature);
  SplitSet tried;
  for (int i = 0; i < trials; ++i) tried.add(trials_[i].split);
  const Trial best = best_after(trials);
  for (int i = 1; i < kSplitCount; ++i) out.add(tried.has(static_cast<Split>(i)), best.split == static_cast<Split>(i));
  const Cost gain = whole_cost_ - best.cost;
  out.add(rough_log2(gain + 1) / 2, 8 * gain / whole_cost_);
  return out.finished();
}

auto SplitPlan::next(const GainModel& model) -> std::optional<Step> {
  if (!open_.can_divide()) return std::nullopt;
  const Gains forecast = node_ ? model.of_splits(features_after(trials_.size()), intra_slice_) : Gains{};
  const float threshold = std::min(threshold_, kHighestThreshold);
  const bool is_forced = !node_ || (trials_.empty() && rough_log2(whole_cost_) > threshold + kAlwaysSplit);
  Ranking<Step, 1> best;
  for (int i = 1; i < kSplitCount; ++i) {
    const auto split = static_cast<Split>(i);
    const float worth = forecast[i] - (split == Split::Quad ? kQuadTime : 0);
    if (open_.has(split) && (is_forced || worth >= threshold)) best.offer({split, forecast[i]}, -worth);
  }
  if (best.empty()) return std::nullopt;
  open_.remove(best[0].split);
  return best[0];
}

void SplitPlan::write_samples() const {
  for (int step = 0; node_ && step < trials_.size(); ++step) {
    GainSample sample{features_after(step), intra_slice_ ? GainSample::kIntraSplits : GainSample::kInterSplits,
                      whole_cost_};
    for (int later = step; later < trials_.size(); ++later) {
      sample.gains[static_cast<int>(trials_[later].split)] =
          std::max(Cost{0}, best_after(step).cost - trials_[later].cost);
    }
    write_gain_sample(sample);
  }
}

}  // namespace quintet
