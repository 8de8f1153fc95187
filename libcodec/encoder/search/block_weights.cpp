#include "encoder/search/block_weights.h"

#include <cmath>

#include "encoder/quality_scale.h"

namespace quintet {
namespace {

constexpr float kPredictedQpReach = 0.9F;
constexpr int kMaxTileSize = 32;
// Makes a single wrong sample dearer than any way of coding a CTU.
constexpr float kLosslessWeight = 1e6F;

// Visits one cell of each square of `step` samples.
float mean_of(const Grid<float, 3>& grid, const Rect& area, int step = 8) {
  if (grid.empty()) return 0;
  float sum = 0;
  int count = 0;
  for (int y = area.y; y < area.bottom(); y += step) {
    for (int x = area.x; x < area.right(); x += step, ++count) sum += grid.at(x, y);
  }
  return sum / static_cast<float>(count);
}

}  // namespace

void BlockWeights::prepare(const Slice& slice, const SearchPlan& plan) {
  slice_ = &slice;
  plan_ = &plan;
  if (plan.lossless || (plan.qp_offsets.empty() && plan.dead_zone_offsets.empty())) {
    tile_size_ = kMaxCtuSize;
    uniform_weight_ = plan.lossless ? kLosslessWeight : 1 / plan.lambda;
    return;
  }
  const TreeRules& rules = slice.tree_rules;
  const int group_size = slice.pps->cu_qp_delta_enabled_flag ? rules.ctu_size >> (rules.qp_subdivision / 2) : 16;
  tile_size_ = clip3(8, kMaxTileSize, group_size);
  uniform_weight_ = 0;
  weights_.resize(rules.picture);
  for (int y = 0; y < rules.picture.height; y += tile_size_) {
    for (int x = 0; x < rules.picture.width; x += tile_size_) {
      const Rect tile = Rect{x, y, tile_size_, tile_size_}.clipped_to(rules.picture);
      const float offset = mean_of(plan.qp_offsets, tile) + mean_of(plan.dead_zone_offsets, tile);
      weights_.fill(tile, weight_of_qp_offset(offset) / plan.lambda);
    }
  }
}

float BlockWeights::weight(const Rect& area) const {
  if (uniform_weight_ > 0) return uniform_weight_;
  if (area.longer_side() <= tile_size_) return weights_.at(area.centre());
  return mean_of(weights_, area, std::max(8, tile_size_ / 2));
}

int BlockWeights::group_qp(const Rect& area, int predicted_qp) const {
  const float wanted =
      static_cast<float>(slice_->qp) + mean_of(plan_->qp_offsets, area.clipped_to(slice_->tree_rules.picture));
  if (std::abs(wanted - static_cast<float>(predicted_qp)) < kPredictedQpReach) return predicted_qp;
  return clip3(-slice_->sps->qp_bd_offset(), kMaxQp, static_cast<int>(std::lround(wanted)));
}

}  // namespace quintet
