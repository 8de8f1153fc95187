// The intra modes of a coding unit (clause 7.3.11.5).
#include "coding/intra/chroma_mode.h"
#include "coding/intra/intra_predictor.h"
#include "coding/intra/mode_candidates.h"
#include "coding/intra/neighbour_modes.h"
#include "decoder/parsing/parse_state.h"
#include "entropy/presence.h"

namespace quintet {
namespace {

int bdpcm_mode(bool vertical) {
  return vertical ? kVerticalMode : kHorizontalMode;
}

int parse_among_neighbours(ParseState& state, const CodingUnit& cu) {
  ElementReader& reader = state.reader;
  const bool listed = reader.flag("intra_luma_mpm_flag", ctx::kIntraLumaMpmFlag);
  const int mode = NeighbourModes::of(state.maps, cu.area, cu.neighbours).read(listed, [&](int count) {
    return reader.fixed_length(listed ? "intra_luma_list_idx" : "intra_luma_rem", count);
  });
  if (mode < 0) fail(Fault::BadStream, "intra_luma_rem stands for no mode");
  return mode;
}

int parse_luma_direction(ParseState& state, const CodingUnit& cu) {
  if (uses_neighbour_modes(state.sps, cu)) return parse_among_neighbours(state, cu);
  ElementReader& reader = state.reader;
  const auto candidates = [&] { return ModeCandidates::of(state.maps, cu.area, cu.neighbours, state.sps.ctu_size()); };
  if (cu.intra.reference_line == 0) {
    if (!reader.flag("intra_luma_mpm_flag", ctx::kIntraLumaMpmFlag)) {
      return candidates().mode_of_remainder(
          reader.truncated_binary("intra_luma_mpm_remainder", ModeCandidates::kRemainders - 1));
    }
    if (!reader.flag("intra_luma_not_planar_flag", not_planar_context(uses_isp(cu)))) return kPlanarMode;
  }
  return candidates().modes[reader.bypass_unary("intra_luma_mpm_idx", ModeCandidates::kCount - 1)];
}

void parse_luma(ParseState& state, CodingUnit& cu, const Adjacent& near) {
  ElementReader& reader = state.reader;
  IntraModes& intra = cu.intra;
  if (bdpcm_allowed(state.slice, cu, kLuma) && reader.flag("intra_bdpcm_luma_flag", ctx::kIntraBdpcmLumaFlag)) {
    intra.luma_bdpcm = true;
    intra.luma_mode = bdpcm_mode(reader.flag("intra_bdpcm_luma_dir_flag", ctx::kIntraBdpcmLumaDirFlag));
    return;
  }
  if (state.sps.mip_enabled_flag && reader.flag("intra_mip_flag", mip_context(near, cu.area))) {
    intra.mip = true;
    intra.mip_transposed = reader.bypass_flag("intra_mip_transposed_flag");
    intra.mip_mode = reader.truncated_binary("intra_mip_mode", mip_mode_count(cu.area.size()) - 1);
    return;
  }
  if (reference_line_allowed(state.slice, cu)) {
    intra.reference_line = reader.unary("intra_luma_ref_idx", 2, ctx::kIntraLumaRefIdx, 2);
  }
  if (isp_allowed(state.slice, cu) && reader.flag("intra_subpartitions_mode_flag", ctx::kIntraSubpartitionsModeFlag)) {
    const bool vertical = reader.flag("intra_subpartitions_split_flag", ctx::kIntraSubpartitionsSplitFlag);
    intra.isp = vertical ? IspSplit::Vertical : IspSplit::Horizontal;
  }
  intra.luma_mode = parse_luma_direction(state, cu);
}

ChromaChoice parse_chroma_choice(ParseState& state, const TreeNode& leaf) {
  ElementReader& reader = state.reader;
  if (state.sps.cclm_enabled_flag && cclm_allowed(state.slice.tree_rules, state.maps, leaf) &&
      reader.flag("cclm_mode_flag", ctx::kCclmModeFlag)) {
    const int index = reader.unary("cclm_mode_idx", 2, ctx::kCclmModeIdx);
    return static_cast<ChromaChoice>(static_cast<int>(ChromaChoice::Cclm) + index);
  }
  if (!reader.flag("intra_chroma_pred_mode", ctx::kIntraChromaPredMode)) return ChromaChoice::AsLuma;
  return static_cast<ChromaChoice>(reader.fixed_length("intra_chroma_pred_mode", 2));
}

void parse_chroma(ParseState& state, CodingUnit& cu, const TreeNode& leaf) {
  ElementReader& reader = state.reader;
  IntraModes& intra = cu.intra;
  if (!cu.colour_transform) {
    if (bdpcm_allowed(state.slice, cu, kCb) && reader.flag("intra_bdpcm_chroma_flag", ctx::kIntraBdpcmChromaFlag)) {
      intra.chroma_bdpcm = true;
      intra.chroma_mode = bdpcm_mode(reader.flag("intra_bdpcm_chroma_dir_flag", ctx::kIntraBdpcmChromaDirFlag));
      return;
    }
    intra.chroma_choice = parse_chroma_choice(state, leaf);
  }
  intra.chroma_mode = derive_chroma_mode(state.maps, cu, state.sps.chroma_format());
}

}  // namespace

void parse_intra_modes(ParseState& state, CodingUnit& cu, const TreeNode& leaf, const Adjacent& near) {
  if (cu.has_luma()) parse_luma(state, cu, near);
  if (cu.has_chroma(state.sps.chroma_format())) parse_chroma(state, cu, leaf);
}

}  // namespace quintet
