// The motion of each 8x8 subblock of a subblock merge unit that is not affine: SbTMVP, or planar motion.
#pragma once

#include <array>

#include "coding/coding_unit.h"

namespace quintet {

struct Slice;

class SubblockMotion {
 public:
  static constexpr int kSide = 8;
  static constexpr int kMaxPerSide = kMaxCtuSize / kSide;

  // For planar motion, the picture must still hold the unit's neighbours.
  SubblockMotion(const Slice& slice, const CodingUnit& cu);

  Motion& at(int column, int row) { return motions_[row * kMaxPerSide + column]; }
  const Motion& at(int column, int row) const { return motions_[row * kMaxPerSide + column]; }

 private:
  union {
    // In a union, so that the unused part is not initialised.
    std::array<Motion, size_t{kMaxPerSide} * kMaxPerSide> motions_;
  };
};

}  // namespace quintet
