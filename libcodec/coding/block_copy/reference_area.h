// The samples of its own picture that a block may copy (clause 8.6.2.1).
#pragma once

#include <array>
#include <climits>
#include <cstdint>

#include "base/fixed_vector.h"
#include "base/geometry.h"
#include "coding/coding_unit.h"

namespace quintet {

// How far the coding of a CTU row has got. What is coded of a CTU is always a staircase that falls to the left.
struct CodedOutline {
  static constexpr int kColumns = kMaxCtuSize / 4;

  int row_left = 0;                        // Where the CTU row of the tile starts.
  int right = INT_MAX;                     // Where it ends, unless the picture does so first.
  int top = 0;                             // The first row of the slice in the tile.
  int ctu_left = -1;                       // The CTU that `depths` describes.
  std::array<uint8_t, kColumns> depths{};  // The coded luma rows in each four columns.

  // `region` is the part of the tile from the slice's first row on.
  void start_row(const Rect& region) { *this = {region.x, region.right(), region.y}; }
  void add(const Rect& area, int log2_ctu_size);
};

// The position that a block vector addresses: the standard's buffer repeats in both directions.
Point reference_position(const Rect& block, Mv vector, int log2_ctu_size);

// The reference area of one block. Make it once, and test many vectors.
class ReferenceArea {
 public:
  using Rectangles = FixedVector<Rect, size_t{2} * (CodedOutline::kColumns + 1)>;

  ReferenceArea(const CodedOutline& outline, const Rect& block, int log2_ctu_size, Size picture);

  const Rect& block() const { return block_; }

  // Whether the block may copy from this position of the picture.
  bool allows(Point origin) const {
    if (origin.y < ctu_.y || origin.x < (origin.y < ctu_.y + kQuadrant ? upper_left_ : lower_left_)) return false;
    const int last_column = origin.x + block_.width - 1 - ctu_.x;
    if (last_column >= ctu_.width) return false;
    return origin.y + block_.height - ctu_.y <= (last_column < 0 ? ctu_.height : depths_[last_column >> 2]);
  }

  bool is_legal(Mv vector) const { return allows(reference_position(block_, vector, log2_ctu_size_)); }

  // Overlapping rectangles that hold the block. Each allowed position lies wholly in one of them.
  Rectangles rectangles() const;

 private:
  static constexpr int kQuadrant = 64;

  Rect block_;
  Rect ctu_;  // Cut off at the picture's edges.
  int log2_ctu_size_;
  int upper_left_;  // The first column in the CTU row's upper 64 rows.
  int lower_left_;  // And below them.
  std::array<uint8_t, CodedOutline::kColumns> depths_{};
};

}  // namespace quintet
