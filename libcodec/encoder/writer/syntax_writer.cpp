#include "encoder/writer/syntax_writer.h"

#include <algorithm>
#include <cassert>
#include <cstdlib>

#include "coding/block_copy/block_copy.h"
#include "coding/inter/merge.h"
#include "coding/intra/chroma_mode.h"
#include "coding/intra/intra_predictor.h"
#include "coding/intra/neighbour_modes.h"
#include "encoder/writer/binarisation.h"
#include "encoder/writer/residual_writer.h"
#include "entropy/presence.h"
#include "entropy/unit_contexts.h"

namespace quintet {
namespace {

// For codes whose bins have consecutive contexts.
auto contexts_from(int first) {
  return [first](int bin) { return first + bin; };
}

template <size_t kCount>
int index_in(const std::array<uint8_t, kCount>& values, int value) {
  return static_cast<int>(std::find(values.begin(), values.end(), value) - values.begin());
}

}  // namespace

template <class Sink>
void SyntaxWriter<Sink>::split(const TreeNode& node, SplitSet allowed, Split split, ModeType parts) {
  assert(allowed.has(split));
  if (!allowed.can_divide()) return;
  const Adjacent near(maps_, node);
  if (allowed.has(Split::None)) sink_.put(split_flag_context(near, node, allowed), split != Split::None);
  if (split == Split::None) return;
  const int verticals = allowed.vertical_count();
  const int horizontals = allowed.horizontal_count();
  if (allowed.has(Split::Quad) && verticals + horizontals > 0) {
    sink_.put(quad_split_context(near, node), split == Split::Quad);
  }
  if (split != Split::Quad) {
    const bool vertical = is_vertical(split);
    if (verticals > 0 && horizontals > 0) sink_.put(vertical_split_context(near, node, allowed), vertical);
    if ((vertical ? verticals : horizontals) == 2) sink_.put(binary_split_context(node, vertical), is_binary(split));
  }
  if (mode_limit(slice_.tree_rules, node, split) == ModeLimit::Signalled) {
    sink_.put(non_inter_context(near), parts == ModeType::Intra);
  }
}

template <class Sink>
void SyntaxWriter<Sink>::coding_unit(const TreeNode& node, const CodingUnit& cu, const UnitResidual& residual,
                                     const ResidualOptions& options) {
  prediction(node, cu);
  this->residual(cu, residual, options);
}

template <class Sink>
void SyntaxWriter<Sink>::prediction(const TreeNode& node, const CodingUnit& cu) {
  prediction_mode(cu);
  if (cu.mode != PredMode::Intra) return cu.syntax.is_merge() ? merge_data(cu) : amvp_data(cu);
  if (cu.has_luma()) intra_luma_mode(cu, ModeCandidates::of(maps_, cu.area, cu.neighbours, sps_.ctu_size()));
  if (cu.has_chroma(sps_.chroma_format())) {
    intra_chroma_mode(cu, sps_.cclm_enabled_flag && cclm_allowed(slice_.tree_rules, maps_, node));
  }
}

template <class Sink>
void SyntaxWriter<Sink>::prediction_mode(const CodingUnit& cu) {
  const bool may_be_inter = inter_allowed(slice_, cu);
  const bool may_copy = block_copy_allowed(slice_, cu);
  if (!may_be_inter && !may_copy) return;
  const Adjacent near(maps_, cu);
  const bool intra = cu.mode == PredMode::Intra;
  sink_.put(skip_context(near), cu.skip);
  if (may_be_inter && cu.mode_type == ModeType::All && !cu.skip) sink_.put(pred_mode_context(near), intra);
  if (may_copy && (may_be_inter ? !intra : !cu.skip)) {
    sink_.put(block_copy_context(near), cu.mode == PredMode::BlockCopy);
  }
  if (!intra && !cu.skip) sink_.put(ctx::kGeneralMergeFlag, cu.syntax.is_merge());
}

template <class Sink>
void SyntaxWriter<Sink>::intra_luma_mode(const CodingUnit& cu, const ModeCandidates& candidates) {
  const IntraModes& modes = cu.intra;
  if (bdpcm_allowed(slice_, cu, kLuma)) sink_.put(ctx::kIntraBdpcmLumaFlag, modes.luma_bdpcm);
  if (modes.luma_bdpcm) return sink_.put(ctx::kIntraBdpcmLumaDirFlag, modes.luma_mode == kVerticalMode);
  if (sps_.mip_enabled_flag) sink_.put(mip_context(Adjacent(maps_, cu), cu.area), modes.mip);
  if (modes.mip) {
    sink_.put_bypass(static_cast<uint32_t>(modes.mip_transposed), 1);
    return put_truncated_binary(sink_, modes.mip_mode, mip_mode_count(cu.area.size()) - 1);
  }
  if (reference_line_allowed(slice_, cu)) {
    put_unary(sink_, modes.reference_line, 2, contexts_from(ctx::kIntraLumaRefIdx));
  }
  if (isp_allowed(slice_, cu)) sink_.put(ctx::kIntraSubpartitionsModeFlag, uses_isp(cu));
  if (uses_isp(cu)) sink_.put(ctx::kIntraSubpartitionsSplitFlag, modes.isp == IspSplit::Vertical);
  luma_direction(cu, candidates);
}

template <class Sink>
void SyntaxWriter<Sink>::luma_direction(const CodingUnit& cu, const ModeCandidates& candidates) {
  const int mode = cu.intra.luma_mode;
  if (uses_neighbour_modes(sps_, cu)) {
    const NeighbourModes::Code code = NeighbourModes::of(maps_, cu.area, cu.neighbours).code_of(mode);
    sink_.put(ctx::kIntraLumaMpmFlag, code.listed);
    return sink_.put_bypass(code.bits, code.length);
  }
  const int index = candidates.index_of(mode);
  const bool probable = index >= 0 || mode == kPlanarMode;
  if (cu.intra.reference_line == 0) {
    sink_.put(ctx::kIntraLumaMpmFlag, probable);
    if (probable) sink_.put(not_planar_context(uses_isp(cu)), mode != kPlanarMode);
  }
  if (index >= 0) put_unary_bypass(sink_, index, ModeCandidates::kCount - 1);
  if (!probable) put_truncated_binary(sink_, candidates.remainder_of(mode), ModeCandidates::kRemainders - 1);
}

template <class Sink>
void SyntaxWriter<Sink>::intra_chroma_mode(const CodingUnit& cu, bool cclm_enabled) {
  const IntraModes& modes = cu.intra;
  if (bdpcm_allowed(slice_, cu, kCb)) sink_.put(ctx::kIntraBdpcmChromaFlag, modes.chroma_bdpcm);
  if (modes.chroma_bdpcm) return sink_.put(ctx::kIntraBdpcmChromaDirFlag, modes.chroma_mode == kVerticalMode);
  const int choice = static_cast<int>(modes.chroma_choice);
  const int cclm_index = choice - static_cast<int>(ChromaChoice::Cclm);
  if (cclm_enabled) sink_.put(ctx::kCclmModeFlag, cclm_index >= 0);
  if (cclm_index >= 0) return put_index(sink_, ctx::kCclmModeIdx, cclm_index, 2);
  sink_.put(ctx::kIntraChromaPredMode, modes.chroma_choice != ChromaChoice::AsLuma);
  if (modes.chroma_choice != ChromaChoice::AsLuma) sink_.put_bypass(choice, 2);
}

template <class Sink>
void SyntaxWriter<Sink>::merge_data(const CodingUnit& cu) {
  const InterSyntax& syntax = cu.syntax;
  if (cu.mode == PredMode::BlockCopy) {
    return put_index(sink_, ctx::kMergeIdx, syntax.merge_index, sps_.max_ibc_merge_candidates() - 1);
  }
  const bool subblocks = syntax.kind == InterKind::SubblockMerge;
  if (subblock_merge_allowed(slice_, cu)) sink_.put(subblock_merge_context(Adjacent(maps_, cu)), subblocks);
  if (subblocks) {
    return put_index(sink_, ctx::kMergeSubblockIdx, syntax.merge_index, slice_.max_subblock_merge_candidates - 1);
  }
  const bool may_combine = ciip_allowed(slice_, cu);
  const bool may_partition = gpm_allowed(slice_, cu);
  const bool regular = syntax.kind == InterKind::Merge || syntax.kind == InterKind::Mmvd;
  if (may_combine || may_partition) sink_.put(regular_merge_context(cu.skip), regular);
  if (regular) return regular_merge(syntax);
  if (may_combine && may_partition) sink_.put(ctx::kCiipFlag, syntax.kind == InterKind::Ciip);
  if (syntax.kind == InterKind::Ciip) {
    return put_index(sink_, ctx::kMergeIdx, syntax.merge_index, sps_.max_merge_candidates() - 1);
  }
  const int second = syntax.second_merge_index - static_cast<int>(syntax.second_merge_index > syntax.merge_index);
  sink_.put_bypass(syntax.gpm_partition, 6);
  put_index(sink_, ctx::kMergeIdx, syntax.merge_index, sps_.max_gpm_candidates() - 1);
  put_index(sink_, ctx::kMergeIdx, second, sps_.max_gpm_candidates() - 2);
}

template <class Sink>
void SyntaxWriter<Sink>::regular_merge(const InterSyntax& syntax) {
  const bool with_difference = syntax.kind == InterKind::Mmvd;
  if (sps_.mmvd_enabled_flag) sink_.put(ctx::kMmvdMergeFlag, with_difference);
  if (!with_difference) return put_index(sink_, ctx::kMergeIdx, syntax.merge_index, sps_.max_merge_candidates() - 1);
  if (sps_.max_merge_candidates() > 1) sink_.put(ctx::kMmvdCandFlag, syntax.merge_index != 0);
  put_index(sink_, ctx::kMmvdDistanceIdx, syntax.mmvd_distance, kMmvdDistances - 1);
  sink_.put_bypass(syntax.mmvd_direction, 2);
}

template <class Sink>
void SyntaxWriter<Sink>::amvp_data(const CodingUnit& cu) {
  if (cu.mode == PredMode::BlockCopy) {
    mvd(cu.syntax.mvd[0][0]);
    put_index(sink_, ctx::kMvpFlag, cu.syntax.mvp_index[0], block_vector_predictor_count(sps_) - 1);
    if (sends_amvr(slice_, cu)) sink_.put(ctx::kAmvrPrecisionIdx + 1, cu.syntax.amvr_shift == kBlockCopyAmvrShifts[1]);
    return;
  }
  const Motion& motion = cu.inter.motion;
  inter_direction(cu);
  if (affine_allowed(slice_, cu)) sink_.put(affine_context(Adjacent(maps_, cu)), cu.is_affine());
  if (cu.is_affine() && sps_.six_param_affine_enabled_flag) {
    sink_.put(ctx::kCuAffineTypeFlag, cu.inter.model == MotionModel::Affine6);
  }
  if (motion.is_bi() && symmetric_allowed(slice_, cu)) sink_.put(ctx::kSymMvdFlag, cu.syntax.symmetric);
  for (int list = 0; list < 2; ++list) {
    if (motion.uses(list)) list_motion(cu, list);
  }
  if (sends_amvr(slice_, cu)) vector_precision(cu);
  if (bcw_allowed(slice_, cu)) put_index(sink_, ctx::kBcwIdx, motion.bcw_idx, max_bcw_index(slice_));
}

template <class Sink>
void SyntaxWriter<Sink>::inter_direction(const CodingUnit& cu) {
  const Motion& motion = cu.inter.motion;
  if (bi_prediction_allowed(slice_, cu)) sink_.put(bi_prediction_context(cu.area), motion.is_bi());
  if (slice_.is_b() && !motion.is_bi()) sink_.put(kWhichListContext, motion.uses(1));
}

template <class Sink>
void SyntaxWriter<Sink>::list_motion(const CodingUnit& cu, int list) {
  if (!cu.syntax.symmetric) {
    constexpr int kContextBins = 2;
    const int index = cu.inter.motion.ref_idx[list];  // NOLINT(bugprone-signed-char-misuse): a number
    const int max = slice_.references[list].size() - 1;
    put_unary(sink_, std::min(index, kContextBins), std::min(max, kContextBins), contexts_from(ctx::kRefIdx));
    if (index >= kContextBins) put_unary_bypass(sink_, index - kContextBins, max - kContextBins);
  }
  if (sends_difference(slice_, cu, list)) {
    for (int point = 0; point < control_point_count(cu.inter.model); ++point) mvd(cu.syntax.mvd[list][point]);
  }
  sink_.put(ctx::kMvpFlag, cu.syntax.mvp_index[list] != 0);
}

template <class Sink>
void SyntaxWriter<Sink>::vector_precision(const CodingUnit& cu) {
  const int shift = cu.syntax.amvr_shift;
  const bool adapted = shift != InterSyntax{}.amvr_shift;
  sink_.put(ctx::kAmvrFlag + static_cast<int>(cu.is_affine()), adapted);
  if (!adapted) return;
  if (cu.is_affine()) return sink_.put(ctx::kAmvrPrecisionIdx + 2, shift == kAffineAmvrShifts[1]);
  put_unary(sink_, index_in(kAmvrShifts, shift), 2, contexts_from(ctx::kAmvrPrecisionIdx));
}

template <class Sink>
void SyntaxWriter<Sink>::mvd(Mv difference) {
  constexpr int kMaxPrefix = 15;
  constexpr int kEscapeBits = 17;
  const std::array<int, 2> parts{difference.x, difference.y};
  for (const int part : parts) sink_.put(ctx::kAbsMvdGreater0Flag, part != 0);
  for (const int part : parts) {
    if (part != 0) sink_.put(ctx::kAbsMvdGreater1Flag, std::abs(part) > 1);
  }
  for (const int part : parts) {
    if (std::abs(part) > 1) put_exp_golomb(sink_, std::abs(part) - 2, 1, kMaxPrefix, kEscapeBits);
    sink_.put_bypass(static_cast<uint32_t>(part < 0), static_cast<int>(part != 0));
  }
}

template <class Sink>
void SyntaxWriter<Sink>::residual(const CodingUnit& cu, const UnitResidual& residual, const ResidualOptions& options) {
  if (cu.mode != PredMode::Intra && !cu.syntax.is_merge()) sink_.put(ctx::kCuCodedFlag, cu.has_residual);
  if (!cu.has_residual) return;
  if (sbt_allowed(slice_, cu)) subblock_transform(cu);
  bool awaits_delta = options.qp_delta.has_value();
  for (int i = 0; i < static_cast<int>(residual.units.size()); ++i) {
    if (cu.sbt.used && cu.sbt.second_part != (i == 1)) continue;
    const TransformUnit& tu = residual.units[i];
    coded_flags(cu, residual.units, i);
    if (awaits_delta && carries_qp_delta(cu, tu)) {
      qp_delta(options.qp_delta.value_or(0));
      awaits_delta = false;
    }
    if (joint_chroma_allowed(slice_, cu, tu)) sink_.put(joint_chroma_context(tu), tu.joint_chroma);
    blocks(cu, tu, options.with_levels ? residual.levels : nullptr);
  }
  transform_indices(cu, residual);
}

template <class Sink>
void SyntaxWriter<Sink>::subblock_transform(const CodingUnit& cu) {
  const Sbt& sbt = cu.sbt;
  sink_.put(sbt_context(cu.area), sbt.used);
  if (!sbt.used) return;
  if (cu.area.longer_side() >= min_sbt_side(true)) sink_.put(ctx::kCuSbtQuadFlag, sbt.quarter);
  if (cu.area.shorter_side() >= min_sbt_side(sbt.quarter)) sink_.put(sbt_direction_context(cu.area), sbt.horizontal);
  sink_.put(ctx::kCuSbtPosFlag, sbt.second_part);
}

template <class Sink>
void SyntaxWriter<Sink>::coded_flags(const CodingUnit& cu, std::span<const TransformUnit> units, int index) {
  const TransformUnit& tu = units[index];
  if (carries_chroma(cu, tu, sps_.chroma_format())) {
    sink_.put(cb_coded_context(cu.intra.chroma_bdpcm), tu.coded[kCb]);
    sink_.put(cr_coded_context(cu.intra.chroma_bdpcm, tu.coded[kCb]), tu.coded[kCr]);
  }
  if (!cu.has_luma()) return;
  if (!uses_isp(cu)) {
    if (sends_luma_coded_flag(slice_, cu, tu)) {
      sink_.put(luma_coded_context(cu.intra.luma_bdpcm, false, false), tu.coded[kLuma]);
    }
    return;
  }
  const auto has_luma = [](const TransformUnit& part) { return part.coded[kLuma]; };
  if (index + 1 < isp_part_count(cu.area) || std::any_of(units.begin(), units.begin() + index, has_luma)) {
    sink_.put(luma_coded_context(false, true, index > 0 && has_luma(units[index - 1])), has_luma(tu));
  }
}

template <class Sink>
void SyntaxWriter<Sink>::qp_delta(int delta) {
  constexpr int kMaxPrefix = 5;
  const int magnitude = std::abs(delta);
  put_unary(sink_, std::min(magnitude, kMaxPrefix), kMaxPrefix,
            [](int bin) { return ctx::kCuQpDeltaAbs + std::min(bin, 1); });
  if (magnitude >= kMaxPrefix) put_exp_golomb(sink_, magnitude - kMaxPrefix, 0);
  if (delta != 0) sink_.put_bypass(static_cast<uint32_t>(delta < 0), 1);
}

// Without levels, only the transform-skip flags.
template <class Sink>
void SyntaxWriter<Sink>::blocks(const CodingUnit& cu, const TransformUnit& tu, const int16_t* levels) {
  for (int component = 0; component < kMaxComponents; ++component) {
    if (!sends_levels(tu, component)) continue;
    if (sends_transform_skip(slice_, cu, component, transform_block(cu, tu, sps_.chroma_format(), component).size())) {
      sink_.put(transform_skip_context(component), tu.transform_skip[component]);
    }
    if (levels != nullptr) residual_block(cu, tu, component, levels);
  }
}

template <class Sink>
void SyntaxWriter<Sink>::residual_block(const CodingUnit& cu, const TransformUnit& tu, int component,
                                        const int16_t* levels) {
  const Size size = transform_block(cu, tu, sps_.chroma_format(), component).size();
  ScannedLevels scanned(CodedArea(size, sbt_zero_out(slice_, cu, component, size)));
  scanned.load(kernels_, levels, tu.levels[component]);
  assert(scanned.coded != 0);
  if (tu.transform_skip[component]) return write_transform_skip_levels(sink_, scanned, cu.intra.bdpcm(component));
  write_levels(sink_, kernels_, scanned,
               {size, component != kLuma, slice_.header.dep_quant_used_flag, slice_.header.sign_data_hiding_used_flag});
}

template <class Sink>
void SyntaxWriter<Sink>::transform_indices(const CodingUnit& cu, const UnitResidual& residual) {
  const ResidualExtent extent = extent_of(slice_, cu, residual);
  if (sends_lfnst_index(slice_, cu, residual.units, extent)) {
    put_unary(sink_, cu.lfnst_idx, 2, [&](int bin) { return bin == 0 ? lfnst_context(cu.tree) : kSecondLfnstContext; });
  }
  if (sends_mts_index(slice_, cu, residual.units, extent)) put_unary(sink_, cu.mts_idx, 4, contexts_from(ctx::kMtsIdx));
}

template class SyntaxWriter<CabacEncoder>;
template class SyntaxWriter<ContextTrainer>;
template class SyntaxWriter<BinCounter>;

}  // namespace quintet
