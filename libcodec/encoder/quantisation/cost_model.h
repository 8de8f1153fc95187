// A forecast of what rate-distortion quantisation will make of a block, from a census of its coefficients.
#pragma once

#include "dsp/levels.h"
#include "encoder/quantisation/block_scale.h"
#include "encoder/quantisation/quantiser.h"

namespace quintet {

// The threshold that the census is to be taken with.
int census_threshold(const BlockScale& scale);

ResidualCost forecast_cost(const TransformBlock& block, const BlockScale& scale, const CoefficientCensus& census);

}  // namespace quintet
