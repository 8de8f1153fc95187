// Blends a picture with its neighbours along the motion. What differs from picture to picture is of no use to those
// that predict from this one, so it is not worth the bits of a finely quantised picture.
#pragma once

#include <span>

#include "encoder/gop_structure.h"
#include "encoder/lookahead/motion_analysis.h"

namespace quintet {

inline constexpr int kMaxFilterNeighbours = 16;

// How many pictures on each side are blended, at a lookahead effort.
int filter_reach(int effort);

// The strength for a picture at that place; 0 if filtering it would not pay.
float filter_strength(const PicturePlace& place, int effort);

struct FilterNeighbour {
  Frame frame;
  MotionMap motion;
  int distance = 0;  // In pictures, either way.
};

// Filters the luma rows first_row..end_row - 1, which are whole rows of blocks, and their chroma. The target needs a
// margin. `qp` tells which differences are too small to be coded in the neighbours.
void filter_temporally(const Frame& target, const Frame& picture, std::span<const FilterNeighbour> neighbours,
                       int first_row, int end_row, float qp, float strength, CpuLevel cpu);

}  // namespace quintet
