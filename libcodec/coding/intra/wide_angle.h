// Directions beyond the diagonals for blocks that are not square (clause 8.4.5.2.7; WO2020/040626).
//
// Modes that point past the far corner of the short side stand for directions beyond 45 degrees on the long side.
#pragma once

#include <algorithm>
#include <array>

#include "coding/coding_unit.h"

namespace quintet {

inline constexpr int kFirstAngularMode = 2;

// The mode that predicts, -14..80, for a coded mode 0..66. Ratios beyond 16:1 count as 16:1.
constexpr int wide_angle_mode(int mode, Size shape) {
  constexpr std::array<int, 5> kReplacedModes{0, 6, 10, 12, 14};
  if (mode < kFirstAngularMode) return mode;
  const int ratio = floor_log2(shape.width) - floor_log2(shape.height);
  const int replaced = kReplacedModes[std::min(ratio < 0 ? -ratio : ratio, 4)];
  if (ratio > 0) return mode < kFirstAngularMode + replaced ? mode + 65 : mode;
  return mode > kLastAngularMode - replaced ? mode - 67 : mode;
}

// How many directions a mode lies from straight down or across; negative towards the top-left corner.
constexpr int steps_from_axis(int wide_mode) {
  if (wide_mode >= kDiagonalMode) return wide_mode - kVerticalMode;
  return kHorizontalMode - (wide_mode < 0 ? wide_mode + 2 : wide_mode);
}

// The magnitude of intraPredAngle, in 1/32 sample, by steps from the axis.
inline constexpr std::array<int, 31> kAngles{0,  1,  2,  3,  4,  6,  8,  10, 12, 14,  16,  18,  20,  23,  26, 29,
                                             32, 35, 39, 45, 51, 57, 64, 73, 86, 102, 128, 171, 256, 341, 512};

// intraPredAngle.
constexpr int prediction_angle(int wide_mode) {
  const int steps = steps_from_axis(wide_mode);
  return steps < 0 ? -kAngles[-steps] : kAngles[steps];
}

}  // namespace quintet
