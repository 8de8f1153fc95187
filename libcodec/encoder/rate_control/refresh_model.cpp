#include "encoder/rate_control/refresh_model.h"

#include <algorithm>
#include <numbers>

namespace quintet {
namespace {

// The estimate is rough. A later picture can refresh what is left, while bits once spent are gone; so it errs high.
constexpr double kCaution = 2;

}  // namespace

double RefreshModel::advance(const Forecast& forecast, float qp) {
  if (forecast.picture_class == kKeyClass) {
    held_qps_.fill(qp);
    learn_from_key({qp, forecast.curve.at(qp), forecast.curve.qp_per_halving});
    return 0;
  }
  const float held_qp = held_qp_for(forecast);
  std::fill(held_qps_.begin() + forecast.picture_class, held_qps_.end(),
            std::min(qp, qp + forecast.still_share * (held_qp - qp)));
  return kCaution * forecast.still_share * bits_per_qp_ * std::max(0.0F, held_qp - qp);
}

float RefreshModel::slack(const Forecast& forecast, float qp) const {
  return forecast.still_share * std::max(0.0F, qp - held_qp_for(forecast));
}

// An anchor follows the last anchor, and any other picture the last one of the layer below.
float RefreshModel::held_qp_for(const Forecast& forecast) const {
  return held_qps_[std::max(kKeyClass + 1, forecast.picture_class - 1)];
}

// Refining a picture costs about as much as coding it that much finer at once.
void RefreshModel::learn_from_key(const BitCurve& curve) {
  bits_per_qp_ = curve.bits * std::numbers::ln2 / curve.qp_per_halving;
}

}  // namespace quintet
