// How the coefficients of a block relate to its levels, to errors in samples and to bits.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "coding/residual/transform_block.h"

namespace quintet {

struct BlockScale {
  float step;            // The coefficient that a TransCoeffLevel of 1 stands for.
  float first_level;     // The one that an isolated level of 1 stands for.
  float sample_error;    // The squared error in samples for a squared error of 1 in a coefficient.
  float bits_per_error;  // What the latter is worth.

  BlockScale(const TransformBlock& block, float lambda)
      : step(static_cast<float>(kFlatWeight * block.level_scale()) *
             power_of_two(block.scaling_qp() / 6 - block.scaling_shift())),
        first_level(block.dependent_quantisation ? 2 * step : step),
        sample_error(block.skip ? 1 : power_of_two(block.log2_area() - 2 * (15 - block.bit_depth))),
        bits_per_error(sample_error / lambda) {}

  // The smallest magnitude for which a level of 1 gains so many bits' worth over a zero.
  int threshold(float bits) const {
    const float magnitude = 0.5F * first_level + std::min(bits / (2 * first_level * bits_per_error), 2 * first_level);
    return static_cast<int>(std::min(magnitude + 1, float{INT16_MAX}));
  }

  static float power_of_two(int exponent) { return std::bit_cast<float>((127 + exponent) << 23); }
};

}  // namespace quintet
