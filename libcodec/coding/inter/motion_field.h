// The motion of the current picture, as neighbours and the deblocking filter see it: before decoder-side refinement.
#pragma once

#include <array>

#include "base/plane.h"
#include "coding/coding_unit.h"

namespace quintet {

struct Slice;

// An affine coding unit, for those who inherit its model.
struct AffineBlock {
  Rect area;
  MotionModel model = MotionModel::Translation;
  std::array<ControlPoints, 2> control_points{};
};

// The way from a cell to its unit's origin, in cells. Valid in the last row and column of units with subblock motion.
struct OriginOffset {
  uint8_t x = 0;
  uint8_t y = 0;
};

struct MotionField {
  // Valid where BlockMaps::luma says inter, or block copy, whose vector is mv[0].
  Grid<Motion, 2> cells;
  Grid<OriginOffset, 2> origins;
  // At the cell of each origin of a unit with subblock motion. Such units are at least 8x8, so no two share one.
  Grid<AffineBlock, 3> affine_blocks;

  void resize(Size picture) {
    cells.resize(picture);
    origins.resize(picture);
    affine_blocks.resize(picture);
  }

  // Stores the motion of an inter or block copy unit, and ignores other units.
  void store(const Slice& slice, const CodingUnit& cu);
  // Stores only the last row and column, which is all that candidate lists read.
  void store_far_edges(const Slice& slice, const CodingUnit& cu);
};

}  // namespace quintet
