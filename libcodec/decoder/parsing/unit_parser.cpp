// The outline of a coding unit (clause 7.3.11.5): its mode, and which parts follow.
#include "coding/residual/qp_prediction.h"
#include "decoder/parsing/parse_state.h"
#include "entropy/presence.h"

namespace quintet {
namespace {

void parse_mode(ParseState& state, CodingUnit& cu, const Adjacent& near) {
  ElementReader& reader = state.reader;
  const bool inter = inter_allowed(state.slice, cu);
  const bool block_copy = block_copy_allowed(state.slice, cu);
  const auto block_copy_flag = [&] {
    return block_copy && reader.flag("pred_mode_ibc_flag", block_copy_context(near));
  };

  cu.skip = (inter || block_copy) && reader.flag("cu_skip_flag", skip_context(near));
  if (!inter) {
    cu.mode = cu.skip || block_copy_flag() ? PredMode::BlockCopy : PredMode::Intra;
  } else if (!cu.skip && cu.mode_type == ModeType::All && reader.flag("pred_mode_flag", pred_mode_context(near))) {
    cu.mode = PredMode::Intra;
  } else {
    cu.mode = block_copy_flag() ? PredMode::BlockCopy : PredMode::Inter;
  }
  if (cu.mode == PredMode::Intra && palette_allowed(state.slice, cu) &&
      reader.flag("pred_mode_plt_flag", ctx::kPredModePltFlag)) {
    cu.mode = PredMode::Palette;
  }
}

void parse_colour_transform(ParseState& state, CodingUnit& cu) {
  cu.colour_transform =
      colour_transform_allowed(state.slice, cu) && state.reader.flag("cu_act_enabled_flag", ctx::kCuActEnabledFlag);
}

Sbt parse_sbt(ElementReader& reader, const Rect& area) {
  Sbt sbt;
  sbt.used = reader.flag("cu_sbt_flag", sbt_context(area));
  if (!sbt.used) return sbt;
  sbt.quarter = area.longer_side() >= min_sbt_side(true) && reader.flag("cu_sbt_quad_flag", ctx::kCuSbtQuadFlag);
  const int min_side = min_sbt_side(sbt.quarter);
  sbt.horizontal = area.height >= min_side &&
                   (area.width < min_side || reader.flag("cu_sbt_horizontal_flag", sbt_direction_context(area)));
  sbt.second_part = reader.flag("cu_sbt_pos_flag", ctx::kCuSbtPosFlag);
  return sbt;
}

void parse_intra_unit(ParseState& state, CodingUnit& cu, const TreeNode& leaf, const Adjacent& near) {
  parse_colour_transform(state, cu);
  parse_intra_modes(state, cu, leaf, near);
  parse_transform_tree(state, cu);
}

void parse_moving_unit(ParseState& state, CodingUnit& cu, const Adjacent& near) {
  parse_motion(state, cu, near);
  if (cu.skip || (!cu.syntax.is_merge() && !state.reader.flag("cu_coded_flag", ctx::kCuCodedFlag))) return;
  if (sbt_allowed(state.slice, cu)) cu.sbt = parse_sbt(state.reader, cu.area);
  parse_colour_transform(state, cu);
  parse_transform_tree(state, cu);
}

}  // namespace

void parse_coding_unit(ParseState& state, const TreeNode& leaf, const Adjacent& near) {
  trace("coding_unit", leaf.area.x, leaf.area.y, leaf.area.width, leaf.area.height, static_cast<int>(leaf.tree));
  CodingUnit& cu = state.ctu->units.emplace_back(leaf.make_unit());
  cu.qp = static_cast<int8_t>(cu.has_luma() ? state.groups.qp : collocated_luma_qp(state.maps, cu.area));
  cu.chroma_qp_offset = state.groups.chroma_offsets;

  parse_mode(state, cu, near);
  switch (cu.mode) {
    case PredMode::Intra: parse_intra_unit(state, cu, leaf, near); break;
    case PredMode::Palette: parse_palette(state, cu); break;
    case PredMode::Inter:
    case PredMode::BlockCopy: parse_moving_unit(state, cu, near); break;
  }
  if (cu.has_luma()) state.groups.previous_qp = cu.qp;
  state.maps.store(cu);
}

}  // namespace quintet
