// The levels of a transform-skip block as its contexts see them.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>

#include "entropy/scan.h"

namespace quintet {

// The levels to the left and above.
struct LevelNeighbours {
  int left;
  int above;

  int nonzero_count() const { return static_cast<int>(left != 0) + static_cast<int>(above != 0); }
  int sign_sum() const { return sign(left) + sign(above); }
  int larger() const { return std::max(std::abs(left), std::abs(above)); }
};

// Starts all zero, with a border of zeros to the left and above.
class LevelPlane {
 public:
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): only the part in use is cleared
  explicit LevelPlane(const CodedArea& area) : stride_(area.width() + 1) {
    std::fill_n(cells_.begin(), stride_ * (area.height() + 1), 0);
  }

  int index(int x, int y) const { return (y + 1) * stride_ + x + 1; }
  int16_t& operator[](int index) { return cells_[index]; }
  LevelNeighbours neighbours(int index) const { return {cells_[index - 1], cells_[index - stride_]}; }

 private:
  int stride_;
  std::array<int16_t, (kMaxCodedSide + 1) * (kMaxCodedSide + 1)> cells_;
};

// Which sub-blocks are coded, for the context of sb_coded_flag.
class CodedSubblocks {
 public:
  void add(ScanPoint cell) { bits_ |= uint64_t{1} << (8 * cell.y + cell.x); }
  int count_left_and_above(ScanPoint cell) const {
    return static_cast<int>(cell.x > 0 && has(cell.x - 1, cell.y)) +
           static_cast<int>(cell.y > 0 && has(cell.x, cell.y - 1));
  }

 private:
  bool has(int x, int y) const { return ((bits_ >> (8 * y + x)) & 1) != 0; }

  uint64_t bits_ = 0;
};

}  // namespace quintet
