#include "coding/coded_picture.h"

namespace quintet {

void CodedPicture::prepare() {
  const Size size = pps->picture_size();
  const int ctu_size = sps->ctu_size();
  ctu_columns = ceil_div(size.width, ctu_size);
  ctu_rows = ceil_div(size.height, ctu_size);
  ctus.resize(static_cast<size_t>(ctu_columns) * ctu_rows);
  for (int row = 0; row < ctu_rows; ++row) {
    for (int column = 0; column < ctu_columns; ++column) {
      Ctu& fresh = ctu(column, row);
      fresh.area = Rect{column * ctu_size, row * ctu_size, ctu_size, ctu_size}.clipped_to(size);
      fresh.neighbours = {};
      fresh.slice_index = -1;
      fresh.sao = {};
      fresh.alf = {};
      fresh.clear_units();
    }
  }
  blocks.resize(size);
  motion.resize(size);
}

void CodedPicture::assign_ctus(int slice_index) {
  slices[slice_index].blocks = &blocks;
  slices[slice_index].motion = &motion;
  // A slice has whole CTU rows of each of its tiles, so the CTU above decides for those above left and above right.
  for (const int address : slices[slice_index].header.ctu_addresses) {
    const int column = address % ctu_columns;
    const int row = address / ctu_columns;
    const bool has_left = column > layout->tile_columns.start_of(column);
    const bool has_above = row > layout->tile_rows.start_of(row) && ctu(column, row - 1).slice_index == slice_index;
    const bool has_above_right = !layout->wavefronts && column + 1 < layout->tile_columns.end_of(column);

    Ctu& own = ctus[address];
    own.slice_index = slice_index;
    own.neighbours.left_end = has_left ? own.area.bottom() : 0;
    own.neighbours.above_end = has_above ? ctu(has_above_right ? column + 1 : column, row - 1).area.right() : 0;
  }
}

}  // namespace quintet
