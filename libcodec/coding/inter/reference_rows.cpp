#include "coding/inter/reference_rows.h"

#include <algorithm>

#include "coding/inter/affine_model.h"
#include "coding/inter/reference_samples.h"
#include "coding/inter/subblock_motion.h"

namespace quintet {
namespace {

// The filters read four luma or two chroma rows past a block. DMVR and optical flow stay within those.
constexpr int kFilterRows = kLumaTaps / 2;
// With resampling, the rounding of positions and the siting of chroma add less than as many again.
constexpr int kResamplingRows = 3 * kFilterRows;

// For a block that ends at row `bottom`.
void add_block(ReferenceRows& rows, const Slice& slice, int list, int ref_idx, int bottom, int mv_y) {
  const DecodedPicture& reference = *slice.references[list][ref_idx].picture;
  const ReferenceScale& scale = slice.scales[list][ref_idx];
  int64_t end = bottom + (mv_y >> kMvFractionBits);
  if (scale.resampled) {
    end = (((end + 1 - slice.scaling_window.y) * scale.y) >> 14) + reference.scaling_window.y + kResamplingRows;
  } else {
    end += kFilterRows;
  }
  const Rect bounds = reference_bounds(slice, reference);
  int& needed = rows[list][ref_idx];
  needed = std::max(needed, static_cast<int>(clip3<int64_t>(bounds.y + 2, bounds.bottom(), end)));
}

void add_motion(ReferenceRows& rows, const Slice& slice, const Motion& motion, int bottom) {
  for (int list = 0; list < 2; ++list) {
    if (motion.uses(list)) add_block(rows, slice, list, motion.ref_idx[list], bottom, motion.mv[list].y);
  }
}

// Vectors that point at least as far down as those of all subblocks.
Motion lowest_affine_motion(const CodingUnit& cu) {
  Motion lowest = cu.inter.motion;
  for (int list = 0; list < 2; ++list) {
    if (!lowest.uses(list)) continue;
    const AffineField field = subblock_field(cu.inter, list, cu.area.size());
    lowest.mv[list] = field.at(field.step_x.y > 0 ? cu.area.width : 0, field.step_y.y > 0 ? cu.area.height : 0);
  }
  return lowest;
}

Motion lowest_subblock_motion(const Slice& slice, const CodingUnit& cu) {
  const SubblockMotion subblocks(slice, cu);
  Motion lowest;
  for (int row = 0; row < cu.area.height / SubblockMotion::kSide; ++row) {
    for (int column = 0; column < cu.area.width / SubblockMotion::kSide; ++column) {
      const Motion& motion = subblocks.at(column, row);
      for (int list = 0; list < 2; ++list) {
        if (motion.uses(list) && (!lowest.uses(list) || motion.mv[list].y > lowest.mv[list].y)) {
          lowest.set(list, 0, motion.mv[list]);
        }
      }
    }
  }
  return lowest;
}

}  // namespace

void add_reference_rows(ReferenceRows& rows, const Slice& slice, const CodingUnit& cu) {
  if (cu.mode != PredMode::Inter) return;
  const int bottom = cu.area.bottom();
  if (cu.is_affine()) return add_motion(rows, slice, lowest_affine_motion(cu), bottom);
  if (cu.has_subblock_motion()) return add_motion(rows, slice, lowest_subblock_motion(slice, cu), bottom);
  add_motion(rows, slice, cu.inter.motion, bottom);
  if (cu.syntax.kind == InterKind::Gpm) add_motion(rows, slice, cu.inter.second, bottom);
}

}  // namespace quintet
