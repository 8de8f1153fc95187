// The decoder's input buffer: it fills at the maximum rate until it is full, and each picture leaves it at once.
#pragma once

#include <algorithm>

#include "encoder/settings.h"

namespace quintet {

// All in bits.
struct BufferModel {
  explicit BufferModel(const RateSettings& settings)
      : size(1000 * settings.buffer_size), rate(1000 * settings.max_rate), fullness(size * settings.initial_fullness) {}

  void fill(double seconds) { fullness = std::min(size, fullness + rate * seconds); }

  double size;
  double rate;
  double fullness;
};

}  // namespace quintet
