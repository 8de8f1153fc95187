// The geometry of geometric partitions (clause 8.5.7).
#pragma once

#include "coding/coding_unit.h"
#include "dsp/weighting.h"

namespace quintet {

inline constexpr int kGpmPartitions = 64;

// The first part's weight at each luma sample of a unit. Chroma uses WeightRamp::subsampled().
WeightRamp gpm_ramp(int partition, Size size);

// The motion that the 4x4 cell in a column and row of the unit stores.
Motion gpm_stored_motion(const InterMotion& parts, const WeightRamp& ramp, int column, int row);

}  // namespace quintet
