// The inner loops between levels and residuals (clauses 8.7.3 and 8.7.4), and of the way back.
#pragma once

#include <algorithm>
#include <cstdint>

#include "base/plane.h"
#include "dsp/cpu_level.h"

namespace quintet {

// trType.
enum class TransformType : uint8_t { Dct2, Dst7, Dct8 };

// No block has coefficients beyond this many columns and rows.
inline constexpr int kMaxCodedSide = 32;

// How many frequencies of a transform may be other than zero.
constexpr int kept_frequencies(TransformType type, int length) {
  return std::min(length, type == TransformType::Dct2 ? kMaxCodedSide : 16);
}

struct PrimaryTransform {
  Size size;  // Powers of two up to 64. Only DCT-II has the lengths 2 and 64; a length of 1 is left alone.
  TransformType horizontal = TransformType::Dct2;
  TransformType vertical = TransformType::Dct2;
  uint8_t bit_depth = 8;

  // The part of the block that the syntax covers.
  Size coded_size() const { return {std::min(size.width, kMaxCodedSide), std::min(size.height, kMaxCodedSide)}; }
  Size kept_size() const { return {kept_frequencies(horizontal, size.width), kept_frequencies(vertical, size.height)}; }

  // The shifts after the vertical and the horizontal pass. On the way forward, one bit moves from the second pass to
  // the first, so that two values between the passes can be added in 16 bits.
  static constexpr int kFirstInverseShift = 7;
  int second_inverse_shift() const { return 20 - bit_depth; }
  int first_forward_shift() const { return floor_log2(size.height) + bit_depth - 8; }
  int second_forward_shift() const { return floor_log2(size.width) + 5; }
};

constexpr int16_t saturate_to_int16(int64_t value) {
  return static_cast<int16_t>(clip3<int64_t>(INT16_MIN, INT16_MAX, value));
}

// The scaling of one level. The shift may be negative.
constexpr int16_t scale_level(int level, int factor, int shift) {
  const int64_t product = int64_t{level} * factor;
  return saturate_to_int16(shift >= 0 ? round_shift(product, shift) : product * (int64_t{1} << -shift));
}

// Arrays hold their rows without gaps, and need no alignment, although 64 bytes is fastest. Results saturate.
struct TransformKernels {
  // (level * factor) / 2^shift, rounded; `factor` is below 2^15, and `shift` in -14..15. May work in place.
  void (*scale)(int16_t* coefficients, const int16_t* levels, int count, int factor, int shift);
  // All coefficients outside `extent` count as zero. It lies within kept_size(), and each of its sides is a multiple of
  // 4 or the whole side of the block.
  void (*inverse)(int16_t* residual, View<const int16_t> coefficients, Size extent, const PrimaryTransform& transform);
  // Fills coded_size(), with zeros beyond kept_size(). Residuals are below 2^14 in magnitude.
  void (*forward)(int16_t* coefficients, const int16_t* residual, const PrimaryTransform& transform);
  // A vector times a matrix from lfnst_matrix(), divided by 128. `outputs` is a multiple of 16.
  void (*secondary)(int16_t* output, const int16_t* input, const int16_t* matrix, int inputs, int outputs);
  uint64_t (*sum_of_squares)(const int16_t* values, int count);

  static TransformKernels for_level(CpuLevel level);
};

// The plain kernels, which also serve blocks with a side below 4.
void plain_inverse_transform(int16_t* residual, View<const int16_t> coefficients, Size extent,
                             const PrimaryTransform& transform);
void plain_forward_transform(int16_t* coefficients, const int16_t* residual, const PrimaryTransform& transform);

void install_vector_kernels(TransformKernels& kernels, CpuLevel level);

}  // namespace quintet
