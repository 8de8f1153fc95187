// The interpolation filters of angular prediction (clause 8.4.5.2.13), and the weights of its correction.
#pragma once

#include <array>
#include <cstdint>

#include "dsp/intra.h"

namespace quintet {

inline constexpr int kAngularPhases = 32;

// fC, four taps for each phase.
inline constexpr std::array<int8_t, kAngularPhases * 4> kSharpAngularTaps{
    0,  64, 0,  0,  -1, 63, 2,  0,  -2, 62, 4,  0,  -2, 60, 7,  -1, -2, 58, 10, -2, -3, 57, 12, -2, -4, 56,
    14, -2, -4, 55, 15, -2, -4, 54, 16, -2, -5, 53, 18, -2, -6, 52, 20, -2, -6, 49, 24, -3, -6, 46, 28, -4,
    -5, 44, 29, -4, -4, 42, 30, -4, -4, 39, 33, -4, -4, 36, 36, -4, -4, 33, 39, -4, -4, 30, 42, -4, -4, 29,
    44, -5, -4, 28, 46, -6, -3, 24, 49, -6, -2, 20, 52, -6, -2, 18, 53, -5, -2, 16, 54, -4, -2, 15, 55, -4,
    -2, 14, 56, -4, -2, 12, 57, -3, -2, 10, 58, -2, -1, 7,  60, -2, 0,  4,  62, -2, 0,  2,  63, -1};

// The taps sum to 64.
constexpr std::array<int, 4> angular_taps(AngularFilter filter, int phase) {
  const int half = phase / 2;
  if (filter == AngularFilter::Smooth) return {16 - half, 32 - half, 16 + half, half};
  if (filter == AngularFilter::Linear) return {0, 64 - 2 * phase, 2 * phase, 0};
  const int8_t* taps = &kSharpAngularTaps[4 * phase];
  return {taps[0], taps[1], taps[2], taps[3]};
}

// For vector loads: the taps by filter, phase and tap, and room to read beyond the last.
template <class Tap>
inline constexpr auto kAngularTaps = [] {
  std::array<Tap, 3 * kAngularPhases * 4 + 16> taps{};
  for (int i = 0; i < 3 * kAngularPhases * 4; ++i) {
    taps[i] = static_cast<Tap>(
        angular_taps(static_cast<AngularFilter>(i / 4 / kAngularPhases), i / 4 % kAngularPhases)[i % 4]);
  }
  return taps;
}();

inline constexpr auto kPdpcWeights = [] {
  std::array<std::array<int16_t, 80>, 4> weights{};
  for (int scale = 0; scale < 3; ++scale) {
    for (int i = 0; i < 3 << scale; ++i) weights[1 + scale][i] = static_cast<int16_t>(pdpc_weight(i, scale));
  }
  return weights;
}();

// By distance from the edge; all zero for kNoPdpc.
inline const int16_t* pdpc_weights(int scale) {
  return kPdpcWeights[1 + scale].data();
}

}  // namespace quintet
