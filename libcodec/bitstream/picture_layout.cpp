#include "bitstream/picture_layout.h"

#include <algorithm>

#include "base/error.h"

namespace quintet {

Rect window_in(const Sps& sps, Size size, const WindowOffsets& offsets) {
  const int unit_x = 1 << shift_x(sps.chroma_format(), kCb);
  const int unit_y = 1 << shift_y(sps.chroma_format(), kCb);
  return {offsets.left * unit_x, offsets.top * unit_y, size.width - (offsets.left + offsets.right) * unit_x,
          size.height - (offsets.top + offsets.bottom) * unit_y};
}

namespace {

void require(bool condition, const char* violation) {
  if (!condition) fail(Fault::BadStream, violation);
}

void check_agreement(const Sps& sps, const Pps& pps) {
  const Size size = pps.picture_size();
  const Size max_size = sps.max_picture_size();
  const int unit = std::max(8, sps.min_cb_size());
  require(size.width % unit == 0 && size.height % unit == 0, "the picture size is no multiple of the smallest block");
  require(size.width <= max_size.width && size.height <= max_size.height, "the PPS has a larger picture than its SPS");
  require(size == max_size || (sps.res_change_in_clvs_allowed_flag && sps.subpicture_count() == 1),
          "the PPS changes the picture size, which its SPS forbids");
  require(pps.no_pic_partition_flag || pps.log2_ctu_size_minus5 == sps.log2_ctu_size_minus5,
          "the PPS and its SPS differ in their CTU size");
  require(sps.subpicture_count() == 1 || (!pps.no_pic_partition_flag && pps.rect_slice_flag),
          "subpictures need rectangular slices");
  require(pps.init_qp_minus26 >= -26 - sps.qp_bd_offset(), "pps_init_qp_minus26 is too low for the bit depth");
  require(!pps.ref_wraparound_enabled_flag ||
              pps.wraparound_offset(sps.min_cb_size()) >= sps.ctu_size() + 2 * sps.min_cb_size(),
          "the wrap-around offset is too small");
}

Rect conformance_window_of(const Sps& sps, const Pps& pps) {
  const WindowOffsets inferred =
      pps.picture_size() == sps.max_picture_size() ? sps.conformance_window : WindowOffsets{};
  return window_in(sps, pps.picture_size(), pps.conformance_window.value_or(inferred));
}

bool is_legal_scaling_span(int start, int length, int picture) {
  const auto is_legal = [picture](int offset) { return offset >= -15 * picture && offset < picture; };
  return is_legal(start) && is_legal(picture - start - length) && is_legal(picture - length);
}

TileAxis tile_axis(std::span<const int> sizes, int ctus) {
  TileAxis axis{part_boundaries(sizes, ctus), {}};
  for (int tile = 0; tile < axis.count(); ++tile) axis.tile_of_ctu.resize(axis.boundaries[tile + 1], tile);
  return axis;
}

int subpicture_id(const Sps& sps, const Pps& pps, int index) {
  if (!sps.subpic_id_mapping_explicitly_signalled_flag) return index;
  if (pps.subpic_ids.empty() && sps.subpic_id_mapping_present_flag) return sps.subpictures[index].id;
  require(pps.subpic_ids.size() == sps.subpictures.size(), "the PPS lacks the ids of the subpictures");
  return pps.subpic_ids[index];
}

Rect ctus_of_tiles(const PictureLayout& layout, const Rect& tiles) {
  const std::vector<int>& x = layout.tile_columns.boundaries;
  const std::vector<int>& y = layout.tile_rows.boundaries;
  return {x[tiles.x], y[tiles.y], x[tiles.right()] - x[tiles.x], y[tiles.bottom()] - y[tiles.y]};
}

Rect subpicture_ctus(const PictureLayout& layout, const Sps& sps, int index) {
  return sps.subpicture_count() == 1 ? Rect{0, 0, layout.ctu_columns, layout.ctu_rows} : sps.subpictures[index].ctus;
}

// In CTUs.
std::vector<Rect> rectangular_slices(const PictureLayout& layout, const Sps& sps, const Pps& pps) {
  std::vector<Rect> slices;
  if (pps.single_slice_per_subpic_flag) {
    for (int i = 0; i < sps.subpicture_count(); ++i) slices.push_back(subpicture_ctus(layout, sps, i));
    return slices;
  }
  for (const SliceRectangle& rectangle : pps.slice_rectangles) {
    const Rect ctus = ctus_of_tiles(layout, rectangle.tiles);
    const std::vector<int> rows = part_boundaries(rectangle.exp_slice_heights_in_ctus, ctus.height);
    for (size_t i = 1; i < rows.size(); ++i) {
      slices.push_back({ctus.x, ctus.y + rows[i - 1], ctus.width, rows[i] - rows[i - 1]});
    }
  }
  return slices;
}

// A slice is whole tiles, or whole CTU rows of one tile.
void check_shape(const PictureLayout& layout, const Rect& slice) {
  const TileAxis& columns = layout.tile_columns;
  const TileAxis& rows = layout.tile_rows;
  const bool whole_columns = columns.start_of(slice.x) == slice.x && columns.end_of(slice.right() - 1) == slice.right();
  const bool whole_rows = rows.start_of(slice.y) == slice.y && rows.end_of(slice.bottom() - 1) == slice.bottom();
  const bool in_one_tile =
      layout.tile_index(slice.x, slice.y) == layout.tile_index(slice.right() - 1, slice.bottom() - 1);
  require(whole_columns && (whole_rows || in_one_tile), "a subpicture does not follow the tile boundaries");
}

// Requires that the slices cover the picture once, each after what lies to the left of it and above it.
void check_coverage(const PictureLayout& layout, const std::vector<Rect>& slices) {
  std::vector<int> covered_rows(layout.ctu_columns);
  for (const Rect& slice : slices) {
    check_shape(layout, slice);
    require(slice.x == 0 || covered_rows[slice.x - 1] >= slice.bottom(), "the slices of a PPS are out of order");
    for (int x = slice.x; x < slice.right(); ++x) {
      require(covered_rows[x] == slice.y, "the slices of a PPS overlap or are out of order");
      covered_rows[x] = slice.bottom();
    }
  }
  for (const int rows : covered_rows) require(rows == layout.ctu_rows, "the slices of a PPS do not cover the picture");
}

void place_slice(PictureLayout& layout, const Rect& slice, const Rect& luma_area) {
  const Point last{luma_area.right() - 1, luma_area.bottom() - 1};
  for (SubpictureLayout& subpicture : layout.subpictures) {
    if (subpicture.area.contains(luma_area.origin()) && subpicture.area.contains(last)) {
      return subpicture.slices.push_back(slice);
    }
  }
  fail(Fault::BadStream, "a slice lies in no single subpicture");
}

}  // namespace

std::vector<int> part_boundaries(std::span<const int> sizes, int total) {
  std::vector<int> boundaries{0};
  for (const int size : sizes) {
    require(size > 0 && size <= total - boundaries.back(), "tiles or slices are larger than what they divide");
    boundaries.push_back(boundaries.back() + size);
  }
  const int step = sizes.empty() ? total : sizes.back();
  while (boundaries.back() < total) boundaries.push_back(std::min(boundaries.back() + step, total));
  return boundaries;
}

Rect scaling_window_of(const Sps& sps, const Pps& pps) {
  return pps.scaling_window ? window_in(sps, pps.picture_size(), *pps.scaling_window) : conformance_window_of(sps, pps);
}

PictureLayout::PictureLayout(const Sps& sps, const Pps& pps)
    : size(pps.picture_size()),
      log2_ctu_size(sps.log2_ctu_size()),
      ctu_columns(ceil_div(size.width, sps.ctu_size())),
      ctu_rows(ceil_div(size.height, sps.ctu_size())),
      wavefronts(sps.entropy_coding_sync_enabled_flag),
      conformance_window(conformance_window_of(sps, pps)),
      scaling_window(scaling_window_of(sps, pps)) {
  check_agreement(sps, pps);
  require(conformance_window.width > 0 && conformance_window.height > 0, "the conformance window is empty");
  require(is_legal_scaling_span(scaling_window.x, scaling_window.width, size.width) &&
              is_legal_scaling_span(scaling_window.y, scaling_window.height, size.height),
          "the scaling window is empty or too large");

  tile_columns = tile_axis(pps.exp_tile_column_widths, ctu_columns);
  tile_rows = tile_axis(pps.exp_tile_row_heights, ctu_rows);
  for (int i = 0; i < sps.subpicture_count(); ++i) {
    subpictures.push_back(
        {sps.luma_area(subpicture_ctus(*this, sps, i)).clipped_to(size), subpicture_id(sps, pps, i), {}});
  }
  if (!pps.rect_slice_flag) return;
  const std::vector<Rect> slices = rectangular_slices(*this, sps, pps);
  check_coverage(*this, slices);
  for (const Rect& slice : slices) place_slice(*this, slice, sps.luma_area(slice).clipped_to(size));
}

Rect PictureLayout::tile(int index) const {
  return ctus_of_tiles(*this, {index % tile_columns.count(), index / tile_columns.count(), 1, 1});
}

void PictureLayout::append_ctu_addresses(const Rect& ctus, std::vector<int>& addresses) const {
  for (int top = ctus.y; top < ctus.bottom(); top = tile_rows.end_of(top)) {
    const int bottom = std::min(tile_rows.end_of(top), ctus.bottom());
    for (int left = ctus.x; left < ctus.right(); left = tile_columns.end_of(left)) {
      for (int y = top; y < bottom; ++y) {
        for (int x = left; x < tile_columns.end_of(left); ++x) addresses.push_back(y * ctu_columns + x);
      }
    }
  }
}

}  // namespace quintet
