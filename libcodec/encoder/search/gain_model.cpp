#include "encoder/search/gain_model.h"

#include <algorithm>

namespace quintet {
namespace {

// Blocks take time in proportion to this power of their area, as far as the choice between them goes.
constexpr float kTimeExponent = 0.3F;
constexpr float kLowestForecast = -30;

template <size_t kInputs, size_t kOutputs>
std::array<float, kOutputs> apply(const NetworkKernels& kernels, const NetworkLayer<kInputs, kOutputs>& layer,
                                  const std::array<float, kInputs>& inputs, float floor) {
  std::array<float, kOutputs> outputs;
  kernels.layer(outputs.data(), inputs.data(), layer.biases.data(), layer.weights.data(), kInputs, kOutputs, floor);
  return outputs;
}

template <size_t kInputs>
Gains run(const NetworkKernels& kernels, const GainNetwork<kInputs>& network,
          const std::array<float, kInputs>& features) {
  const auto hidden = apply(kernels, network.second, apply(kernels, network.first, features, 0), 0);
  const auto outputs = apply(kernels, network.last, hidden, kLowestForecast);
  Gains gains;
  std::copy_n(outputs.begin(), gains.size(), gains.begin());
  return gains;
}

}  // namespace

float log2_time_of(const Rect& block) {
  return kTimeExponent * static_cast<float>(floor_log2(block.area()) - 8);
}

Gains GainModel::of_splits(const SplitFeatures& features, bool intra_slice) const {
  return run(kernels_, intra_slice ? kIntraSplitNetwork : kInterSplitNetwork, features);
}

Gains GainModel::of_modes(const ModeFeatures& features) const {
  return run(kernels_, kModeNetwork, features);
}

}  // namespace quintet
