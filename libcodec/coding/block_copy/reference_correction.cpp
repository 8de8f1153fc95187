#include "coding/block_copy/reference_correction.h"

#include <cstdlib>

namespace quintet {
namespace {

Rect displaced(const Rect& block, Mv vector) {
  return {block.x + (vector.x >> kMvFractionBits), block.y + (vector.y >> kMvFractionBits), block.width, block.height};
}

Mv vector_to(const Rect& block, Point position) {
  return Mv{position.x - block.x, position.y - block.y} * (1 << kMvFractionBits);
}

// The publication clamps the block to one of two rectangles. Other areas are unions of more of them, and the first that
// moves the block least is taken.
class NearestClamp {
 public:
  NearestClamp(const Rect& block, Mv vector) : block_(block), wanted_(displaced(block, vector)) {}

  void offer(const Rect& bounds) {
    const Point position = clamp_into(bounds, wanted_);
    const int move = std::abs(position.x - wanted_.x) + std::abs(position.y - wanted_.y);
    if (nearest_ && move >= least_move_) return;
    nearest_ = vector_to(block_, position);
    least_move_ = move;
  }

  std::optional<Mv> vector() const { return nearest_; }

 private:
  Rect block_;
  Rect wanted_;
  std::optional<Mv> nearest_;
  int least_move_ = 0;
};

// The area of a quarter as a box with up to two corners cut out. Columns count from the CTU's left edge.
struct NotchedBox {
  int left;
  int right;
  std::optional<int> upper_notch_end;
  std::optional<int> lower_notch_start;
};

constexpr std::array<NotchedBox, 4> kNotchedBoxes{
    {{-128, 0, -64, {}}, {-128, 64, 0, 0}, {-64, 128, 0, 0}, {0, 128, {}, 64}}};

// Method 2: out of each notch by the shorter way, and then into the box. The result may still be illegal.
Point out_of_notches(const UnitArea& area, Rect block) {
  const NotchedBox& box = kNotchedBoxes[area.quarter()];
  const Point ctu = area.ctu();
  const int middle = ctu.y + UnitArea::kQuarter;
  const auto leave = [&](int across, int down, int direction) {
    if (across <= 0 || down <= 0) return;
    (across < down ? block.x : block.y) += direction * std::min(across, down);
  };
  if (box.upper_notch_end) leave(ctu.x + *box.upper_notch_end - block.x, middle - block.y, 1);
  if (box.lower_notch_start) leave(block.right() - ctu.x - *box.lower_notch_start, block.bottom() - middle, -1);
  return clamp_into({ctu.x + box.left, ctu.y, box.right - box.left, 2 * UnitArea::kQuarter}, block);
}

}  // namespace

std::optional<Mv> corrected_block_vector(const ReferenceArea& area, Mv vector) {
  if (area.is_legal(vector)) return vector;
  NearestClamp nearest(area.block(), vector);
  for (const Rect& bounds : area.rectangles()) nearest.offer(bounds);
  return nearest.vector();
}

std::optional<Mv> corrected_block_vector(const PictureArea& area, Mv vector) {
  if (area.allows(displaced(area.block(), vector).origin())) return vector;
  NearestClamp nearest(area.block(), vector);
  area.for_each_rectangle([&](const Rect& bounds) { nearest.offer(bounds); });
  return nearest.vector();
}

std::optional<Mv> corrected_block_vector(const UnitArea& area, CorrectionMethod method, Mv vector) {
  const Rect& block = area.block();
  Rect wanted = displaced(block, vector);
  if (area.allows(wanted.origin())) return vector;
  if (area.quarter() >= 0 && method == CorrectionMethod::Notch) {
    const Point moved = out_of_notches(area, wanted);
    if (area.allows(moved)) return vector_to(block, moved);
    wanted = {moved.x, moved.y, block.width, block.height};
  }
  for (const Rect& bounds : {area.b(), area.a()}) {
    if (bounds.width >= block.width && bounds.height >= block.height) {
      return vector_to(block, clamp_into(bounds, wanted));
    }
  }
  return std::nullopt;
}

}  // namespace quintet
