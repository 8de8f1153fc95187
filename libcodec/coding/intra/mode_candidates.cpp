#include "coding/intra/mode_candidates.h"

#include <algorithm>

namespace quintet {
namespace {

// The direction that many steps on, in a cycle of 64.
int turned(int mode, int steps) {
  return 2 + ((mode - 2 + steps) & 63);
}

template <class... Modes>
ModeCandidates list_of(Modes... modes) {
  return {{static_cast<uint8_t>(modes)...}};
}

int count_below(int mode, std::span<const uint8_t> candidates) {
  int count = 0;
  for (const int candidate : candidates) count += static_cast<int>(candidate < mode);
  return count;
}

}  // namespace

int rank_among_others(int mode, std::span<const uint8_t> candidates) {
  return mode - count_below(mode, candidates);
}

int mode_of_rank(int rank, std::span<const uint8_t> candidates) {
  // Stepping over the candidates up to the mode may reach further ones. This needs no sorting.
  int mode = rank;
  for (int reached = -1; reached != mode;) {
    reached = mode;
    mode = rank + count_below(reached + 1, candidates);
  }
  return mode;
}

ModeCandidates ModeCandidates::from_neighbours(int left_mode, int above_mode) {
  const int low = std::min(left_mode, above_mode);
  const int high = std::max(left_mode, above_mode);
  if (high <= kDcMode) return list_of(kDcMode, kVerticalMode, kHorizontalMode, kVerticalMode - 4, kVerticalMode + 4);
  if (low <= kDcMode || low == high) {
    return list_of(high, turned(high, -1), turned(high, 1), turned(high, -2), turned(high, 2));
  }
  const int gap = high - low;
  if (gap == 1) return list_of(left_mode, above_mode, turned(low, -1), turned(high, 1), turned(low, -2));
  if (gap == 2) return list_of(left_mode, above_mode, turned(low, 1), turned(low, -1), turned(high, 1));
  if (gap >= 62) return list_of(left_mode, above_mode, turned(low, 1), turned(high, -1), turned(low, 2));
  return list_of(left_mode, above_mode, turned(low, -1), turned(low, 1), turned(high, -1));
}

ModeCandidates ModeCandidates::of(const BlockMaps& maps, const Rect& area, Neighbourhood neighbours, int ctu_size) {
  const bool above_in_ctu = (area.y & (ctu_size - 1)) != 0;
  return from_neighbours(neighbours.has_left() ? maps.luma.at(area.x - 1, area.bottom() - 1).luma_mode : kPlanarMode,
                         above_in_ctu ? maps.luma.at(area.right() - 1, area.y - 1).luma_mode : kPlanarMode);
}

}  // namespace quintet
