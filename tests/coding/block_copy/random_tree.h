// Random coding trees, for the tests of reference areas.
#pragma once

#include <functional>

#include "base/geometry.h"
#include "support/random.h"

namespace quintet::testing {

// Visits the blocks of a random binary tree in coding order. Blocks of 128 are split across or down first.
inline void split_randomly(Random& random, const Rect& area, Size picture,
                           const std::function<void(const Rect&)>& visit) {
  if (area.x >= picture.width || area.y >= picture.height) return;
  const bool too_wide = area.width > 64 || area.right() > picture.width;
  const bool too_high = area.height > 64 || area.bottom() > picture.height;
  bool vertical = too_wide == too_high ? random.one_in(2) : too_wide;
  if (area.longer_side() > 64 && area.width != area.height) vertical = area.width > area.height;
  if (!too_wide && !too_high && (random.one_in(3) || (vertical ? area.width : area.height) == 4)) return visit(area);
  const Size half = vertical ? Size{area.width / 2, area.height} : Size{area.width, area.height / 2};
  split_randomly(random, {area.x, area.y, half.width, half.height}, picture, visit);
  split_randomly(random, {area.right() - half.width, area.bottom() - half.height, half.width, half.height}, picture,
                 visit);
}

}  // namespace quintet::testing
