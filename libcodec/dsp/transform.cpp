#include "dsp/transform.h"

#include <array>

#include "dsp/transform_matrices.h"

namespace quintet {
namespace {

constexpr int kMaxLength = 64;

void scale(int16_t* coefficients, const int16_t* levels, int count, int factor, int shift) {
  for (int i = 0; i < count; ++i) coefficients[i] = scale_level(levels[i], factor, shift);
}

// A row or a column.
template <class T>
struct Line {
  T* first;
  ptrdiff_t step;

  T& operator[](int i) const { return first[i * step]; }
};

void inverse_line(Line<int16_t> samples, Line<const int16_t> coefficients, int count, TransformType type, int length,
                  int shift) {
  const int16_t* matrix = transform_matrix(type, length).rows;
  for (int n = 0; n < length; ++n) {
    int sum = 0;
    for (int k = 0; k < count; ++k) sum += matrix[k * length + n] * coefficients[k];
    samples[n] = saturate_to_int16(round_shift(sum, shift));
  }
}

void forward_line(Line<int16_t> coefficients, Line<const int16_t> samples, TransformType type, int length, int shift) {
  const int16_t* matrix = transform_matrix(type, length).rows;
  for (int k = 0; k < kept_frequencies(type, length); ++k) {
    int sum = 0;
    for (int n = 0; n < length; ++n) sum += matrix[k * length + n] * samples[n];
    coefficients[k] = saturate_to_int16(round_shift(sum, shift));
  }
}

void secondary(int16_t* output, const int16_t* input, const int16_t* matrix, int inputs, int outputs) {
  for (int j = 0; j < outputs; ++j) {
    int sum = 0;
    for (int i = 0; i < inputs; ++i) sum += matrix[(i / 2 * outputs + j) * 2 + i % 2] * input[i];
    output[j] = saturate_to_int16(round_shift(sum, 7));
  }
}

uint64_t sum_of_squares(const int16_t* values, int count) {
  uint64_t sum = 0;
  for (int i = 0; i < count; ++i) sum += int64_t{values[i]} * values[i];
  return sum;
}

}  // namespace

void plain_inverse_transform(int16_t* residual, View<const int16_t> coefficients, Size extent,
                             const PrimaryTransform& transform) {
  const auto [width, height] = transform.size;
  const int shift = transform.second_inverse_shift();
  if (width == 1) {
    inverse_line({residual, 1}, {coefficients.data, coefficients.stride}, extent.height, transform.vertical, height,
                 shift + 1);
    return;
  }
  if (height == 1) {
    inverse_line({residual, 1}, {coefficients.data, 1}, extent.width, transform.horizontal, width, shift + 1);
    return;
  }
  std::array<int16_t, kMaxLength * kMaxCodedSide> between;
  for (int x = 0; x < extent.width; ++x) {
    inverse_line({&between[x], kMaxCodedSide}, {coefficients.data + x, coefficients.stride}, extent.height,
                 transform.vertical, height, PrimaryTransform::kFirstInverseShift);
  }
  for (int y = 0; y < height; ++y) {
    inverse_line({residual + y * width, 1}, {&between[y * kMaxCodedSide], 1}, extent.width, transform.horizontal, width,
                 shift);
  }
}

void plain_forward_transform(int16_t* coefficients, const int16_t* residual, const PrimaryTransform& transform) {
  const auto [width, height] = transform.size;
  const Size coded = transform.coded_size();
  std::fill_n(coefficients, coded.area(), 0);
  if (width == 1 || height == 1) {
    forward_line({coefficients, 1}, {residual, 1}, width == 1 ? transform.vertical : transform.horizontal,
                 width * height, floor_log2(width * height) + transform.bit_depth - 9);
    return;
  }
  std::array<int16_t, kMaxCodedSide * kMaxLength> between;
  for (int x = 0; x < width; ++x) {
    forward_line({&between[x], width}, {residual + x, width}, transform.vertical, height,
                 transform.first_forward_shift());
  }
  for (int y = 0; y < transform.kept_size().height; ++y) {
    int16_t* row = &between[y * width];
    for (int x = 0; x < width; ++x) row[x] = clip3<int16_t>(INT16_MIN / 2, INT16_MAX / 2, row[x]);
    forward_line({coefficients + y * coded.width, 1}, {row, 1}, transform.horizontal, width,
                 transform.second_forward_shift());
  }
}

TransformKernels TransformKernels::for_level(CpuLevel level) {
  TransformKernels kernels{quintet::scale, plain_inverse_transform, plain_forward_transform, quintet::secondary,
                           quintet::sum_of_squares};
  install_vector_kernels(kernels, level);
  return kernels;
}

}  // namespace quintet
