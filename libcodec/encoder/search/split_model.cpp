#include "encoder/search/split_model.h"

namespace quintet {

SplitForecast forecast_splits(const SplitFeatures& features, bool /*intra_slice*/) {
  const float gain = features[13] * 0.8F + features[14] * 0.7F;
  const float shape = features[0] - features[1];
  return {0, gain + 0.5F, gain - shape * 0.5F - 0.5F, gain + shape * 0.5F - 0.5F, gain - shape - 2, gain + shape - 2};
}

}  // namespace quintet
