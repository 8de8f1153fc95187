#include "coding/inter/motion_derivation.h"

#include <algorithm>

#include "coding/block_copy/block_copy.h"
#include "coding/inter/amvp.h"
#include "coding/inter/merge.h"
#include "coding/inter/subblock_merge.h"
#include "coding/inter/vector_arithmetic.h"

namespace quintet {
namespace {

constexpr int kHalfSampleShift = 3;

void derive_translation(const MotionContext& context, const InterSyntax& syntax, Motion& motion) {
  if (syntax.symmetric) motion.ref_idx = context.slice.symmetric_ref_idx;
  motion.alt_half_pel = syntax.amvr_shift == kHalfSampleShift;
  motion.mv = {};
  for (int list = 0; list < 2; ++list) {
    if (!motion.uses(list)) continue;
    const int index = syntax.mvp_index[list];
    const Mv predictor = amvp_candidates(context, list, motion.ref_idx[list], syntax.amvr_shift, index + 1)[index];
    const Mv difference = syntax.symmetric && list == 1 ? -syntax.mvd[0][0] : syntax.mvd[list][0];
    motion.mv[list] = add_difference(predictor, difference, syntax.amvr_shift);
  }
}

void derive_control_points(const MotionContext& context, const InterSyntax& syntax, InterMotion& inter) {
  inter.motion.alt_half_pel = false;
  inter.motion.mv = {};
  inter.control_points = {};
  for (int list = 0; list < 2; ++list) {
    if (!inter.motion.uses(list)) continue;
    const ControlPoints predictor = affine_amvp_candidates(context, list, inter.motion.ref_idx[list], inter.model,
                                                           syntax.amvr_shift)[syntax.mvp_index[list]];
    const ControlPoints& sent = syntax.mvd[list];
    for (int i = 0; i < control_point_count(inter.model); ++i) {
      inter.control_points[list][i] =
          add_difference(predictor[i], i == 0 ? sent[0] : sent[0] + sent[i], syntax.amvr_shift);
    }
  }
}

void derive_merged(const MotionContext& context, const InterSyntax& syntax, InterMotion& inter) {
  inter.model = MotionModel::Translation;
  if (syntax.kind == InterKind::Gpm) {
    const MergeList list = merge_candidates(context, std::max(syntax.merge_index, syntax.second_merge_index) + 1);
    inter.motion = gpm_candidate(list, syntax.merge_index);
    inter.second = gpm_candidate(list, syntax.second_merge_index);
    return;
  }
  Motion motion = merge_candidates(context, syntax.merge_index + 1).back();
  if (syntax.kind == InterKind::Mmvd) {
    motion = mmvd_motion(context.slice, motion, syntax.mmvd_distance, syntax.mmvd_direction);
  }
  inter.motion = restricted_to_size(motion, context.area.size());
}

bool derive_block_vector(const MotionContext& context, const InterSyntax& syntax, InterMotion& inter) {
  const Mv sent =
      syntax.is_merge()
          ? block_vector_candidates(context)[syntax.merge_index]
          : add_difference(round_to_precision(block_vector_predictors(context)[syntax.mvp_index[0]], syntax.amvr_shift),
                           syntax.mvd[0][0], syntax.amvr_shift);
  const std::optional<Mv> corrected = CopyArea(context).corrected(sent);
  inter = {};
  inter.motion.set(0, 0, corrected.value_or(Mv{}));
  return corrected == sent;
}

}  // namespace

bool derive_motion(const MotionContext& context, CodingUnit& cu) {
  if (cu.mode == PredMode::BlockCopy) return derive_block_vector(context, cu.syntax, cu.inter);
  if (cu.syntax.kind == InterKind::SubblockMerge) {
    cu.inter = subblock_merge_candidates(context, cu.syntax.merge_index + 1).back();
  } else if (cu.syntax.is_merge()) {
    derive_merged(context, cu.syntax, cu.inter);
  } else if (cu.is_affine()) {
    derive_control_points(context, cu.syntax, cu.inter);
  } else {
    derive_translation(context, cu.syntax, cu.inter.motion);
  }
  return true;
}

}  // namespace quintet
