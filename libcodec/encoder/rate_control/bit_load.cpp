#include "encoder/rate_control/bit_load.h"

#include <algorithm>

namespace quintet {

void BitLoad::add(const Forecast& forecast, double weight) {
  for (int knot = 0; knot < kKnots; ++knot) {
    const float base_qp = kLowestBaseQp + static_cast<float>(knot);
    bits_[forecast.picture_class][knot] += weight * forecast.curve.at(base_qp + forecast.qp_offset);
  }
  pictures_ += weight;
  seconds_ += weight * forecast.seconds;
}

void BitLoad::scale(double factor) {
  for (auto& of_class : bits_) {
    for (double& bits : of_class) bits *= factor;
  }
  pictures_ *= factor;
  seconds_ *= factor;
}

double BitLoad::bits_of(int picture_class, float base_qp) const {
  const float place = std::clamp(base_qp, kLowestBaseQp, kHighestBaseQp) - kLowestBaseQp;
  const int knot = std::min(static_cast<int>(place), kKnots - 2);
  const double share = place - static_cast<float>(knot);
  return (1 - share) * bits_[picture_class][knot] + share * bits_[picture_class][knot + 1];
}

}  // namespace quintet
