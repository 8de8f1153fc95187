#include "coding/intra/neighbour_modes.h"

#include <algorithm>

#include "coding/intra/mode_candidates.h"

namespace quintet {

NeighbourModes::NeighbourModes(std::span<const uint8_t> neighbours, int mode_count, int dc_mode)
    : mode_count_(mode_count) {
  for (const uint8_t mode : neighbours) {
    uint8_t* const place = std::lower_bound(modes_.begin(), modes_.end(), mode);
    if (place != modes_.end() && *place == mode) continue;
    modes_.push_back(mode);
    std::rotate(place, modes_.end() - 1, modes_.end());
  }
  if (modes_.empty()) modes_.push_back(static_cast<uint8_t>(dc_mode));
}

NeighbourModes NeighbourModes::of(const BlockMaps& maps, const Rect& area, Neighbourhood neighbours) {
  const int left = area.x - 1;
  const int above = area.y - 1;
  FixedVector<uint8_t, kMaxCount> found;
  for (const Point p : {Point{left, above}, Point{area.right() - 1, above}, Point{area.right(), above},
                        Point{left, area.bottom() - 1}, Point{left, area.bottom()}}) {
    if (!neighbours.is_available(area, p)) continue;
    if (const BlockInfo& block = maps.luma.at(p); block.mode == PredMode::Intra) found.push_back(block.luma_mode);
  }
  return {{found.begin(), found.end()}, kIntraModeCount, kDcMode};
}

// An index is that many zeros and a one, which the last goes without.
NeighbourModes::Code NeighbourModes::code_of(int mode) const {
  const auto index = static_cast<int>(std::find(modes_.begin(), modes_.end(), mode) - modes_.begin());
  if (index == modes_.size()) {
    return {false, static_cast<uint32_t>(rank_among_others(mode, modes())), remainder_length()};
  }
  return index + 1 == modes_.size() ? Code{true, 0, index} : Code{true, 1, index + 1};
}

int NeighbourModes::mode_of_remainder(int remainder) const {
  return remainder < remainder_count() ? mode_of_rank(remainder, modes()) : -1;
}

}  // namespace quintet
