// The mode list of WO2012/096095 as published: the distinct modes of five neighbours, in rising order and without
// padding. A mode in it is sent as an index, and any other as REM, its place among the others.
#pragma once

#include <bit>
#include <cstdint>
#include <span>

#include "base/fixed_vector.h"
#include "bitstream/sps.h"
#include "coding/block_maps.h"

namespace quintet {

// Blocks that predict from a farther line keep the standard's list, which never offers them planar.
inline bool uses_neighbour_modes(const Sps& sps, const CodingUnit& cu) {
  return sps.extensions.mode_list == ModeList::FiveNeighbours && cu.intra.reference_line == 0;
}

class NeighbourModes {
 public:
  static constexpr int kMaxCount = 5;

  // The flag, and the bits that follow it with the first highest.
  struct Code {
    bool listed;
    uint32_t bits;
    int length;
  };

  // From the modes of the intra neighbours. There are `mode_count` modes, and `dc_mode` is listed if no other is.
  NeighbourModes(std::span<const uint8_t> neighbours, int mode_count, int dc_mode);
  static NeighbourModes of(const BlockMaps& maps, const Rect& area, Neighbourhood neighbours);

  std::span<const uint8_t> modes() const { return {modes_.begin(), modes_.end()}; }

  Code code_of(int mode) const;

  // The reverse, where `next_bits(count)` reads. Gives -1 for a REM that stands for no mode.
  template <class NextBits>
  int read(bool listed, NextBits next_bits) const {
    if (!listed) return mode_of_remainder(next_bits(remainder_length()));
    int index = 0;
    while (index + 1 < modes_.size() && next_bits(1) == 0) ++index;
    return modes_[index];
  }

 private:
  int remainder_count() const { return mode_count_ - modes_.size(); }
  int remainder_length() const {
    return static_cast<int>(std::bit_width(static_cast<unsigned>(remainder_count() - 1)));
  }
  int mode_of_remainder(int remainder) const;

  FixedVector<uint8_t, kMaxCount> modes_;
  int mode_count_;
};

}  // namespace quintet
