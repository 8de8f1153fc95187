// The motion syntax of inter and block copy units (clauses 7.3.11.5, 7.3.11.7 and 7.3.11.8).
#include "coding/block_copy/block_copy.h"
#include "coding/inter/merge.h"
#include "decoder/parsing/parse_state.h"
#include "entropy/presence.h"

namespace quintet {
namespace {

int parse_merge_index(ElementReader& reader, int candidates) {
  return reader.unary("merge_idx", candidates - 1, ctx::kMergeIdx);
}

void parse_mmvd(ElementReader& reader, InterSyntax& syntax, int candidates) {
  syntax.kind = InterKind::Mmvd;
  syntax.merge_index = candidates > 1 && reader.flag("mmvd_cand_flag", ctx::kMmvdCandFlag) ? 1 : 0;
  syntax.mmvd_distance = reader.unary("mmvd_distance_idx", kMmvdDistances - 1, ctx::kMmvdDistanceIdx);
  syntax.mmvd_direction = reader.fixed_length("mmvd_direction_idx", 2);
}

void parse_gpm(ElementReader& reader, InterSyntax& syntax, int candidates) {
  syntax.kind = InterKind::Gpm;
  syntax.gpm_partition = reader.fixed_length("merge_gpm_partition_idx", 6);
  syntax.merge_index = parse_merge_index(reader, candidates);
  const int among_others = parse_merge_index(reader, candidates - 1);
  syntax.second_merge_index = among_others + (among_others >= syntax.merge_index ? 1 : 0);
}

void parse_merge(ParseState& state, CodingUnit& cu, const Adjacent& near) {
  const Slice& slice = state.slice;
  ElementReader& reader = state.reader;
  InterSyntax& syntax = cu.syntax;
  if (subblock_merge_allowed(slice, cu) && reader.flag("merge_subblock_flag", subblock_merge_context(near))) {
    syntax.kind = InterKind::SubblockMerge;
    syntax.merge_index =
        reader.unary("merge_subblock_idx", slice.max_subblock_merge_candidates - 1, ctx::kMergeSubblockIdx);
    return;
  }
  const int candidates = state.sps.max_merge_candidates();
  const bool ciip = ciip_allowed(slice, cu);
  const bool gpm = gpm_allowed(slice, cu);
  const bool regular = !(ciip || gpm) || reader.flag("regular_merge_flag", regular_merge_context(cu.skip));
  if (regular && state.sps.mmvd_enabled_flag && reader.flag("mmvd_merge_flag", ctx::kMmvdMergeFlag)) {
    parse_mmvd(reader, syntax, candidates);
  } else if (regular || (ciip && (!gpm || reader.flag("ciip_flag", ctx::kCiipFlag)))) {
    syntax.kind = regular ? InterKind::Merge : InterKind::Ciip;
    syntax.merge_index = parse_merge_index(reader, candidates);
  } else {
    parse_gpm(reader, syntax, state.sps.max_gpm_candidates());
  }
}

int finish_difference(ElementReader& reader, bool above_zero, bool above_one) {
  if (!above_zero) return 0;
  const int magnitude = above_one ? 2 + reader.cabac.limited_exp_golomb(1, 15, 17) : 1;
  trace("abs_mvd", magnitude);
  return reader.bypass_flag("mvd_sign_flag") ? -magnitude : magnitude;
}

Mv parse_difference(ElementReader& reader) {
  const bool x_above_zero = reader.flag("abs_mvd_greater0_flag", ctx::kAbsMvdGreater0Flag);
  const bool y_above_zero = reader.flag("abs_mvd_greater0_flag", ctx::kAbsMvdGreater0Flag);
  const bool x_above_one = x_above_zero && reader.flag("abs_mvd_greater1_flag", ctx::kAbsMvdGreater1Flag);
  const bool y_above_one = y_above_zero && reader.flag("abs_mvd_greater1_flag", ctx::kAbsMvdGreater1Flag);
  const int x = finish_difference(reader, x_above_zero, x_above_one);
  return {x, finish_difference(reader, y_above_zero, y_above_one)};
}

// inter_pred_idc, as reference index 0 in each list that is used.
void parse_lists(ParseState& state, CodingUnit& cu) {
  ElementReader& reader = state.reader;
  std::array<int8_t, 2>& ref_idx = cu.inter.motion.ref_idx;
  if (bi_prediction_allowed(state.slice, cu) && reader.flag("inter_pred_idc", bi_prediction_context(cu.area))) {
    ref_idx = {0, 0};
  } else {
    ref_idx[state.slice.is_b() && reader.flag("inter_pred_idc", kWhichListContext) ? 1 : 0] = 0;
  }
}

void parse_list_motion(ParseState& state, CodingUnit& cu, int list) {
  const Slice& slice = state.slice;
  ElementReader& reader = state.reader;
  cu.inter.motion.ref_idx[list] =
      cu.syntax.symmetric
          ? slice.symmetric_ref_idx[list]
          : static_cast<int8_t>(reader.unary("ref_idx", slice.references[list].size() - 1, ctx::kRefIdx, 2));
  if (sends_difference(slice, cu, list)) {
    for (int i = 0; i < control_point_count(cu.inter.model); ++i) cu.syntax.mvd[list][i] = parse_difference(reader);
  }
  cu.syntax.mvp_index[list] = reader.flag("mvp_flag", ctx::kMvpFlag) ? 1 : 0;
}

void parse_precision(ElementReader& reader, CodingUnit& cu) {
  if (!reader.flag("amvr_flag", ctx::kAmvrFlag + (cu.is_affine() ? 1 : 0))) return;
  cu.syntax.amvr_shift = cu.is_affine()
                             ? kAffineAmvrShifts[reader.unary("amvr_precision_idx", 1, ctx::kAmvrPrecisionIdx + 2)]
                             : kAmvrShifts[reader.unary("amvr_precision_idx", 2, ctx::kAmvrPrecisionIdx, 2)];
}

void parse_explicit_motion(ParseState& state, CodingUnit& cu, const Adjacent& near) {
  const Slice& slice = state.slice;
  ElementReader& reader = state.reader;
  Motion& motion = cu.inter.motion;
  parse_lists(state, cu);
  if (affine_allowed(slice, cu) && reader.flag("inter_affine_flag", affine_context(near))) {
    const bool six =
        state.sps.six_param_affine_enabled_flag && reader.flag("cu_affine_type_flag", ctx::kCuAffineTypeFlag);
    cu.inter.model = six ? MotionModel::Affine6 : MotionModel::Affine4;
  }
  cu.syntax.symmetric = motion.is_bi() && symmetric_allowed(slice, cu) && reader.flag("sym_mvd_flag", ctx::kSymMvdFlag);
  for (int list = 0; list < 2; ++list) {
    if (motion.uses(list)) parse_list_motion(state, cu, list);
  }
  if (sends_amvr(slice, cu)) parse_precision(reader, cu);
  if (bcw_allowed(slice, cu)) motion.bcw_idx = reader.unary("bcw_idx", max_bcw_index(slice), ctx::kBcwIdx);
}

void parse_block_vector(ParseState& state, CodingUnit& cu, bool merge) {
  ElementReader& reader = state.reader;
  InterSyntax& syntax = cu.syntax;
  if (merge) {
    syntax.kind = InterKind::Merge;
    syntax.merge_index = parse_merge_index(reader, state.sps.max_ibc_merge_candidates());
    return;
  }
  syntax.mvd[0][0] = parse_difference(reader);
  syntax.mvp_index[0] = reader.unary("mvp_flag", block_vector_predictor_count(state.sps) - 1, ctx::kMvpFlag);
  const bool coarse = sends_amvr(state.slice, cu) && reader.flag("amvr_precision_idx", ctx::kAmvrPrecisionIdx + 1);
  syntax.amvr_shift = kBlockCopyAmvrShifts[coarse ? 1 : 0];
}

}  // namespace

void parse_motion(ParseState& state, CodingUnit& cu, const Adjacent& near) {
  const bool merge = cu.skip || state.reader.flag("general_merge_flag", ctx::kGeneralMergeFlag);
  if (cu.mode == PredMode::BlockCopy) {
    parse_block_vector(state, cu, merge);
  } else if (merge) {
    parse_merge(state, cu, near);
  } else {
    parse_explicit_motion(state, cu, near);
  }
}

}  // namespace quintet
