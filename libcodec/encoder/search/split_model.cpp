#include "encoder/search/split_model.h"

#include <algorithm>

namespace quintet {
namespace {

template <size_t kInputs, size_t kOutputs>
std::array<float, kOutputs> apply(const NetworkLayer<kInputs, kOutputs>& layer,
                                  const std::array<float, kInputs>& inputs) {
  std::array<float, kOutputs> sums = layer.biases;
  for (size_t i = 0; i < kInputs; ++i) {
#pragma GCC unroll 32
    for (size_t o = 0; o < kOutputs; ++o) sums[o] += inputs[i] * layer.weights[i][o];
  }
  return sums;
}

template <size_t kCount>
std::array<float, kCount> rectified(std::array<float, kCount> values) {
  for (float& value : values) value = std::max(value, 0.0F);
  return values;
}

}  // namespace

SplitForecast forecast_splits(const SplitFeatures& features, bool intra_slice) {
  const SplitNetwork& network = intra_slice ? kIntraSplitNetwork : kInterSplitNetwork;
  return apply(network.last, rectified(apply(network.second, rectified(apply(network.first, features)))));
}

}  // namespace quintet
