// The widest reference area: all of the slice and tile that wavefront order has finished. Each row of CTUs is one CTU
// further than the row below it:
//
//   # # # # # .
//   # # # # . .
//   # # C . . .
#pragma once

#include <algorithm>

#include "coding/block_copy/reference_area.h"

namespace quintet {

class PictureArea {
 public:
  PictureArea(const CodedOutline& outline, const Rect& block, int log2_ctu_size, Size picture)
      : block_(block),
        log2_ctu_size_(log2_ctu_size),
        first_{outline.row_left, outline.top},
        right_(std::min(outline.right, picture.width)) {
    const int size = 1 << log2_ctu_size;
    ctu_ = Rect{block.x & -size, block.y & -size, size, size}.clipped_to(picture);
    if (outline.ctu_left == ctu_.x) depths_ = outline.depths;
  }

  const Rect& block() const { return block_; }

  bool allows(Point origin) const {
    const int last_column = origin.x + block_.width - 1;
    return origin.x >= first_.x && origin.y >= first_.y && last_column < right_ &&
           origin.y + block_.height <= bottom_at(last_column);
  }

  // Visits, from the narrowest, rectangles that hold the block. Each allowed position lies wholly in one of them.
  template <class Visit>
  void for_each_rectangle(Visit visit) const {
    for (int end = ctu_.x; end <= right_;) {
      const int bottom = bottom_at(end - 1);
      if (bottom - first_.y < block_.height) return;
      const bool is_step = end == right_ || bottom_at(end) < bottom;
      if (is_step && end - first_.x >= block_.width) visit(Rect{first_.x, first_.y, end - first_.x, bottom - first_.y});
      if (end == right_) return;
      end = std::min(right_, end + (end < ctu_.right() ? 4 : 1 << log2_ctu_size_));
    }
  }

 private:
  // The first row of a column that is not finished.
  int bottom_at(int x) const {
    if (x < ctu_.x) return ctu_.bottom();
    const int ctus_ahead = (x - ctu_.x) >> log2_ctu_size_;
    return ctus_ahead == 0 ? ctu_.y + depths_[(x - ctu_.x) >> 2] : ctu_.y - ((ctus_ahead - 1) << log2_ctu_size_);
  }

  Rect block_;
  Rect ctu_;  // Cut off at the picture's edges.
  int log2_ctu_size_;
  Point first_;
  int right_;
  std::array<uint8_t, CodedOutline::kColumns> depths_{};
};

}  // namespace quintet
