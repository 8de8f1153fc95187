// Forecasts what each split of a node would gain, so that the search spends its time where the bits are.
//
// Two small networks, for intra and inter slices, which scripts/fit-split-model fits to the outcomes of wide searches.
#pragma once

#include <array>
#include <cstddef>

#include "coding/partition/split.h"

namespace quintet {

inline constexpr int kSplitFeatureCount = 44;
using SplitFeatures = std::array<float, kSplitFeatureCount>;

// By Split: log2 of the expected gain in bits, counting a split's gain only where it beats all others.
using SplitForecast = std::array<float, kSplitCount>;

SplitForecast forecast_splits(const SplitFeatures& features, bool intra_slice);

template <size_t kInputs, size_t kOutputs>
struct NetworkLayer {
  std::array<float, kOutputs> biases;
  std::array<std::array<float, kOutputs>, kInputs> weights;
};

struct SplitNetwork {
  NetworkLayer<kSplitFeatureCount, 32> first;
  NetworkLayer<32, 16> second;
  NetworkLayer<16, kSplitCount> last;
};

extern const SplitNetwork kIntraSplitNetwork;
extern const SplitNetwork kInterSplitNetwork;

}  // namespace quintet
