#include "coding/inter/refinement.h"

#include "coding/inter/sample_weights.h"
#include "coding/slice.h"

namespace quintet {
namespace {

// Whether the picture lies halfway between two plain references that count equally.
bool is_mirrored(const Slice& slice, const Motion& motion) {
  if (!motion.is_bi() || motion.bcw_idx != 0) return false;
  if (slice.poc_distance(0, motion.ref_idx[0]) != -slice.poc_distance(1, motion.ref_idx[1])) return false;
  const auto is_plain = [&](int list, int ref_idx) {
    return !slice.references[list][ref_idx].long_term && !slice.scales[list][ref_idx].resampled &&
           !has_explicit_weights(slice, list, ref_idx);
  };
  return is_plain(0, motion.ref_idx[0]) && is_plain(1, motion.ref_idx[1]);
}

}  // namespace

RefinementTools refinement_tools(const Slice& slice, const CodingUnit& cu) {
  const InterKind kind = cu.syntax.kind;
  if (cu.mode != PredMode::Inter || cu.is_affine()) return {};
  if (kind != InterKind::Amvp && kind != InterKind::Merge && kind != InterKind::Mmvd) return {};
  if (cu.area.shorter_side() < 8 || cu.area.area() < 128 || !is_mirrored(slice, cu.inter.motion)) return {};
  const PictureHeader& header = *slice.picture_header;
  return {.dmvr = !header.dmvr_disabled_flag && kind == InterKind::Merge,
          .bdof = !header.bdof_disabled_flag && !(kind == InterKind::Amvp && cu.syntax.symmetric)};
}

}  // namespace quintet
