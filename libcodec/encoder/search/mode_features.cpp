#include "encoder/search/mode_features.h"

#include "encoder/search/feature_writer.h"

namespace quintet {
namespace {

using Writer = FeatureWriter<kModeFeatureCount>;

float log_ratio(float a, float b) {
  return clip3(-3.0F, 3.0F, rough_log2(a + 2) - rough_log2(b + 2));
}

// Candidates that differ tell of motion that changes nearby.
void add_rivals(Writer& out, Cost best, std::span<const Cost> rough_costs) {
  Cost second = kImpossible;
  Cost worst = best;
  int count = 0;
  for (const Cost cost : rough_costs) {
    if (cost == kImpossible) continue;
    ++count;
    worst = std::max(worst, cost);
    if (cost > best) second = std::min(second, cost);
  }
  out.add(3 * log_ratio(std::min(second, worst), best), log_ratio(worst, best), static_cast<float>(count - 4) / 2);
}

void add_neighbours(Writer& out, const Grid<BlockInfo, 2>& blocks, const TreeNode& node) {
  const Rect& area = node.area;
  int intra = 0;
  int subblocks = 0;
  int skipped = 0;
  int smaller = 0;
  const auto look_at = [&](const BlockInfo& info) {
    intra += info.mode != PredMode::Inter ? 1 : 0;
    subblocks += info.subblock_motion ? 1 : 0;
    skipped += info.skip ? 1 : 0;
    smaller += floor_log2(area.area()) - info.log2_width - info.log2_height;
  };
  if (node.neighbours.has_left()) look_at(blocks.at(area.x - 1, area.bottom() - 1));
  if (node.neighbours.has_above()) look_at(blocks.at(area.right() - 1, area.y - 1));
  out.add(intra, subblocks, skipped, static_cast<float>(smaller) / 4);
}

void add_parent(Writer& out, const ParentOutcome& parent, const Rect& area, Cost cost) {
  const auto samples = static_cast<float>(area.area());
  const bool known = parent.cost_per_sample < kImpossible;
  out.add(known, parent.forecast / 2, known ? 2 * log_ratio(cost, parent.cost_per_sample * samples) : 0,
          parent.budget_per_sample < kImpossible ? 2 * log_ratio(cost, parent.budget_per_sample * samples) : -2,
          parent.intra, parent.sent_motion, parent.subblock_motion, parent.skip);
}

}  // namespace

template <class Pixel>
ModeFeatures describe_merged_block(const SearchContext<Pixel>& context, const Prediction<Pixel>& best,
                                   std::span<const Cost> rough_costs) {
  const TreeNode& node = *context.node;
  const Rect& area = node.area;
  const Cost cost = std::min(best.uncoded_cost, best.coded_estimate);
  const int depth_left = context.slice->tree_rules.luma.max_mtt_depth + node.depth_offset - node.mtt_depth;
  Writer out;
  out.add(area.log2_width() - 4, area.log2_height() - 4, node.mtt_depth, std::min(depth_left, 3));
  out.add(rough_log2(best.error + 1) - 5, rough_log2(cost + 1) - 5, rough_log2(best.rough_cost + 1) - 6,
          best.uncoded_cost <= best.coded_estimate, best.cu.inter.motion.is_bi(), best.cu.syntax.merge_index > 0);
  add_rivals(out, best.rough_cost, rough_costs);
  add_neighbours(out, context.picture->blocks.luma, node);
  add_parent(out, context.parent, area, cost);

  // The changes within the source tell how intra prediction would fare, and how much a better vector could give.
  const View<const Pixel> source = context.source[kLuma];
  const auto change = [&](Point step, Size part) {
    return log_ratio(
        static_cast<Cost>(context.distortion.sad(source, source.offset(step), part)) * context.rough_weight * 2,
        best.rough_cost);
  };
  const float across = change({1, 0}, {area.width / 2, area.height});
  const float down = change({0, 1}, {area.width, area.height / 2});
  out.add(std::min(across, down), std::max(across, down));
  out.add(static_cast<float>(clip3(10, 55, int{best.cu.qp}) - 32) / 8,
          floor_log2(std::min(std::abs(context.slice->poc_distance(0, 0)), 32)) - 2,
          context.slice->no_backward_prediction, context.plan->screen_content, context.plan->referenced);
  return out.finished();
}

template ModeFeatures describe_merged_block(const SearchContext<uint8_t>&, const Prediction<uint8_t>&,
                                            std::span<const Cost>);
template ModeFeatures describe_merged_block(const SearchContext<uint16_t>&, const Prediction<uint16_t>&,
                                            std::span<const Cost>);

}  // namespace quintet
