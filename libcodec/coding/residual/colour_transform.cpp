#include "coding/residual/colour_transform.h"

namespace quintet {

void inverse_colour_transform(const ColourResiduals& residuals, int count, int bit_depth) {
  const int limit = 1 << (bit_depth + 1);
  for (int i = 0; i < count; ++i) {
    const auto input = [&](int component) { return clip3<int>(-limit, limit - 1, residuals[component][i]); };
    const int green_difference = input(kCb);
    const int orange_difference = input(kCr);
    const int mean = input(kLuma) - (green_difference >> 1);
    const int blue = mean - (orange_difference >> 1);
    residuals[kLuma][i] = static_cast<int16_t>(mean + green_difference);
    residuals[kCb][i] = static_cast<int16_t>(blue);
    residuals[kCr][i] = static_cast<int16_t>(blue + orange_difference);
  }
}

}  // namespace quintet
