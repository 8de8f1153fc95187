// Availability of neighbouring positions (clause 6.4.4), from geometry alone.
//
// Every split is decoded left to right and top to bottom, so what is available beside a block is one run of the row
// above and one run of the column to the left, and a part's runs follow from those of the whole. Nothing has to be
// marked as decoded, which lets the encoder try splits in any order and the decoder work long after parsing.
#pragma once

#include "base/geometry.h"

namespace quintet {

// All in luma samples.
struct Neighbourhood {
  int above_end = 0;  // The row above is available from the block's left edge up to this column, exclusive. 0: none.
  int left_end = 0;   // The column to the left is available from the block's top edge down to this row. 0: none.

  constexpr bool has_above() const { return above_end > 0; }
  constexpr bool has_left() const { return left_end > 0; }

  // For a position in the row above `block` or the column to its left, the corner included.
  constexpr bool is_available(const Rect& block, Point p) const {
    if (p.x >= block.x) return p.x < above_end;
    return p.y >= block.y ? p.y < left_end : has_above() && has_left();
  }

  // The neighbourhood of a part that one cut, or several parallel ones, make of `whole`.
  constexpr Neighbourhood of_part(const Rect& whole, const Rect& part, Size picture) const {
    const Rect visible = whole.clipped_to(picture);
    return {part.y == whole.y ? above_end : visible.right(), part.x == whole.x ? left_end : visible.bottom()};
  }

  // A quad split is a horizontal cut followed by vertical ones.
  constexpr Neighbourhood of_quarter(const Rect& whole, const Rect& quarter, Size picture) const {
    const Rect half{whole.x, quarter.y, whole.width, quarter.height};
    return of_part(whole, half, picture).of_part(half, quarter, picture);
  }
};

}  // namespace quintet
