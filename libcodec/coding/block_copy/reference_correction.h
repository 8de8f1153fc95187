// Reference position correction (WO2020/256102): a block vector that points outside the reference area is moved into
// it. The encoder turns illegal candidates into legal ones with it, and the decoder survives faulty streams.
#pragma once

#include <optional>

#include "coding/block_copy/reference_area.h"

namespace quintet {

// The nearest position at which a block lies inside `bounds`, which must be large enough.
constexpr Point clamp_into(const Rect& bounds, const Rect& block) {
  return {clip3(bounds.x, bounds.right() - block.width, block.x),
          clip3(bounds.y, bounds.bottom() - block.height, block.y)};
}

// A legal vector as it is, and otherwise the nearest legal one. Nothing if the area has no room for the block.
std::optional<Mv> corrected_block_vector(const ReferenceArea& area, Mv vector);

}  // namespace quintet
