// Least-squares filters: the statistics of a set of samples, what a filter gains on them, and the best filter.
//
// Gains and costs throughout the ALF search are in bits: statistics are scaled by their weight over lambda.
#pragma once

#include <array>
#include <cstdint>

#include "dsp/filter_statistics.h"

namespace quintet {

// In 1/128.
template <int kInputs>
using Coefficients = std::array<int8_t, kInputs>;

template <int kInputs>
struct Correlation {
  using Layout = ProductLayout<kInputs>;

  std::array<float, Layout::kCount> products{};
  float samples = 0;

  // Index kInputs is the error.
  float at(int i, int j) const { return products[Layout::index(i, j)]; }
  float& at(int i, int j) { return products[Layout::index(i, j)]; }
  bool empty() const { return samples == 0; }

  void assign(const ProductSums<kInputs>& sums, int count, double scale) {
    for (int i = 0; i < Layout::kCount; ++i) products[i] = static_cast<float>(sums[i]) * static_cast<float>(scale);
    samples = static_cast<float>(count * scale);
  }

  Correlation& operator+=(const Correlation& other) {
    const std::array<float, Layout::kCount> added = other.products;
    for (int i = 0; i < Layout::kCount; ++i) products[i] += added[i];
    samples += other.samples;
    return *this;
  }
};

// Tells how much one filter lowers the error of any set of samples.
template <int kInputs>
class FilterProbe {
 public:
  FilterProbe() = default;
  explicit FilterProbe(const Coefficients<kInputs>& filter);

  // Allows for the rounding of the filter's output, which eats up small gains.
  float gain(const Correlation<kInputs>& correlation) const;

 private:
  std::array<float, ProductLayout<kInputs>::kCount> weights_{};
};

// What the best filter would gain if its coefficients were exact and free.
template <int kInputs>
double ideal_gain(const Correlation<kInputs>& correlation);

template <int kInputs>
struct FilterDesign {
  Coefficients<kInputs> filter{};
  double gain = 0;  // Less the bits of the coefficients.
};

// The filter that gains most after paying for its coefficients, which are powers of two for kAlfCrossInputs. A thorough
// design also moves them in pairs.
template <int kInputs>
FilterDesign<kInputs> design_filter(const Correlation<kInputs>& correlation, bool thorough);

template <int kInputs>
int filter_bits(const Coefficients<kInputs>& filter);

}  // namespace quintet
