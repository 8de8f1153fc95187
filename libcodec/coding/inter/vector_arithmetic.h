// Rounding, limiting and scaling of motion vectors.
#pragma once

#include <cstdlib>

#include "base/arithmetic.h"
#include "coding/motion.h"

namespace quintet {

inline constexpr int kMinMvComponent = -(1 << 17);
inline constexpr int kMaxMvComponent = (1 << 17) - 1;

// Divides by 2^shift to the nearest, ties towards zero (clause 8.5.2.14).
constexpr int round_towards_zero(int value, int shift) {
  return shift == 0 ? value : (value + (1 << (shift - 1)) - static_cast<int>(value >= 0)) >> shift;
}
constexpr Mv round_towards_zero(Mv mv, int shift) {
  return {round_towards_zero(mv.x, shift), round_towards_zero(mv.y, shift)};
}

// The nearest multiple of 2^amvr_shift.
constexpr Mv round_to_precision(Mv mv, int amvr_shift) {
  return round_towards_zero(mv, amvr_shift) * (1 << amvr_shift);
}

constexpr Mv saturated(Mv mv) {
  return {clip3(kMinMvComponent, kMaxMvComponent, mv.x), clip3(kMinMvComponent, kMaxMvComponent, mv.y)};
}

// A predictor plus a difference as it is sent. The sum wraps around at 18 bits.
constexpr Mv add_difference(Mv predictor, Mv difference, int amvr_shift) {
  const auto wrap = [](int value) { return ((value - kMinMvComponent) & ((1 << 18) - 1)) + kMinMvComponent; };
  const Mv sum = predictor + difference * (1 << amvr_shift);
  return {wrap(sum.x), wrap(sum.y)};
}

// Scales a vector that spans the POC distance `from` to the distance `to`.
constexpr Mv scaled(Mv mv, int from, int to) {
  if (from == to || from == 0) return saturated(mv);  // Only a broken stream has a distance of 0.
  const int td = clip3(-128, 127, from);
  const int tx = (16384 + ((td < 0 ? -td : td) >> 1)) / td;
  const int factor = clip3(-4096, 4095, (clip3(-128, 127, to) * tx + 32) >> 6);
  return saturated(round_towards_zero(mv * factor, 8));
}

// Keeps the six leading bits, as temporal motion is stored (clause 8.5.2.15).
constexpr int compressed(int value) {
  const int shift = floor_log2((value ^ (value >> 31)) | 32) - 5;
  return round_shift(value, shift) * (1 << shift);
}
constexpr Mv compressed(Mv mv) {
  return {compressed(mv.x), compressed(mv.y)};
}

}  // namespace quintet
