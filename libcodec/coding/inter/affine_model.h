// The motion that the control points of an affine block describe (clause 8.5.5.9).
#pragma once

#include "coding/inter/motion_context.h"
#include "coding/inter/vector_arithmetic.h"
#include "dsp/interpolation.h"

namespace quintet {

// The vector at each luma position, counted from the block's top-left corner. All terms have 7 more fractional bits.
struct AffineField {
  Mv origin;
  Mv step_x;
  Mv step_y;

  static constexpr AffineField of(const ControlPoints& points, MotionModel model, Size size) {
    const Mv step_x = (points[1] - points[0]) * (kMaxCtuSize >> floor_log2(size.width));
    const Mv step_y = model == MotionModel::Affine6 ? (points[2] - points[0]) * (kMaxCtuSize >> floor_log2(size.height))
                                                    : Mv{-step_x.y, step_x.x};
    return {points[0] * 128, step_x, step_y};
  }

  constexpr Mv at(int x, int y) const { return saturated(round_towards_zero(origin + step_x * x + step_y * y, 7)); }
  // Of the 4x4 subblock in a column and row.
  constexpr Mv of_subblock(int column, int row) const { return at(4 * column + 2, 4 * row + 2); }
  constexpr bool is_uniform() const { return step_x.is_zero() && step_y.is_zero(); }
};

// The field that the subblocks of a unit follow in one list. It is uniform if they would read too wide an area.
AffineField subblock_field(const InterMotion& inter, int list, Size size);

ProfPattern prof_pattern(const AffineField& field);

// The three control points that the unit takes from one list of an affine neighbour (clause 8.5.5.5).
ControlPoints inherited_control_points(const MotionContext& context, const AffineBlock& neighbour, int list);

}  // namespace quintet
