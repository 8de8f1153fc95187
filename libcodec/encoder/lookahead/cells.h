// Walks over the squares of an area or a grid in raster order. Each is named by its top-left luma sample.
#pragma once

#include "base/geometry.h"
#include "base/plane.h"

namespace quintet {

template <class Visit>
void for_each_cell(const Rect& area, int side, Visit visit) {
  for (int y = area.y; y < area.bottom(); y += side) {
    for (int x = area.x; x < area.right(); x += side) visit(Point{x, y});
  }
}

template <class T, int kLog2Cell, class Visit>
void for_each_cell(const Grid<T, kLog2Cell>& grid, Visit visit) {
  for_each_cell({0, 0, grid.columns() << kLog2Cell, grid.rows() << kLog2Cell}, 1 << kLog2Cell, visit);
}

// Visits the squares themselves, cut off at the picture's edges.
template <class Visit>
void for_each_tile(Size picture, int side, Visit visit) {
  for_each_cell({0, 0, picture.width, picture.height}, side, [&](Point origin) {
    visit(Rect{origin.x, origin.y, side, side}.clipped_to(picture));
  });
}

}  // namespace quintet
