// The adaptive probability models of CABAC, for reading, writing and counting bits.
#pragma once

#include <array>
#include <cstdint>

#include "entropy/context_offsets.h"

namespace quintet {

// Two estimates of the probability that the next bin is 1, which adapt at different rates.
struct Context {
  static constexpr int kProbabilityBits = 15;

  uint16_t fast = 0;  // pStateIdx0, 10 bits.
  uint16_t slow = 0;  // pStateIdx1, 14 bits.
  uint8_t fast_shift = 0;
  uint8_t slow_shift = 0;

  // Clause 9.3.2.2.
  static Context initial(int init_value, int shift_index, int slice_qp);

  // pState: the probability of a 1, in units of 2^-15.
  constexpr uint32_t probability() const { return 16U * fast + slow; }
  constexpr uint32_t most_probable_bin() const { return probability() >> (kProbabilityBits - 1); }

  // ivlLpsRange for a range of 256..510.
  constexpr uint32_t lps_range(uint32_t range) const {
    const uint32_t lps_probability = ((probability() >> 9) ^ (0U - most_probable_bin())) & 31U;
    return (((range >> 5) * lps_probability) >> 1) + 4;
  }

  // `bin` is 0 or 1.
  void adapt(uint32_t bin) {
    const uint32_t ones = 0U - bin;
    fast = static_cast<uint16_t>(fast - (fast >> fast_shift) + ((ones & 1023U) >> fast_shift));
    slow = static_cast<uint16_t>(slow - (slow >> slow_shift) + ((ones & 16383U) >> slow_shift));
  }
};

// Indexed by an offset of namespace ctx plus ctxInc.
using Contexts = std::array<Context, ctx::kCount>;

// initType.
constexpr int context_init_type(bool intra_slice, bool b_slice, bool cabac_init_flag) {
  if (intra_slice) return 0;
  return b_slice != cabac_init_flag ? 2 : 1;
}

Contexts initial_contexts(int init_type, int slice_qp);

}  // namespace quintet
