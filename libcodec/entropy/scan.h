// The order in which the levels of a transform block are sent (clauses 6.5.3 and 7.3.11.11).
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "base/geometry.h"
#include "dsp/transform.h"

namespace quintet {

struct ScanPoint {
  uint8_t x = 0;
  uint8_t y = 0;
};

// The up-right diagonal scan of a rectangle of at most 64 cells.
struct DiagonalScan {
  std::array<ScanPoint, 64> points{};  // By place in the scan.
  std::array<uint8_t, 64> places{};    // By cell in raster order.
};

// By the log2 of width and height, whose sum is at most 6.
extern const std::array<std::array<DiagonalScan, 5>, 5> kDiagonalScans;

inline constexpr int kMaxSubblockLevels = 16;

// The top-left part of a transform block that can hold levels, and its division into sub-blocks.
struct CodedArea {
  int log2_width;
  int log2_height;
  int log2_subblock_width = 2;
  int log2_subblock_height = 2;

  // `mts_zero_out`: the luma of a sub-block transform that takes the implicit DST-VII or DCT-VIII; see sbt_zero_out.
  explicit constexpr CodedArea(Size block, bool mts_zero_out = false)
      : log2_width(std::min(floor_log2(block.width), mts_zero_out ? 4 : 5)),
        log2_height(std::min(floor_log2(block.height), mts_zero_out ? 4 : 5)) {
    if (log2_width + log2_height <= 3) {
      log2_subblock_width = log2_subblock_height = 1;
    } else if (log2_width < 2) {
      log2_subblock_width = log2_width;
      log2_subblock_height = 4 - log2_width;
    } else if (log2_height < 2) {
      log2_subblock_width = 4 - log2_height;
      log2_subblock_height = log2_height;
    }
  }

  constexpr int width() const { return 1 << log2_width; }
  constexpr int height() const { return 1 << log2_height; }
  constexpr int log2_subblock_columns() const { return log2_width - log2_subblock_width; }
  constexpr int log2_subblock_rows() const { return log2_height - log2_subblock_height; }
  constexpr int subblock_count() const { return 1 << (log2_subblock_columns() + log2_subblock_rows()); }
  constexpr int subblock_levels() const { return 1 << (log2_subblock_width + log2_subblock_height); }

  // remBinsPass1 and RemCcbs at the start of the block.
  constexpr int context_bin_budget() const { return (7 << (log2_width + log2_height)) >> 2; }

  // The order of the sub-blocks, and of the positions inside each.
  const DiagonalScan& subblock_scan() const { return kDiagonalScans[log2_subblock_columns()][log2_subblock_rows()]; }
  const DiagonalScan& level_scan() const { return kDiagonalScans[log2_subblock_width][log2_subblock_height]; }

  // The top-left position of the sub-block at a place in the scan.
  Point subblock_origin(int subblock) const {
    const ScanPoint cell = subblock_scan().points[subblock];
    return {cell.x << log2_subblock_width, cell.y << log2_subblock_height};
  }

  // The place in the scan of the sub-block that holds a position, and of the position inside it.
  int subblock_of(Point p) const {
    return subblock_scan()
        .places[((p.y >> log2_subblock_height) << log2_subblock_columns()) + (p.x >> log2_subblock_width)];
  }
  int place_in_subblock(Point p) const {
    const int x = p.x & ((1 << log2_subblock_width) - 1);
    const int y = p.y & ((1 << log2_subblock_height) - 1);
    return level_scan().places[(y << log2_subblock_width) + x];
  }
};

}  // namespace quintet
