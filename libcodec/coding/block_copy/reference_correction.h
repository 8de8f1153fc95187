// Reference position correction (WO2020/256102): a block vector that points outside the reference area is moved into
// it. In the extended format that is part of decoding. In H.266 the encoder turns illegal candidates into legal ones
// with it, and the decoder survives faulty streams.
#pragma once

#include <optional>

#include "coding/block_copy/picture_area.h"
#include "coding/block_copy/reference_area.h"
#include "coding/block_copy/unit_area.h"

namespace quintet {

// The nearest position at which a block lies inside `bounds`, which must be large enough.
constexpr Point clamp_into(const Rect& bounds, const Rect& block) {
  return {clip3(bounds.x, bounds.right() - block.width, block.x),
          clip3(bounds.y, bounds.bottom() - block.height, block.y)};
}

// Each gives a legal vector as it is, and nothing if the area has no room for the block.

// The nearest legal vector.
std::optional<Mv> corrected_block_vector(const ReferenceArea& area, Mv vector);
std::optional<Mv> corrected_block_vector(const PictureArea& area, Mv vector);
// The publication's method 1 where units are whole CTUs, and otherwise the safe form of the one that is named.
std::optional<Mv> corrected_block_vector(const UnitArea& area, CorrectionMethod method, Mv vector);

}  // namespace quintet
