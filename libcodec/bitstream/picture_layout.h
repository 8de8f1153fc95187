// What follows from an SPS and a PPS together (clause 6.5.1): windows, tiles, subpictures and rectangular slices.
#pragma once

#include <span>
#include <vector>

#include "bitstream/pps.h"
#include "bitstream/sps.h"

namespace quintet {

// Divides `total` into the given sizes, then the last of them as often as it fits, then what remains. Returns the
// boundaries, from 0 to `total`.
std::vector<int> part_boundaries(std::span<const int> sizes, int total);

// In luma samples. It may reach beyond the picture.
Rect scaling_window_of(const Sps& sps, const Pps& pps);

// The tiles along one direction.
struct TileAxis {
  std::vector<int> boundaries;   // In CTUs, from 0 to the picture's size.
  std::vector<int> tile_of_ctu;  // For each CTU column or row.

  int count() const { return static_cast<int>(boundaries.size()) - 1; }
  // The first CTU column or row of the tile that holds the given one, and the first beyond it.
  int start_of(int ctu) const { return boundaries[tile_of_ctu[ctu]]; }
  int end_of(int ctu) const { return boundaries[tile_of_ctu[ctu] + 1]; }
};

struct SubpictureLayout {
  Rect area;                 // In luma samples, cut off at the picture's edges.
  int id = 0;                // SubpicIdVal
  std::vector<Rect> slices;  // In CTUs, by sh_slice_address. Empty with raster-scan slices.
};

struct PictureLayout {
  // Fails if the two contradict each other.
  PictureLayout(const Sps& sps, const Pps& pps);

  Size size;
  int log2_ctu_size = 0;
  int ctu_columns = 0;
  int ctu_rows = 0;
  bool wavefronts = false;
  Rect conformance_window;  // In luma samples.
  Rect scaling_window;      // Likewise; may reach beyond the picture.
  TileAxis tile_columns;
  TileAxis tile_rows;
  std::vector<SubpictureLayout> subpictures;  // Their flags are in Sps::subpictures.

  int ctu_count() const { return ctu_columns * ctu_rows; }
  int tile_count() const { return tile_columns.count() * tile_rows.count(); }
  int tile_index(int ctu_column, int ctu_row) const {
    return tile_rows.tile_of_ctu[ctu_row] * tile_columns.count() + tile_columns.tile_of_ctu[ctu_column];
  }
  int tile_index(int ctu_address) const { return tile_index(ctu_address % ctu_columns, ctu_address / ctu_columns); }
  // In CTUs.
  Rect tile(int index) const;

  // Whether a new substream starts between two CTUs that follow each other in a slice.
  bool starts_substream(int previous_address, int address) const {
    return tile_index(previous_address) != tile_index(address) ||
           (wavefronts && previous_address / ctu_columns != address / ctu_columns);
  }

  // Appends the raster addresses of a rectangle of CTUs in decoding order.
  void append_ctu_addresses(const Rect& ctus, std::vector<int>& addresses) const;
};

// What the offsets leave of a picture, in luma samples.
Rect window_in(const Sps& sps, Size size, const WindowOffsets& offsets);

}  // namespace quintet
