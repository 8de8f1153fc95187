// One residual for both chroma components (clause 8.7.2). `mode` is TuCResMode, 1..3, and `negative` is
// ph_joint_cbcr_sign_flag.
#pragma once

#include <cstdint>

#include "base/geometry.h"

namespace quintet {

// The component that holds the levels.
constexpr Component joint_carrier(int mode) {
  return mode == 3 ? kCr : kCb;
}

// Derives the residual of the other component from that of the carrier.
void split_joint_chroma(int mode, bool negative, int16_t* cb, int16_t* cr, int count);

// The carrier's residual that comes closest to both.
void join_chroma(int mode, bool negative, const int16_t* cb, const int16_t* cr, int16_t* joint, int count);

}  // namespace quintet
