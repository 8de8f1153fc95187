// Adaptation parameter sets (clause 7.3.2.6), with signs applied and predictions resolved.
#pragma once

#include <array>
#include <cstdint>
#include <variant>

#include "base/fixed_vector.h"

namespace quintet {

inline constexpr int kApsIdCount = 8;
inline constexpr int kAlfClasses = 25;

template <int kTaps>
struct AlfFilter {
  std::array<int8_t, kTaps> coeff{};
  std::array<uint8_t, kTaps> clip_idx{};

  friend bool operator==(const AlfFilter&, const AlfFilter&) = default;
};
using AlfLumaFilter = AlfFilter<12>;
using AlfChromaFilter = AlfFilter<6>;
using AlfCrossComponentFilter = std::array<int8_t, 7>;  // Each 0 or a signed power of two up to 64.

// An empty list is not signalled. The clip flags are written where an index is not 0.
struct AlfAps {
  FixedVector<AlfLumaFilter, kAlfClasses> luma{};
  std::array<uint8_t, kAlfClasses> luma_coeff_delta_idx{};  // Each class's index into `luma`.
  FixedVector<AlfChromaFilter, 8> chroma{};
  std::array<FixedVector<AlfCrossComponentFilter, 4>, 2> cross_component{};  // For Cb and Cr.

  const AlfLumaFilter& luma_filter(int filter_class) const { return luma[luma_coeff_delta_idx[filter_class]]; }
};

inline constexpr int kLmcsBins = 16;

struct LmcsAps {
  int min_bin_idx = 0;
  int max_bin_idx = kLmcsBins - 1;        // LmcsMaxBinIdx
  std::array<int, kLmcsBins> delta_cw{};  // lmcsDeltaCW
  int delta_crs = 0;                      // lmcsDeltaCrs

  // lmcsCW
  int codewords(int bin, int bit_depth) const {
    return bin < min_bin_idx || bin > max_bin_idx ? 0 : (1 << (bit_depth - 4)) + delta_cw[bin];
  }
  // Fails unless the mapping is legal at that depth. A picture's APS has passed this.
  void check(int bit_depth) const;
};

inline constexpr int kScalingMatrices = 28;

struct ScalingMatrix {
  std::array<uint8_t, 64> values{};  // ScalingMatrixRec[x][y] is at y * side + x.
  uint8_t dc = 16;                   // ScalingMatrixDcRec from id 14 on; below it, the first value.

  friend bool operator==(const ScalingMatrix&, const ScalingMatrix&) = default;
};

struct ScalingListAps {
  static constexpr int side(int id) { return id < 2 ? 2 : (id < 8 ? 4 : 8); }
  static constexpr bool has_dc(int id) { return id >= 14; }

  std::array<ScalingMatrix, kScalingMatrices> matrices{};
};

struct Aps {
  int adaptation_parameter_set_id = 0;
  bool chroma_present_flag = false;
  std::variant<AlfAps, LmcsAps, ScalingListAps> content;  // In the order of aps_params_type.
};

}  // namespace quintet
