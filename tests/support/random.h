// Seeded random input for property tests.
#pragma once

#include <cstdint>
#include <vector>

#include "base/plane.h"

namespace quintet::testing {

// SplitMix64: the same sequence with every standard library.
class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed) {}

  uint64_t next() {
    uint64_t z = state_ += 0x9E3779B97F4A7C15;
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
    return z ^ (z >> 31);
  }

  // Both ends included.
  int between(int low, int high) {
    return static_cast<int>(low + static_cast<int64_t>(next() % static_cast<uint64_t>(int64_t{high} - low + 1)));
  }
  bool one_in(int n) { return between(1, n) == 1; }

 private:
  uint64_t state_;
};

// A block with a border of the same kind of values around it.
template <class T>
class RandomBlock {
 public:
  static constexpr int kBorder = 32;

  // With `extremes`, only `low` and `high` occur, which is what makes kernels overflow.
  RandomBlock(Random& random, Size size, int low, int high, bool extremes = false)
      : stride_(size.width + 2 * kBorder), values_(static_cast<size_t>(stride_) * (size.height + 2 * kBorder)) {
    for (T& value : values_) {
      value = static_cast<T>(extremes ? (random.one_in(2) ? low : high) : random.between(low, high));
    }
  }

  View<T> view() { return View<T>{values_.data(), stride_}.offset(kBorder, kBorder); }
  friend bool operator==(const RandomBlock&, const RandomBlock&) = default;

 private:
  int stride_;
  std::vector<T> values_;
};

}  // namespace quintet::testing
