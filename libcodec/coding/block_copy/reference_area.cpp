#include "coding/block_copy/reference_area.h"

#include <algorithm>

namespace quintet {
namespace {

// IbcBufWidthY.
constexpr int buffer_width(int log2_ctu_size) {
  return (256 * 128) >> log2_ctu_size;
}

}  // namespace

void CodedOutline::add(const Rect& area, int log2_ctu_size) {
  const int mask = (1 << log2_ctu_size) - 1;
  if (ctu_left != (area.x & ~mask)) {
    ctu_left = area.x & ~mask;
    depths = {};
  }
  std::fill_n(depths.begin() + (area.x & mask) / 4, area.width / 4,
              static_cast<uint8_t>((area.y & mask) + area.height));
}

Point reference_position(const Rect& block, Mv vector, int log2_ctu_size) {
  const int mask = (1 << log2_ctu_size) - 1;
  const int last_column = block.x | mask;
  const int x = block.x + (vector.x >> kMvFractionBits);
  const int y = block.y + (vector.y >> kMvFractionBits);
  return {last_column - ((last_column - x) & (buffer_width(log2_ctu_size) - 1)), (block.y & ~mask) + (y & mask)};
}

ReferenceArea::ReferenceArea(const CodedOutline& outline, const Rect& block, int log2_ctu_size, Size picture)
    : block_(block), log2_ctu_size_(log2_ctu_size) {
  const int size = 1 << log2_ctu_size;
  ctu_ = Rect{block.x & -size, block.y & -size, size, size}.clipped_to(picture);
  if (outline.ctu_left == ctu_.x) depths_ = outline.depths;
  // Half the buffer is valid, the current CTU included.
  upper_left_ = lower_left_ = ctu_.x + size - buffer_width(log2_ctu_size) / 2;
  if (size > kQuadrant) {
    // A quadrant of the left CTU stays until the same quadrant of this one is started.
    const bool in_right_half = block.x - ctu_.x >= kQuadrant;
    const bool in_lower_half = block.y - ctu_.y >= kQuadrant;
    if (!in_right_half && depths_[kQuadrant / 4] == 0) upper_left_ -= kQuadrant;
    if (!in_right_half || !in_lower_half) lower_left_ -= kQuadrant;
    if (!in_lower_half && depths_[0] <= kQuadrant) lower_left_ -= kQuadrant;
  }
  upper_left_ = std::max(upper_left_, outline.row_left);
  lower_left_ = std::max(lower_left_, outline.row_left);
}

ReferenceArea::Rectangles ReferenceArea::rectangles() const {
  Rectangles found;
  const auto add = [&](int left, int top, Point end) {
    const Rect candidate{left, ctu_.y + top, end.x - left, end.y - top};
    if (candidate.width >= block_.width && candidate.height >= block_.height) found.push_back(candidate);
  };
  // Each step of the staircase is the bottom-right corner of rectangles.
  int depth = ctu_.height;
  for (int column = 0; column <= ctu_.width / 4; ++column) {
    const int next_depth = column < ctu_.width / 4 ? depths_[column] : 0;
    if (next_depth == depth) continue;
    const Point end{ctu_.x + 4 * column, depth};
    add(upper_left_, 0, end);
    if (lower_left_ != upper_left_) add(lower_left_, kQuadrant, end);
    depth = next_depth;
  }
  return found;
}

}  // namespace quintet
