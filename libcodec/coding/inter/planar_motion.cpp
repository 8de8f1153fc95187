#include "coding/inter/planar_motion.h"

#include "coding/inter/spatial_neighbours.h"
#include "coding/inter/temporal_motion.h"
#include "coding/inter/vector_arithmetic.h"

namespace quintet {
namespace {

constexpr int kSide = SubblockMotion::kSide;

// A neighbour's vector in a list, scaled to the list's first reference.
std::optional<Mv> vector_at(const MotionContext& context, Point p, int list) {
  const Motion* motion = merge_neighbour_motion(context, p);
  if (motion == nullptr || !motion->uses(list)) return std::nullopt;
  const Slice& slice = context.slice;
  const int index = motion->ref_idx[list];  // NOLINT(bugprone-signed-char-misuse): a number
  if (index == 0) return motion->mv[list];
  if (slice.references[list][index].long_term || slice.references[list][0].long_term) return std::nullopt;
  return scaled(motion->mv[list], slice.poc_distance(list, index), slice.poc_distance(list, 0));
}

enum class Side : uint8_t { Left, Above };

int subblocks_along(const Rect& area, Side side) {
  return (side == Side::Left ? area.height : area.width) / kSide;
}

// Beside the middle of a subblock. The index after the last is the corner beyond the unit.
Point edge_position(const Rect& area, Side side, int index) {
  const int along = index * kSide + (index < subblocks_along(area, side) ? kSide / 2 : 0);
  return side == Side::Left ? Point{area.x - 1, area.y + along} : Point{area.x + along, area.y - 1};
}

std::optional<Mv> first_vector(const MotionContext& context, Side side, int list) {
  for (int i = 0; i < subblocks_along(context.area, side); ++i) {
    if (const auto mv = vector_at(context, edge_position(context.area, side, i), list)) return mv;
  }
  return std::nullopt;
}

using Edge = std::array<Mv, SubblockMotion::kMaxPerSide + 1>;

// A position without a vector repeats the one before it, or at the start the first that there is.
Edge edge_of(const MotionContext& context, Side side, int list) {
  Edge edge;
  Mv latest = first_vector(context, side, list).value_or(Mv{});
  for (int i = 0; i <= subblocks_along(context.area, side); ++i) {
    edge[i] = latest = vector_at(context, edge_position(context.area, side, i), list).value_or(latest);
  }
  return edge;
}

// `count` times the value at `index` on the line that runs from `before` at -1 to `last` at count - 1.
Mv ramp(Mv before, Mv last, int index, int count) {
  return before * (count - 1 - index) + last * (index + 1);
}

// Rounds down, for a power of two.
Mv divided(Mv sum, int divisor) {
  return {sum.x >> floor_log2(divisor), sum.y >> floor_log2(divisor)};
}

void interpolate(const MotionContext& context, int list, SubblockMotion& subblocks) {
  const int columns = subblocks_along(context.area, Side::Above);
  const int rows = subblocks_along(context.area, Side::Left);
  const Edge left = edge_of(context, Side::Left, list);
  const Edge above = edge_of(context, Side::Above, list);
  const Mv corner =
      corner_temporal_vector(context.slice, context.area, list, 0).value_or(divided(left[rows] + above[columns], 2));
  const Mv half{rows * columns, rows * columns};
  for (int y = 0; y < rows; ++y) {
    const Mv right = divided(ramp(above[columns], corner, y, rows), rows);
    for (int x = 0; x < columns; ++x) {
      const Mv bottom = divided(ramp(left[rows], corner, x, columns), columns);
      const Mv sum = ramp(left[y], right, x, columns) * rows + ramp(above[x], bottom, y, rows) * columns;
      subblocks.at(x, y).mv[list] = divided(sum + half, 2 * rows * columns);
    }
  }
}

}  // namespace

std::optional<InterMotion> planar_motion_candidate(const MotionContext& context) {
  InterMotion candidate;
  candidate.planar = true;
  for (int list = 0; list < context.slice.list_count(); ++list) {
    const std::optional<Mv> left = first_vector(context, Side::Left, list);
    if (left && first_vector(context, Side::Above, list)) candidate.motion.set(list, 0, *left);
  }
  if (!candidate.motion.uses(0) && !candidate.motion.uses(1)) return std::nullopt;
  return candidate;
}

void derive_planar_subblocks(const MotionContext& context, const InterMotion& candidate, SubblockMotion& subblocks) {
  for (int y = 0; y < subblocks_along(context.area, Side::Left); ++y) {
    for (int x = 0; x < subblocks_along(context.area, Side::Above); ++x) subblocks.at(x, y) = candidate.motion;
  }
  for (int list = 0; list < 2; ++list) {
    if (candidate.motion.uses(list)) interpolate(context, list, subblocks);
  }
}

}  // namespace quintet
