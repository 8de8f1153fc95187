#include "encoder/search/tree_search.h"

#include <cmath>

#include "coding/inter/temporal_motion.h"
#include "coding/residual/qp_prediction.h"
#include "encoder/search/gain_samples.h"
#include "encoder/search/split_features.h"
#include "encoder/writer/ctu_writer.h"

namespace quintet {
namespace {

// Rates are brought up to date after each node of this size.
constexpr int kLearningSize = 64;
// No split comes cheaper than this: its flags and the modes of two parts.
constexpr Cost kCheapestSplit = 7;

// Log2 of the time of a split in an intra slice, relative to one in an inter slice.
constexpr float kIntraTime = -1.5F;

// For a node that crosses the picture's edge, or is too large for any unit that it may be.
SplitSet forced_splits(SplitSet allowed) {
  SplitSet forced;
  for (const Split split : {Split::Quad, Split::BinaryHorizontal, Split::BinaryVertical}) {
    if (allowed.has(split) && !(forced.can_divide() && allowed.has(Split::None))) forced.add(split);
  }
  return forced;
}

ParentOutcome outcome_of(const CodedUnit& unit) {
  const CodingUnit& cu = unit.cu;
  return {.cost_per_sample = unit.cost() / static_cast<float>(cu.area.area()),
          .intra = cu.mode != PredMode::Inter,
          .sent_motion = cu.is_inter(InterKind::Amvp),
          .subblock_motion = cu.has_subblock_motion(),
          .skip = cu.skip};
}

}  // namespace

template <class Pixel>
void TreeSearch<Pixel>::start_qp_group(const TreeNode& node) {
  if (!context_.slice->pps->cu_qp_delta_enabled_flag || !node.starts_qp_group(context_.slice->tree_rules)) return;
  QpGroup& group = context_.state.qp;
  group.predicted = predict_group_qp(*context_.slice, context_.picture->blocks, *ctu_, node.area.origin(),
                                     node.neighbours, group.last_unit_qp);
  group.wanted = context_.weights->group_qp(node.area, group.predicted);
  group.delta_pending = true;
}

template <class Pixel>
void TreeSearch<Pixel>::append(const CodedUnit& unit) {
  Ctu& ctu = *ctu_;
  CodingUnit& cu = ctu.units.emplace_back(unit.cu);
  cu.first_tu = static_cast<uint16_t>(ctu.transform_units.size());
  cu.tu_count = static_cast<uint8_t>(unit.tus.size());
  for (const TransformUnit& tu : unit.tus) {
    for (LevelBox& box : ctu.transform_units.emplace_back(tu).levels) {
      box.offset += static_cast<uint32_t>(ctu.levels.size());
    }
  }
  ctu.levels.insert(ctu.levels.end(), unit.levels.begin(), unit.levels.begin() + unit.level_count);

  if (cu.has_luma()) {
    QpGroup& group = context_.state.qp;
    if (group.delta_pending && carries_qp_delta(cu, unit.residual().units)) group.delta_pending = false;
    group.last_unit_qp = group.current_qp();
    cu.qp = static_cast<int8_t>(group.current_qp());
  }
  publish_unit(*context_.picture, *context_.slice, cu);
  context_.state.history.update(*context_.slice, cu);
}

template <class Pixel>
SplitPlan TreeSearch<Pixel>::plan_splits(const TreeNode& node, SplitSet allowed,
                                         const typename UnitSearch<Pixel>::Outcome& whole) {
  if (whole.unit == nullptr) return SplitPlan(forced_splits(allowed));
  if (whole.unit->cost() < kCheapestSplit) return SplitPlan();
  SplitSet open = allowed;
  for (int i = 1; whole.unit->cu.mode == PredMode::Inter && i < kSplitCount; ++i) {
    const auto split = static_cast<Split>(i);
    if (mode_limit(context_.slice->tree_rules, node, split) == ModeLimit::IntraOnly) open.remove(split);
  }
  if (!open.can_divide()) return SplitPlan();
  const bool intra_slice = context_.slice->is_intra();
  float threshold = context_.effort->split_threshold + log2_time_of(node.area) + (intra_slice ? kIntraTime : 0);
  // Some samples must come from splits that the present model would not try.
  const Rect& area = node.area;
  if (kWritesGainSamples && (area.x * 7 + area.y * 3 + area.width + context_.slice->poc) % 11 == 0) {
    threshold = -kImpossible;
  }
  return {open, describe_node(context_, allowed, *whole.unit, whole.prediction), whole.unit->cost(), intra_slice,
          threshold};
}

template <class Pixel>
auto TreeSearch<Pixel>::try_whole(const TreeNode& node, SplitSet allowed) -> Whole {
  typename UnitSearch<Pixel>::Outcome whole;
  if (allowed.has(Split::None)) {
    context_.enter(node);
    whole = units_.search();
  }
  Whole result{kImpossible, {}, plan_splits(node, allowed, whole)};
  if (whole.unit == nullptr) return result;
  result.cost = whole.unit->cost() +
                context_.bits([&](SyntaxCounter& syntax) { syntax.split(node, allowed, Split::None, node.mode_type); });
  result.outcome = outcome_of(*whole.unit);
  ctu_->splits.push_back(Split::None);
  append(*whole.unit);
  return result;
}

// Gives up as soon as the parts so far cost `limit`.
template <class Pixel>
Cost TreeSearch<Pixel>::try_split(const TreeNode& node, SplitSet allowed, Split split, ParentOutcome whole, Cost limit,
                                  int depth) {
  const TreeRules& rules = context_.slice->tree_rules;
  const ModeLimit modes = mode_limit(rules, node, split);
  ModeType parts = node.mode_type;
  if (modes != ModeLimit::None) {
    parts = modes == ModeLimit::IntraOnly || whole.intra ? ModeType::Intra : ModeType::Inter;
  }

  Cost cost = context_.bits([&](SyntaxCounter& syntax) { syntax.split(node, allowed, split, parts); });
  ctu_->splits.push_back(split);
  int samples_left = node.area.clipped_to(rules.picture).area();
  for (const TreeNode& part : split_node(rules, node, split, parts)) {
    whole.budget_per_sample = std::max(Cost{0}, limit - cost) / static_cast<float>(samples_left);
    samples_left -= part.area.clipped_to(rules.picture).area();
    context_.parent = whole;
    cost += node.area.width > kLearningSize ? search_and_learn(part, depth + 1) : search_node(part, depth + 1);
    if (cost >= (kWritesGainSamples ? kImpossible : limit)) return kImpossible;
  }
  if (starts_local_dual_tree(node, parts)) {
    const TreeNode chroma = local_chroma_node(node);
    context_.enter(chroma);
    const CodedUnit* unit = units_.search().unit;
    if (unit == nullptr) return kImpossible;
    append(*unit);
    cost += unit->cost();
  }
  return cost;
}

// Each way is coded in place. The best so far is put aside only if another follows it.
template <class Pixel>
Cost TreeSearch<Pixel>::search_node(const TreeNode& node, int depth) {
  start_qp_group(node);
  const SplitSet allowed = allowed_splits(context_.slice->tree_rules, node);
  const ListMark mark = ListMark::of(*ctu_);
  const CodingState state_before = context_.state;
  Whole whole = try_whole(node, allowed);
  Cost best = whole.cost;
  bool best_is_in_place = best < kImpossible;
  while (const std::optional<SplitPlan::Step> step = whole.plan.next(context_.gains)) {
    if (best_is_in_place) stores_[depth].save(context_, node, *ctu_, mark);
    mark.rewind(*ctu_);
    context_.state = state_before;
    whole.outcome.forecast = step->forecast;
    const Cost cost = try_split(node, allowed, step->split, whole.outcome, best, depth);
    whole.plan.report(step->split, cost);
    best_is_in_place = cost < best;
    best = std::min(best, cost);
  }
  if (kWritesGainSamples) whole.plan.write_samples();
  if (!best_is_in_place && best < kImpossible) {
    mark.rewind(*ctu_);
    stores_[depth].restore(context_, node, *ctu_);
  }
  return best;
}

template <class Pixel>
Cost TreeSearch<Pixel>::search_and_learn(const TreeNode& node, int depth) {
  const TreeCursor start{static_cast<int>(ctu_->splits.size()), static_cast<int>(ctu_->units.size())};
  const Cost cost = search_node(node, depth);
  const bool is_last = node.area.right() >= ctu_->area.right() && node.area.bottom() >= ctu_->area.bottom();
  if (!is_last && cost < kImpossible) {
    train_on_tree(contexts_, *context_.picture, *ctu_, node, start, context_.level_kernels);
    context_.rates.refresh(contexts_);
  }
  return cost;
}

// The search has kept only the edges of each unit's motion; deblocking and later pictures need all of it.
template <class Pixel>
void TreeSearch<Pixel>::finish_ctu() {
  const Slice& slice = *context_.slice;
  CodedPicture& picture = *context_.picture;
  Refinement refinement;
  for (const CodingUnit& cu : ctu_->units) {
    picture.motion.store(slice, cu);
    if (!picture.picture->temporal_motion) continue;
    if (uses_dmvr(slice, cu)) context_.predictor.predict_luma(slice, cu, scratch_.view(cu.area.width), refinement);
    store_temporal_motion(*picture.picture->temporal_motion, slice, cu, picture.motion, refinement);
  }
}

template <class Pixel>
void TreeSearch<Pixel>::search_ctu(const SearchedPicture& searched, Ctu& ctu, Contexts& contexts, CodingState& state) {
  context_.bind(searched);
  context_.state = state;
  contexts_ = contexts;
  context_.rates.refresh(contexts_);
  ctu_ = &ctu;
  ctu.clear_units();
  context_.parent = {};
  units_.start_ctu();

  const TreeRules& rules = context_.slice->tree_rules;
  if (sends_ctu_qp(context_.sps->extensions.qp_predictor)) {
    ctu.qp = context_.weights->group_qp(ctu.area, context_.picture->predicted_ctu_qp(ctu));
  }
  start_qp_group({{ctu.area.x, ctu.area.y, rules.ctu_size, rules.ctu_size}, ctu.neighbours});
  for (const TreeNode& root : tree_roots(rules, ctu.area.origin(), ctu.neighbours)) search_and_learn(root, 0);
  if (kWritesGainSamples) units_.write_samples(ctu);
  finish_ctu();
  train_on_ctu(contexts, *context_.picture, ctu, context_.level_kernels);
  state = context_.state;
}

template class TreeSearch<uint8_t>;
template class TreeSearch<uint16_t>;

}  // namespace quintet
