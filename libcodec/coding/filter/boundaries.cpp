#include "coding/filter/boundaries.h"

#include <algorithm>

#include "coding/coded_picture.h"

namespace quintet {
namespace {

using Positions = FixedVector<int, 3>;

bool contains(const Positions& positions, int position) {
  return std::find(positions.begin(), positions.end(), position) != positions.end();
}

int next_cut(const Positions& cuts, int from, int end) {
  for (const int cut : cuts) end = cut > from ? std::min(end, cut) : end;
  return end;
}

void find_open_sides(FilterRegion& region, const CodedPicture& picture) {
  const Rect& area = region.luma;
  const Size size = picture.layout->size;
  const VirtualBoundaries& cuts = picture.header.virtual_boundaries;
  const std::array<int, 3> xs{area.x - 1, area.x, area.right()};
  const std::array<int, 3> ys{area.y - 1, area.y, area.bottom()};
  const std::array<bool, 3> open_x{area.x > 0 && !contains(cuts.x, area.x), true,
                                   area.right() < size.width && !contains(cuts.x, area.right())};
  const std::array<bool, 3> open_y{area.y > 0 && !contains(cuts.y, area.y), true,
                                   area.bottom() < size.height && !contains(cuts.y, area.bottom())};
  const int log2_size = picture.layout->log2_ctu_size;
  const bool undivided = picture.slices.size() == 1 && picture.layout->tile_count() == 1;
  for (int j = 0; j < 3; ++j) {
    for (int i = 0; i < 3; ++i) {
      region.open[j][i] =
          open_x[i] && open_y[j] &&
          (undivided || may_filter_across(picture, *region.ctu, picture.ctu(xs[i] >> log2_size, ys[j] >> log2_size)));
    }
  }
}

int line_boundary(const CodedPicture& picture, const Ctu& ctu) {
  return ctu.area.y + picture.sps->ctu_size() - rows_below_line(kLuma);
}

void add_regions(FilterRegions& regions, const CodedPicture& picture, const Ctu& ctu, int top, int bottom) {
  const VirtualBoundaries& cuts = picture.header.virtual_boundaries;
  const int line = line_boundary(picture, ctu);
  for (int y = top, next_y = 0; y < bottom; y = next_y) {
    next_y = next_cut(cuts.y, y, bottom);
    for (int x = ctu.area.x, next_x = 0; x < ctu.area.right(); x = next_x) {
      next_x = next_cut(cuts.x, x, ctu.area.right());
      find_open_sides(regions.push_back({&ctu, {x, y, next_x - x, next_y - y}, y == line, next_y == line}), picture);
    }
  }
}

void add_lower_regions(FilterRegions& regions, const CodedPicture& picture, const Ctu& ctu) {
  add_regions(regions, picture, ctu, line_boundary(picture, ctu), ctu.area.bottom());
}

}  // namespace

bool may_filter_across(const CodedPicture& picture, const Ctu& from, const Ctu& to) {
  const PictureLayout& layout = *picture.layout;
  const auto tile_of = [&](const Ctu& ctu) {
    return layout.tile_index(ctu.area.x >> layout.log2_ctu_size, ctu.area.y >> layout.log2_ctu_size);
  };
  if (!picture.pps->loop_filter_across_tiles_enabled_flag && tile_of(from) != tile_of(to)) return false;
  if (from.slice_index == to.slice_index) return true;
  if (!picture.pps->loop_filter_across_slices_enabled_flag) return false;
  const int subpicture = picture.slice_of(from).header.subpicture_index;
  return subpicture == picture.slice_of(to).header.subpicture_index ||
         picture.sps->subpictures[subpicture].loop_filter_across_subpic_enabled_flag;
}

void add_upper_regions(FilterRegions& regions, const CodedPicture& picture, const Ctu& ctu) {
  add_regions(regions, picture, ctu, ctu.area.y, std::min(line_boundary(picture, ctu), ctu.area.bottom()));
}

void add_band_regions(FilterRegions& regions, const CodedPicture& picture, int column, int row) {
  if (row > 0) add_lower_regions(regions, picture, picture.ctu(column, row - 1));
  add_upper_regions(regions, picture, picture.ctu(column, row));
  if (row == picture.ctu_rows - 1) add_lower_regions(regions, picture, picture.ctu(column, row));
}

}  // namespace quintet
