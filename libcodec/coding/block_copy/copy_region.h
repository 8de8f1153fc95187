// The part of a picture that block copy never leaves.
#pragma once

#include "coding/coded_picture.h"

namespace quintet {

// The part of a tile from the first row of a slice on, given the first CTU of any of the slice's rows in it.
inline Rect copy_region(const CodedPicture& picture, int column, int row) {
  while (picture.ctu(column, row).neighbours.has_above()) --row;
  const int columns = picture.layout->tile_columns.end_of(column) - column;
  return picture.sps->luma_area({column, row, columns, picture.ctu_rows - row});
}

}  // namespace quintet
