#include "coding/inter/affine_model.h"

#include <cstdlib>

namespace quintet {
namespace {

// fallbackModeTriggered.
bool reads_too_much(const AffineField& field, bool bi) {
  const Mv across = field.step_x * 4 + Mv{4 << 11, 0};
  const Mv down = field.step_y * 4 + Mv{0, 4 << 11};
  const auto extent = [](int a, int b = 0) { return ((std::abs(a) + std::abs(b)) >> 11) + 9; };
  if (bi) return extent(across.x, down.x) * extent(across.y, down.y) > 225;
  return extent(across.x) * extent(across.y) > 165 || extent(down.x) * extent(down.y) > 165;
}

}  // namespace

AffineField subblock_field(const InterMotion& inter, int list, Size size) {
  const AffineField field = AffineField::of(inter.control_points[list], inter.model, size);
  if (!reads_too_much(field, inter.motion.is_bi())) return field;
  return {field.at(size.width / 2, size.height / 2) * 128, {}, {}};
}

ProfPattern prof_pattern(const AffineField& field) {
  const auto limited = [](int value) { return static_cast<int16_t>(clip3(-31, 31, round_towards_zero(value, 8))); };
  ProfPattern pattern;
  for (int i = 0; i < 16; ++i) {
    const Mv difference = field.step_x * (4 * (i & 3) - 6) + field.step_y * (4 * (i >> 2) - 6);
    pattern.x[i] = limited(difference.x);
    pattern.y[i] = limited(difference.y);
  }
  return pattern;
}

ControlPoints inherited_control_points(const MotionContext& context, const AffineBlock& neighbour, int list) {
  const Rect& area = context.area;
  const Rect& other = neighbour.area;
  const auto extend = [&](const AffineField& field, int y) -> ControlPoints {
    const int x = area.x - other.x;
    return {field.at(x, y), field.at(x + area.width, y), field.at(x, y + area.height)};
  };
  if (other.bottom() != area.y || (area.y & (context.slice.sps->ctu_size() - 1)) != 0) {
    return extend(AffineField::of(neighbour.control_points[list], neighbour.model, other.size()), area.y - other.y);
  }
  // Of the CTU row above, only the vectors of its last subblocks count.
  const ControlPoints bottom_edge{context.field.cells.at(other.x, area.y - 1).mv[list],
                                  context.field.cells.at(other.right() - 1, area.y - 1).mv[list]};
  return extend(AffineField::of(bottom_edge, MotionModel::Affine4, other.size()), 0);
}

}  // namespace quintet
