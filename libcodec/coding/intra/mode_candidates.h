// The most probable luma modes, and the numbering of all others (clause 8.4.2; WO2012/096095).
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "coding/block_maps.h"

namespace quintet {

// The place of a mode among those that are not candidates. The candidates are distinct and in any order.
int rank_among_others(int mode, std::span<const uint8_t> candidates);

// The reverse.
int mode_of_rank(int rank, std::span<const uint8_t> candidates);

// candModeList. Planar is a candidate too, but has a flag of its own and is never in the list.
struct ModeCandidates {
  static constexpr int kCount = 5;
  static constexpr int kRemainders = kIntraModeCount - kCount - 1;

  std::array<uint8_t, kCount> modes{};  // By intra_luma_mpm_idx.

  static ModeCandidates from_neighbours(int left_mode, int above_mode);
  static ModeCandidates of(const BlockMaps& maps, const Rect& area, Neighbourhood neighbours, int ctu_size);

  // intra_luma_mpm_idx, or -1 if the mode is not in the list.
  int index_of(int mode) const {
    for (int i = 0; i < kCount; ++i) {
      if (modes[i] == mode) return i;
    }
    return -1;
  }

  // intra_luma_mpm_remainder of a mode that is neither planar nor in the list, and the reverse.
  int remainder_of(int mode) const { return rank_among_others(mode, modes) - 1; }
  int mode_of_remainder(int remainder) const { return mode_of_rank(remainder + 1, modes); }
};

}  // namespace quintet
