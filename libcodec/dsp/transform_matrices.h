// The matrices of the transforms, laid out for kernels that multiply two inputs at a time.
#pragma once

#include <array>
#include <cstdint>

#include "dsp/transform.h"

namespace quintet {

// The even rows of DCT-II are symmetric and the odd ones antisymmetric. From this length on it pays to use that, and
// work on half of the samples.
constexpr bool is_folded(TransformType type, int length) {
  return type == TransformType::Dct2 && length >= 16;
}

// The packed forms are indexed [step][part 0..1][output][0..1]. A step takes four inputs, as two parts of two.
struct TransformMatrix {
  // [frequency][sample], for the kept frequencies.
  const int16_t* rows = nullptr;
  // Part 0 takes the even and part 1 the odd frequencies of the step. Folded, the outputs are the first half of the
  // samples.
  const int16_t* inverse = nullptr;
  // The parts take two samples each. Folded, both take the same two: part 0 their sums with their mirror images, for
  // the even frequencies, and part 1 their differences, for the odd ones.
  const int16_t* forward = nullptr;
};

extern const std::array<std::array<TransformMatrix, 7>, 3> kTransformMatrices;

inline const TransformMatrix& transform_matrix(TransformType type, int length) {
  return kTransformMatrices[static_cast<int>(type)][floor_log2(length)];
}

enum class LfnstWay : uint8_t { Inverse, Forward };

// Indexed [input / 2][output][input % 2]. `region` is nTrS, 16 or 48, and `index` is lfnst_idx, 1 or 2.
const int16_t* lfnst_matrix(LfnstWay way, int region, int set, int index);

}  // namespace quintet
