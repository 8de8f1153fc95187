// The geometry of geometric partitions (clause 8.5.7).
#pragma once

#include "coding/coding_unit.h"
#include "dsp/weighting.h"

namespace quintet {

inline constexpr int kGpmPartitions = 64;

// The first part's weight at each luma sample of a unit. Chroma uses WeightRamp::subsampled().
WeightRamp gpm_ramp(int partition, Size size);

// The motion that each 4x4 cell of a unit stores.
class GpmCellMotion {
 public:
  GpmCellMotion(const InterMotion& parts, int partition, Size size);

  const Motion& at(int column, int row) const {
    const int distance = ramp_.level(4 * column + 2, 4 * row + 2);
    return motions_[static_cast<int>(distance > -32) + static_cast<int>(distance >= 32)];
  }

 private:
  WeightRamp ramp_;
  std::array<Motion, 3> motions_;  // Of the second part, the seam and the first part.
};

}  // namespace quintet
