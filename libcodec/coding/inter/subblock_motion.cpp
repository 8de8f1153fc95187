#include "coding/inter/subblock_motion.h"

#include "coding/inter/planar_motion.h"
#include "coding/inter/temporal_motion.h"

namespace quintet {

SubblockMotion::SubblockMotion(const Slice& slice, const CodingUnit& cu) {
  if (cu.inter.planar) {
    const MotionHistory unused;
    derive_planar_subblocks({slice, *slice.blocks, *slice.motion, unused, cu.area, cu.neighbours}, cu.inter, *this);
  } else {
    derive_temporal_subblocks(slice, cu.area, cu.inter, *this);
  }
}

}  // namespace quintet
