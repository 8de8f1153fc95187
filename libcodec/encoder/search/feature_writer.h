// Collects the inputs of a gain model.
#pragma once

#include <array>
#include <cassert>

#include "encoder/quality_scale.h"

namespace quintet {

template <int kCount>
class FeatureWriter {
 public:
  template <class... Numbers>
  void add(Numbers... numbers) {
    ((features_[count_++] = static_cast<float>(numbers)), ...);
  }

  // How each of four parts compares with their mean. `floor` keeps trifles from looking like differences.
  void add_shares(const std::array<float, 4>& parts, float floor) {
    const float mean = rough_log2((parts[0] + parts[1] + parts[2] + parts[3]) / 4 + floor);
    for (const float part : parts) add(rough_log2(part + floor) - mean);
  }

  const std::array<float, kCount>& finished() const {
    assert(count_ == kCount);
    return features_;
  }

 private:
  std::array<float, kCount> features_;
  int count_ = 0;
};

}  // namespace quintet
