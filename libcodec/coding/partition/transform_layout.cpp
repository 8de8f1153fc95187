#include "coding/partition/transform_layout.h"

namespace quintet {
namespace {

// A coding unit lies wholly in the picture, so its parts need no clipping.
TransformUnit part_of(const TransformUnit& whole, bool horizontal_cut, int start, int length) {
  const Rect& area = whole.area;
  const Rect part = horizontal_cut ? Rect{area.x, area.y + start, area.width, length}
                                   : Rect{area.x + start, area.y, length, area.height};
  return {part, whole.neighbours.of_part(area, part, {area.right(), area.bottom()})};
}

void add_tiles(TransformUnits& units, const TransformUnit& whole, int max_size) {
  if (whole.area.longer_side() <= max_size) {
    units.push_back(whole);
    return;
  }
  const bool horizontal_cut = whole.area.width <= whole.area.height;
  const int half = whole.area.longer_side() / 2;
  add_tiles(units, part_of(whole, horizontal_cut, 0, half), max_size);
  add_tiles(units, part_of(whole, horizontal_cut, half, half), max_size);
}

}  // namespace

TransformUnits transform_layout(const CodingUnit& cu, int max_transform_size) {
  const TransformUnit whole{cu.area, cu.neighbours};
  TransformUnits units;
  if (uses_isp(cu)) {
    const bool horizontal = cu.intra.isp == IspSplit::Horizontal;
    const int count = isp_part_count(cu.area);
    const int length = (horizontal ? cu.area.height : cu.area.width) / count;
    for (int i = 0; i < count; ++i) units.push_back(part_of(whole, horizontal, i * length, length));
  } else if (cu.sbt.used) {
    const int length = cu.sbt.horizontal ? cu.area.height : cu.area.width;
    const int coded_length = length / (cu.sbt.quarter ? 4 : 2);
    const int cut = cu.sbt.second_part ? length - coded_length : coded_length;
    units.push_back(part_of(whole, cu.sbt.horizontal, 0, cut));
    units.push_back(part_of(whole, cu.sbt.horizontal, cut, length - cut));
  } else {
    add_tiles(units, whole, max_transform_size);
  }
  return units;
}

}  // namespace quintet
