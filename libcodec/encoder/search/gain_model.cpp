#include "encoder/search/gain_model.h"

#include <algorithm>

namespace quintet {
namespace {

constexpr float kTimeExponent = 0.6F;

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

template <size_t kInputs>
Gains run(const GainNetwork<kInputs>& network, const std::array<float, kInputs>& features) {
  return apply(network.last, rectified(apply(network.second, rectified(apply(network.first, features)))));
}

}  // namespace

float log2_time_of(const Rect& block) {
  return kTimeExponent * static_cast<float>(floor_log2(block.area()) - 8);
}

Gains forecast_splits(const SplitFeatures& features, bool intra_slice) {
  return run(intra_slice ? kIntraSplitNetwork : kInterSplitNetwork, features);
}

Gains forecast_modes(const ModeFeatures& features) {
  return run(kModeNetwork, features);
}

}  // namespace quintet
