// The reference area of WO2020/256102: a fixed number of units coded just before the one that holds the block. A unit
// is a CTU, or a quarter of a CTU of 128. With # for the area and C for the block's quarter, beside the left CTU:
//
//   . # C .     . . # C     . . # #     . . # #
//   # # . .     # # . .     . # C .     . . # C
#pragma once

#include "bitstream/extensions.h"
#include "coding/block_copy/reference_area.h"

namespace quintet {

class UnitArea {
 public:
  static constexpr int kQuarter = 64;

  UnitArea(const CodedOutline& outline, const Rect& block, int log2_ctu_size, Size picture);

  const Rect& block() const { return block_; }
  Point ctu() const { return ctu_; }
  // The block's quarter in Z order, or -1 where units are whole CTUs.
  int quarter() const { return quarter_; }

  // The area is the union of these two, less what lies outside the tile or the picture or is not coded yet. Of whole
  // CTUs, they are the same. Either may be too small for the block.
  const Rect& a() const { return a_; }
  const Rect& b() const { return b_; }

  bool holds(const Rect& bounds, Point origin) const {
    return origin.x >= bounds.x && origin.y >= bounds.y && origin.x + block_.width <= bounds.right() &&
           origin.y + block_.height <= bounds.bottom();
  }
  bool allows(Point origin) const { return holds(a_, origin) || holds(b_, origin); }

 private:
  Rect block_;
  Point ctu_;
  int quarter_ = -1;
  Rect a_;
  Rect b_;
};

}  // namespace quintet
