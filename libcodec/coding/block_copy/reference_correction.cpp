#include "coding/block_copy/reference_correction.h"

#include <cstdlib>

namespace quintet {

// The publication clamps the block to one of two rectangles. The standard's area is a union of more of them, and the
// one that moves the block least is taken.
std::optional<Mv> corrected_block_vector(const ReferenceArea& area, Mv vector) {
  if (area.is_legal(vector)) return vector;
  const Rect& block = area.block();
  const Rect wanted{block.x + (vector.x >> kMvFractionBits), block.y + (vector.y >> kMvFractionBits), block.width,
                    block.height};
  std::optional<Mv> nearest;
  int least_move = 0;
  for (const Rect& bounds : area.rectangles()) {
    const Point position = clamp_into(bounds, wanted);
    const int move = std::abs(position.x - wanted.x) + std::abs(position.y - wanted.y);
    if (nearest && move >= least_move) continue;
    nearest = Mv{position.x - block.x, position.y - block.y} * (1 << kMvFractionBits);
    least_move = move;
  }
  return nearest;
}

}  // namespace quintet
