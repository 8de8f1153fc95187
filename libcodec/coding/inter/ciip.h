// Combined inter and intra prediction (clause 8.5.6.7).
#pragma once

#include "coding/block_maps.h"

namespace quintet {

// The weight of the planar prediction in quarters, for WeightingKernels::mix.
inline int ciip_intra_weight(const BlockMaps& blocks, const Rect& area, const Neighbourhood& neighbours) {
  const bool left = neighbours.has_left() && blocks.luma.at(area.x - 1, area.bottom() - 1).mode == PredMode::Intra;
  const bool above = neighbours.has_above() && blocks.luma.at(area.right() - 1, area.y - 1).mode == PredMode::Intra;
  return 1 + static_cast<int>(left) + static_cast<int>(above);
}

// Chroma blocks of width 2 keep their inter prediction.
constexpr bool ciip_blends(Size block) {
  return block.width >= 4;
}

}  // namespace quintet
