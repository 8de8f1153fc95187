// Integer helpers with the standard's meaning.
#pragma once

#include <bit>
#include <cstdint>

namespace quintet {

// Floor(Log2(value)), for value > 0.
constexpr int floor_log2(int value) {
  return 31 - std::countl_zero(static_cast<uint32_t>(value) | 1U);
}

// Ceil(Log2(value)), for value > 0.
constexpr int ceil_log2(int value) {
  return value <= 1 ? 0 : floor_log2(value - 1) + 1;
}

constexpr int ceil_div(int value, int divisor) {
  return (value + divisor - 1) / divisor;
}

constexpr int round_up(int value, int multiple) {
  return ceil_div(value, multiple) * multiple;
}

template <class T>
constexpr T clip3(T low, T high, T value) {
  return value < low ? low : (value > high ? high : value);
}

constexpr int sign(int value) {
  return static_cast<int>(value > 0) - static_cast<int>(value < 0);
}

// Divides by 2^shift to the nearest, ties upwards. A shift of 0 changes nothing.
template <class T>
constexpr T round_shift(T value, int shift) {
  return (value + ((T{1} << shift) >> 1)) >> shift;
}

constexpr int max_sample(int bit_depth) {
  return (1 << bit_depth) - 1;
}

}  // namespace quintet
