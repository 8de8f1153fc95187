// What a picture is expected to cost.
#pragma once

#include <cstdint>

#include "encoder/lookahead/propagation.h"

namespace quintet {

// Pictures whose forecasts err alike: key pictures, then each temporal layer.
inline constexpr int kPictureClasses = 7;
inline constexpr int kKeyClass = 0;

inline int class_of(const PicturePlace& place) {
  return place.is_key() ? kKeyClass : 1 + place.layer;
}

// The bits of a picture beyond its headers, as an exponential function of the QP.
struct BitCurve {
  float qp = 0;
  float bits = 0;
  float qp_per_halving = 6;

  float at(float other_qp) const;
};

struct Forecast {
  int64_t number = 0;
  int picture_class = kKeyClass;
  float seconds = 0;
  float qp_offset = 0;    // Of the picture's mean QP from the base QP.
  BitCurve curve;         // Over that mean QP.
  float still_share = 0;  // Of its blocks: those that repeat a reference.
};

// `offsets` are those of the blocks from the base QP, and `qp_offset` is their mean.
BitCurve estimate_bits(const PictureCosts& costs, int picture_class, const Grid<float, 4>& offsets, float qp_offset,
                       float base_qp, bool screen_content);

float still_share_of(const PictureCosts& costs);

}  // namespace quintet
