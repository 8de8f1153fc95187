#include "coding/inter/history.h"

#include <algorithm>

#include "coding/slice.h"

namespace quintet {
namespace {

// Makes `entry` the newest. It takes the place of its equal, or else of the oldest in a full table.
template <class T, size_t kCapacity, class Equal>
void remember(FixedVector<T, kCapacity>& table, int length, const T& entry, Equal is_equal) {
  const T* equal = std::find_if(table.begin(), table.end(), is_equal);
  if (equal != table.end()) {
    table.erase(static_cast<int>(equal - table.begin()));
  } else if (table.size() == length) {
    table.erase(0);
  }
  table.push_back(entry);
}

bool ends_merge_region(const Rect& area, int log2_region) {
  return area.right() >> log2_region > area.x >> log2_region && area.bottom() >> log2_region > area.y >> log2_region;
}

}  // namespace

void MotionHistory::update(const Slice& slice, const CodingUnit& cu) {
  const Sps& sps = *slice.sps;
  if (sps.ibc_enabled_flag && cu.has_luma()) outline.add(cu.area, sps.log2_ctu_size());
  const Motion& motion = cu.inter.motion;
  if (cu.mode == PredMode::Inter) {
    if (cu.has_subblock_motion() || cu.syntax.kind == InterKind::Gpm) return;
    if (!ends_merge_region(cu.area, sps.log2_parallel_merge_level())) return;
    remember(inter, kHistoryLength, motion, [&](const Motion& entry) { return entry.moves_like(motion); });
  } else if (cu.mode == PredMode::BlockCopy) {
    const bool published = sps.extensions.corrects_block_vectors();
    if (!published && cu.area.area() <= 16) return;
    remember(block_copy, published ? kPublishedHistoryLength : kHistoryLength, motion.mv[0],
             [&](Mv entry) { return entry == motion.mv[0]; });
  }
}

}  // namespace quintet
