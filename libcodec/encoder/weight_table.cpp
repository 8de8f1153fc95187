#include "encoder/weight_table.h"

#include <algorithm>
#include <cmath>

namespace quintet {
namespace {

constexpr int kLog2Denominator = 6;
constexpr int kUnitWeight = 1 << kLog2Denominator;
// The least distances between tones that are worth a table, and the weights of one more reference or of its chroma.
constexpr float kWorthTable = 2;
constexpr float kWorthWeight = 1;

// A pair of references averages an even fade out, but blocks that take just one of them need its weight all the same.
bool is_far_from_nearest_references(const PictureInputs& inputs) {
  return std::any_of(inputs.references.begin(), inputs.references.end(), [&](const auto& list) {
    return !list.empty() && distance_between(list[0]->tones[kLuma], inputs.source->tones[kLuma]) >= kWorthTable;
  });
}

PredWeight weights_between(const Tones& from, const Tones& to) {
  const auto differs = [&](int c) { return distance_between(from[c], to[c]) >= kWorthWeight; };
  PredWeight entry{differs(kLuma), differs(kCb) || differs(kCr), {kUnitWeight, kUnitWeight, kUnitWeight}};
  for (int c = 0; c < kMaxComponents; ++c) {
    if (!(c == kLuma ? entry.luma_weight_flag : entry.chroma_weight_flag)) continue;
    entry.weight[c] = static_cast<int>(std::lround(fade_between(from[c], to[c]).gain * kUnitWeight));
    const float offset = to[c].mean - from[c].mean * static_cast<float>(entry.weight[c]) / kUnitWeight;
    entry.offset[c] = clip3(INT8_MIN, INT8_MAX, static_cast<int>(std::lround(offset)));
  }
  return entry;
}

}  // namespace

std::optional<PredWeightTable> choose_weights(const PictureInputs& inputs) {
  if (!inputs.source->fading || !is_far_from_nearest_references(inputs)) return std::nullopt;
  PredWeightTable table{kLog2Denominator, kLog2Denominator};
  for (const int list : {0, 1}) {
    for (size_t i = 0; i < inputs.references[list].size(); ++i) {
      table.weights[list][i] = weights_between(inputs.references[list][i]->tones, inputs.source->tones);
    }
  }
  return table;
}

void offer_weighted_references(SearchPlan& plan, const PredWeightTable& table, const PictureInputs& inputs,
                               FramePool& pool) {
  for (const int list : {0, 1}) {
    plan.weighted_references[list].resize(inputs.references[list].size());
    for (size_t i = 0; i < inputs.references[list].size(); ++i) {
      const PredWeight& entry = table.weights[list][i];
      if (!entry.luma_weight_flag) continue;
      const Fade fade{static_cast<float>(entry.weight[kLuma]) / kUnitWeight, static_cast<float>(entry.offset[kLuma])};
      plan.weighted_references[list][i] = faded(inputs.references[list][i]->frame, {&fade, 1}, pool);
    }
  }
}

}  // namespace quintet
