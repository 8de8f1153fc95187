// The interpolation filters (clause 8.5.6.3).
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>

namespace quintet {

inline constexpr int kLumaTaps = 8;
inline constexpr int kAffineTaps = 6;
inline constexpr int kChromaTaps = 4;

// The samples that a filter reads before its position. It reads one more after it.
constexpr int reach_before(int taps) {
  return taps / 2 - 1;
}

// The coefficients of one phase, from index 0, in both widths that kernels multiply by.
struct alignas(32) FilterTaps {
  std::array<int16_t, kLumaTaps> words{};
  std::array<int8_t, kLumaTaps> bytes{};

  constexpr FilterTaps(std::initializer_list<int8_t> taps) {
    for (size_t i = 0; i < taps.size(); ++i) {
      bytes[i] = taps.begin()[i];
      words[i] = int16_t{bytes[i]};
    }
  }
};

// By bank and phase. Banks 1 and 2 are for references that are scaled down by more than 1.25 and 1.75.
template <size_t kPhases>
using FilterBanks = std::array<std::array<FilterTaps, kPhases>, 3>;

extern const FilterBanks<16> kLumaFilters;
extern const FilterBanks<16> kAffineFilters;
extern const FilterBanks<32> kChromaFilters;
// The first affine bank with eight taps, for the luma kernels of whole blocks.
extern const std::array<FilterTaps, 16> kPaddedAffineFilters;
extern const FilterTaps kAltHalfPelFilter;

}  // namespace quintet
