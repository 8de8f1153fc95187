// The positions around a coding unit that candidate lists look at, and the motion found there.
#pragma once

#include <array>

#include "coding/inter/motion_context.h"

namespace quintet {

// With the standard's names:
//
//   b2 b3 . . b1 b0
//   a2
//   .
//   a1
//   a0
struct NeighbourPositions {
  Point a0, a1, a2, b0, b1, b2, b3;

  explicit constexpr NeighbourPositions(const Rect& area)
      : a0{area.x - 1, area.bottom()},
        a1{area.x - 1, area.bottom() - 1},
        a2{area.x - 1, area.y},
        b0{area.right(), area.y - 1},
        b1{area.right() - 1, area.y - 1},
        b2{area.x - 1, area.y - 1},
        b3{area.x, area.y - 1} {}

  // The groups that give one candidate each, in the order in which they are tried.
  constexpr std::array<Point, 2> left() const { return {a0, a1}; }
  constexpr std::array<Point, 3> above() const { return {b0, b1, b2}; }
  constexpr std::array<Point, 3> top_left_corner() const { return {b2, b3, a2}; }
  constexpr std::array<Point, 2> top_right_corner() const { return {b1, b0}; }
  constexpr std::array<Point, 2> bottom_left_corner() const { return {a1, a0}; }
};

// Null unless the position is available and coded in that mode.
inline const Motion* neighbour_motion(const MotionContext& context, Point p, PredMode mode = PredMode::Inter) {
  if (!context.neighbours.is_available(context.area, p) || context.blocks.luma.at(p).mode != mode) return nullptr;
  return &context.field.cells.at(p);
}

// Merge lists also leave out the unit's own merge estimation region.
inline const Motion* merge_neighbour_motion(const MotionContext& context, Point p) {
  const int differing_bits = (p.x ^ context.area.x) | (p.y ^ context.area.y);
  return differing_bits >> context.slice.sps->log2_parallel_merge_level() == 0 ? nullptr : neighbour_motion(context, p);
}

// The affine unit that covers an inter position, or null.
inline const AffineBlock* affine_block_at(const MotionContext& context, Point p) {
  if (!context.blocks.luma.at(p).subblock_motion) return nullptr;
  const OriginOffset offset = context.field.origins.at(p);
  const AffineBlock& block = context.field.affine_blocks.at(p.x / 4 * 4 - 4 * offset.x, p.y / 4 * 4 - 4 * offset.y);
  return block.model == MotionModel::Translation ? nullptr : &block;
}

}  // namespace quintet
