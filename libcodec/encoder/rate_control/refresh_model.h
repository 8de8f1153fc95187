// What pictures pay for being finer than their references. The lookahead compares sources, so it takes still content
// to be free; but below the QP at which that content was last coded, the errors of the references are coded too.
#pragma once

#include <array>

#include "encoder/rate_control/forecast.h"

namespace quintet {

class RefreshModel {
 public:
  // Takes the next picture in coding order, and returns the bits that it needs beyond its forecast.
  double advance(const Forecast& forecast, float qp);

  // How far the next picture's QP can fall from this one before a refresh begins.
  float slack(const Forecast& forecast, float qp) const;

  // Takes what the latest key picture has cost, in place of its forecast.
  void learn_from_key(const BitCurve& curve);

 private:
  float held_qp_for(const Forecast& forecast) const;

  // For each class: the QP at which the still content of its latest picture, or a later one of a lower class, was
  // coded.
  std::array<float, kPictureClasses> held_qps_{};
  double bits_per_qp_ = 0;  // To refine a whole picture.
};

}  // namespace quintet
