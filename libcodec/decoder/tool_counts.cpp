#include "decoder/tool_counts.h"

#include "coding/coded_picture.h"
#include "coding/intra/chroma_mode.h"
#include "coding/intra/mode_candidates.h"
#include "coding/intra/neighbour_modes.h"
#include "coding/intra/wide_angle.h"

namespace quintet {
namespace {

bool is_probable(const CodedPicture& picture, const CodingUnit& cu) {
  const int mode = cu.intra.luma_mode;
  if (uses_neighbour_modes(*picture.sps, cu)) {
    return NeighbourModes::of(picture.blocks, cu.area, cu.neighbours).code_of(mode).listed;
  }
  return mode == kPlanarMode ||
         ModeCandidates::of(picture.blocks, cu.area, cu.neighbours, picture.sps->ctu_size()).index_of(mode) >= 0;
}

// A unit counts once, whether its luma or its chroma has such a direction.
void count_wide_angles(ToolCounts& counts, const CodingUnit& cu, ChromaFormat format) {
  int ratio = 0;
  const auto look_at = [&](int mode, const Rect& block) {
    if (wide_angle_mode(mode, block.size()) != mode) {
      ratio = std::max(ratio, block.longer_side() / block.shorter_side());
    }
  };
  const IntraModes& intra = cu.intra;
  if (cu.has_luma()) look_at(intra.luma_mode, cu.area);
  if (cu.has_chroma(format) && !is_cclm(intra.chroma_mode)) {
    look_at(intra.chroma_mode, in_component(cu.area, format, kCb));
  }
  counts.add(Tool::WideAngle, ratio > 0);
  counts.add(Tool::WideAngle8To1, ratio >= 8);
}

void count_intra(ToolCounts& counts, const CodedPicture& picture, const CodingUnit& cu) {
  const IntraModes& intra = cu.intra;
  counts.add(Tool::Intra);
  counts.add(Tool::Mrl, intra.reference_line > 0);
  counts.add(Tool::Isp, intra.isp != IspSplit::None);
  counts.add(Tool::Mip, intra.mip);
  counts.add(Tool::Cclm, is_cclm(intra.chroma_mode));
  counts.add(Tool::Bdpcm, intra.luma_bdpcm || intra.chroma_bdpcm);
  count_wide_angles(counts, cu, picture.sps->chroma_format());
  if (cu.has_luma() && !intra.mip && !intra.luma_bdpcm) {
    counts.add(is_probable(picture, cu) ? Tool::MpmHit : Tool::MpmRemainder);
  }
}

void count_inter(ToolCounts& counts, const CodingUnit& cu) {
  const InterSyntax& syntax = cu.syntax;
  counts.add(Tool::Inter);
  counts.add(Tool::Merge, syntax.is_merge());
  counts.add(Tool::Mmvd, syntax.kind == InterKind::Mmvd);
  counts.add(Tool::Ciip, syntax.kind == InterKind::Ciip);
  counts.add(Tool::Gpm, syntax.kind == InterKind::Gpm);
  counts.add(Tool::Affine, cu.is_affine());
  counts.add(Tool::SbTmvp, syntax.kind == InterKind::SubblockMerge && !cu.is_affine() && !cu.inter.planar);
  counts.add(Tool::PlanarMotion, cu.inter.planar);
  counts.add(Tool::BiPrediction, cu.inter.motion.is_bi());
  counts.add(Tool::Smvd, syntax.symmetric);
  counts.add(Tool::Amvr, syntax.amvr_shift != InterSyntax{}.amvr_shift);
  counts.add(Tool::Bcw, cu.inter.motion.bcw_idx != 0);
}

void count_residual(ToolCounts& counts, const Ctu& ctu, const CodingUnit& cu) {
  counts.add(Tool::Mts, cu.mts_idx != 0);
  counts.add(Tool::Lfnst, cu.lfnst_idx != 0);
  counts.add(Tool::Sbt, cu.sbt.used);
  counts.add(Tool::ColourTransform, cu.colour_transform);
  for (const TransformUnit& tu : ctu.transform_units_of(cu)) {
    counts.add(Tool::JointChroma, tu.joint_chroma);
    for (const bool skip : tu.transform_skip) counts.add(Tool::TransformSkip, skip);
  }
}

}  // namespace

void count_tools(ToolCounts& counts, const CodedPicture& picture, const Ctu& ctu) {
  counts.add(Tool::Sao, ctu.sao.components != SaoParameters{}.components);
  counts.add(Tool::Alf, ctu.alf.enabled != AlfChoice{}.enabled);
  counts.add(Tool::CcAlf, ctu.alf.cross_component != AlfChoice{}.cross_component);
  for (const CodingUnit& cu : ctu.units) {
    switch (cu.mode) {
      case PredMode::Intra: count_intra(counts, picture, cu); break;
      case PredMode::Inter: count_inter(counts, cu); break;
      case PredMode::BlockCopy: counts.add(Tool::Ibc); break;
      case PredMode::Palette: counts.add(Tool::Palette); break;
    }
    counts.add(Tool::Skip, cu.skip);
    counts.add(Tool::QpDelta, cu.has_luma() && cu.qp != picture.slice_of(ctu).qp);
    count_residual(counts, ctu, cu);
  }
}

}  // namespace quintet
