// What any number of pictures would cost at each base QP.
#pragma once

#include <array>

#include "encoder/rate_control/forecast.h"

namespace quintet {

inline constexpr float kLowestBaseQp = -6;
inline constexpr float kHighestBaseQp = 84;

class BitLoad {
 public:
  // A weight of -1 takes a picture out again.
  void add(const Forecast& forecast, double weight);
  void scale(double factor);

  double bits_of(int picture_class, float base_qp) const;
  double pictures() const { return pictures_; }
  double seconds() const { return seconds_; }

 private:
  static constexpr int kKnots = static_cast<int>(kHighestBaseQp - kLowestBaseQp) + 1;

  std::array<std::array<double, kKnots>, kPictureClasses> bits_{};
  double pictures_ = 0;
  double seconds_ = 0;
};

}  // namespace quintet
