// The thresholds of deblocking, and the part of the boundary strength that depends on motion (clause 8.8.3.5).
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "coding/motion.h"
#include "coding/slice.h"
#include "dsp/deblocking.h"

namespace quintet {

// Whether two vectors differ by half a luma sample or more.
inline bool are_far_apart(Mv a, Mv b) {
  constexpr int kNear = (1 << (kMvFractionBits - 1)) - 1;
  return (static_cast<int>(static_cast<uint32_t>(a.x - b.x + kNear) > 2 * kNear) |
          static_cast<int>(static_cast<uint32_t>(a.y - b.y + kNear) > 2 * kNear)) != 0;
}

// Whether two inter blocks use other pictures, or the same ones with vectors that are far apart.
inline bool motion_differs(const Motion& p, const Slice& slice_p, const Motion& q, const Slice& slice_q) {
  const auto picture = [](const Motion& motion, const Slice& slice, int list) -> const DecodedPicture* {
    return motion.uses(list) ? slice.references[list][motion.ref_idx[list]].picture.get() : nullptr;
  };
  // Unused lists match each other, since their vectors are zero.
  const auto matches = [&](int list_p, int list_q) {
    return !are_far_apart(p.mv[list_p], q.mv[list_q]) && picture(p, slice_p, list_p) == picture(q, slice_q, list_q);
  };
  return !(matches(0, 0) && matches(1, 1)) && !(matches(0, 1) && matches(1, 0));
}

// Sets tC and beta from the mean QP of both sides and the boundary strength (Table 43).
inline void set_thresholds(EdgeSegment& segment, int qp, int strength, const Slice& slice, int component) {
  static constexpr std::array<int16_t, 66> kTc{
      0,  0,  0,  0,  0,  0,  0,  0,  0,  0,   0,   0,   0,   0,   0,   0,   0,   0,   3,   4,   4,   4,
      4,  5,  5,  5,  5,  7,  7,  8,  9,  10,  10,  11,  13,  14,  15,  17,  19,  21,  24,  25,  29,  33,
      36, 41, 45, 51, 57, 64, 71, 80, 89, 100, 112, 125, 141, 157, 177, 198, 222, 250, 280, 314, 352, 395};
  const DeblockingParameters& offsets = slice.header.deblocking;
  const int bit_depth = slice.sps->bit_depth();
  const int tc_index = clip3(0, 65, qp + 2 * (strength - 1 + offsets.tc_offset_div2[component]));
  const int beta_index = clip3(0, 63, qp + 2 * offsets.beta_offset_div2[component]);
  const int beta = beta_index < 16 ? 0 : std::max(beta_index - 10, 2 * beta_index - 38);
  segment.tc = static_cast<int16_t>(round_shift<int>(kTc[tc_index], 10 - bit_depth));
  segment.beta = static_cast<int16_t>(beta << (bit_depth - 8));
}

// qpOffset of luma-adaptive deblocking.
inline int luma_level_qp_offset(const Sps& sps, int luma_level) {
  int offset = sps.ladf_lowest_interval_qp_offset;
  for (const LadfInterval& interval : sps.ladf_intervals) {
    offset = luma_level > interval.lower_bound ? interval.qp_offset : offset;
  }
  return offset;
}

}  // namespace quintet
