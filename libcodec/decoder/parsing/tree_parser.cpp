// The coding tree (clause 7.3.11.4) and its quantisation groups.
#include "coding/residual/qp_prediction.h"
#include "decoder/parsing/parse_state.h"

namespace quintet {
namespace {

int parse_delta(ElementReader& reader) {
  constexpr int kMaxPrefix = 5;
  int delta = reader.context_unary("cu_qp_delta_abs", kMaxPrefix, ctx::kCuQpDeltaAbs, ctx::kCuQpDeltaAbs + 1);
  if (delta == kMaxPrefix) delta += reader.exp_golomb("cu_qp_delta_abs", 0);
  return delta != 0 && reader.bypass_flag("cu_qp_delta_sign_flag") ? -delta : delta;
}

int parse_wrapping_delta(ParseState& state) {
  const int delta = parse_delta(state.reader);
  const int bit_depth = state.sps.bit_depth();
  if (delta < min_qp_delta(bit_depth) || delta > max_qp_delta(bit_depth)) {
    fail(Fault::BadStream, "the QP delta ", delta, " is out of range");
  }
  return delta;
}

void start_qp_groups(ParseState& state, const TreeNode& node) {
  const Slice& slice = state.slice;
  QpGroups& groups = state.groups;
  if (slice.pps->cu_qp_delta_enabled_flag && node.starts_qp_group(slice.tree_rules)) {
    groups.awaits_delta = groups.ctu_has_deltas;
    groups.qp =
        predict_group_qp(slice, state.maps, *state.ctu, node.area.origin(), node.neighbours, groups.previous_qp);
  }
  if (slice.header.cu_chroma_qp_offset_enabled_flag && node.starts_chroma_qp_group(slice.tree_rules)) {
    groups.awaits_chroma_offset = true;
    groups.chroma_offsets = {};
  }
}

Split parse_split(ElementReader& reader, const TreeNode& node, SplitSet allowed, const Adjacent& near) {
  if (!allowed.can_divide()) return Split::None;
  if (allowed.has(Split::None) && !reader.flag("split_cu_flag", split_flag_context(near, node, allowed))) {
    return Split::None;
  }
  const bool can_cut_width = allowed.vertical_count() > 0;
  const bool can_cut_height = allowed.horizontal_count() > 0;
  if (!can_cut_width && !can_cut_height) return Split::Quad;
  if (allowed.has(Split::Quad) && reader.flag("split_qt_flag", quad_split_context(near, node))) return Split::Quad;

  const bool vertical = can_cut_width && (!can_cut_height || reader.flag("mtt_split_cu_vertical_flag",
                                                                         vertical_split_context(near, node, allowed)));
  const Split binary = vertical ? Split::BinaryVertical : Split::BinaryHorizontal;
  const Split ternary = vertical ? Split::TernaryVertical : Split::TernaryHorizontal;
  if (!allowed.has(ternary)) return binary;
  if (!allowed.has(binary)) return ternary;
  return reader.flag("mtt_split_cu_binary_flag", binary_split_context(node, vertical)) ? binary : ternary;
}

ModeType parse_mode_type(ParseState& state, const TreeNode& node, Split split, const Adjacent& near) {
  const ModeLimit limit = mode_limit(state.slice.tree_rules, node, split);
  if (limit == ModeLimit::None) return node.mode_type;
  const bool intra = limit == ModeLimit::IntraOnly || state.reader.flag("non_inter_flag", non_inter_context(near));
  return intra ? ModeType::Intra : ModeType::Inter;
}

void parse_node(ParseState& state, const TreeNode& node) {
  const TreeRules& rules = state.slice.tree_rules;
  const Adjacent near(state.maps, node);
  const Split split = parse_split(state.reader, node, allowed_splits(rules, node), near);
  start_qp_groups(state, node);
  if (split == Split::None) {
    parse_coding_unit(state, node, near);
    return;
  }
  const ModeType mode_type = parse_mode_type(state, node, split, near);
  for (const TreeNode& part : split_node(rules, node, split, mode_type)) parse_node(state, part);
  if (starts_local_dual_tree(node, mode_type)) parse_coding_unit(state, local_chroma_node(node), near);
}

}  // namespace

void parse_ctu_qp(ParseState& state, int predicted_qp) {
  const QpPredictor rule = state.sps.extensions.qp_predictor;
  if (!is_published(rule) || !state.slice.pps->cu_qp_delta_enabled_flag) return;
  if (sends_ctu_qp(rule)) {
    state.ctu->qp = apply_qp_delta(predicted_qp, parse_wrapping_delta(state), state.sps.bit_depth());
  }
  state.groups.ctu_has_deltas = state.reader.flag("sub_qp_present_flag", ctx::kSubQpPresentFlag);
}

void parse_coding_trees(ParseState& state) {
  const Ctu& ctu = *state.ctu;
  start_qp_groups(state, TreeNode{ctu.area, ctu.neighbours});
  for (const TreeNode& root : tree_roots(state.slice.tree_rules, ctu.area.origin(), ctu.neighbours)) {
    parse_node(state, root);
  }
}

void parse_qp_delta(ParseState& state, CodingUnit& cu) {
  QpGroups& groups = state.groups;
  if (!groups.awaits_delta) return;
  const bool saturates = is_published(state.sps.extensions.qp_predictor);
  groups.awaits_delta = false;
  groups.qp =
      apply_group_qp_delta(state.sps, groups.qp, saturates ? parse_delta(state.reader) : parse_wrapping_delta(state));
  cu.qp = static_cast<int8_t>(groups.qp);
}

void parse_chroma_qp_offset(ParseState& state, CodingUnit& cu) {
  QpGroups& groups = state.groups;
  if (!groups.awaits_chroma_offset) return;
  groups.awaits_chroma_offset = false;
  if (!state.reader.flag("cu_chroma_qp_offset_flag", ctx::kCuChromaQpOffsetFlag)) return;
  const auto& list = state.slice.pps->chroma_qp_offset_list;
  const int index = state.reader.context_unary("cu_chroma_qp_offset_idx", list.size() - 1, ctx::kCuChromaQpOffsetIdx,
                                               ctx::kCuChromaQpOffsetIdx);
  for (int i = 0; i < 3; ++i) groups.chroma_offsets[i] = static_cast<int8_t>(list[index][i]);
  cu.chroma_qp_offset = groups.chroma_offsets;
}

}  // namespace quintet
