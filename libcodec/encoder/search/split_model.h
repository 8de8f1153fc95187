// Forecasts what each split of a node would gain, so that the search spends its time where the bits are.
//
// Two small networks, for intra and inter slices, which scripts/fit-split-model fits to wide searches.
#pragma once

#include <array>

#include "coding/partition/split.h"

namespace quintet {

inline constexpr int kSplitFeatureCount = 44;
using SplitFeatures = std::array<float, kSplitFeatureCount>;

// By Split: log2 of the expected gain in bits, counting a split's gain only where it beats all others.
using SplitForecast = std::array<float, kSplitCount>;

SplitForecast forecast_splits(const SplitFeatures& features, bool intra_slice);

}  // namespace quintet
