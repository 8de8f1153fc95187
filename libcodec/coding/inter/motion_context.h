// All that the candidate lists of one coding unit are made from. The lists only read it.
#pragma once

#include <array>

#include "coding/block_maps.h"
#include "coding/inter/history.h"
#include "coding/inter/motion_field.h"
#include "coding/slice.h"

namespace quintet {

// Of earlier units, only the last row and column of cells is read.
struct MotionContext {
  const Slice& slice;
  const BlockMaps& blocks;
  const MotionField& field;
  const MotionHistory& history;
  Rect area;
  Neighbourhood neighbours;
};

}  // namespace quintet
