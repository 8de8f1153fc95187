// The arithmetic encoder: the counterpart of the decoding engine of clause 9.3.4.3.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "entropy/contexts.h"

namespace quintet {

// Writes one substream.
class CabacEncoder {
 public:
  // Appends to `bytes`, without emulation prevention.
  CabacEncoder(const Contexts& contexts, std::vector<uint8_t>& bytes) : contexts_(contexts), bytes_(&bytes) {}

  void put(int context, bool bin) {
    Context& model = contexts_[context];
    const uint32_t lps_range = model.lps_range(range_);
    const uint32_t mps_range = range_ - lps_range;
    const uint32_t if_unlikely = 0U - (static_cast<uint32_t>(bin) ^ model.most_probable_bin());
    model.adapt(static_cast<uint32_t>(bin));
    const uint32_t range = mps_range ^ ((mps_range ^ lps_range) & if_unlikely);
    const int shift = std::countl_zero(range) - (32 - kRangeBits);
    low_ = (low_ + (mps_range & if_unlikely)) << shift;
    range_ = range << shift;
    ++bin_count_;
    note_shift(shift);
  }

  // The low `count` bits, at most 24, from the highest down.
  void put_bypass(uint32_t bins, int count) {
    low_ = (low_ << count) + uint64_t{bins} * range_;
    bin_count_ += count;
    note_shift(count);
  }

  // Sends a terminating 1 and the alignment bits that follow it. No bin may follow.
  void finish();

  const Contexts& contexts() const { return contexts_; }
  int64_t bin_count() const { return bin_count_; }

 private:
  static constexpr int kRangeBits = 9;
  static constexpr int kMaxPendingBits = 24;

  void note_shift(int shift) {
    pending_bits_ += shift;
    if (pending_bits_ > kMaxPendingBits) emit_whole_bytes();
  }
  void emit_whole_bytes();

  Contexts contexts_;
  std::vector<uint8_t>* bytes_;
  uint64_t low_ = 0;  // The interval's start: a carry, then pending_bits_ bits, then as many as the range has.
  uint32_t range_ = 510;
  int pending_bits_ = 0;
  int64_t bin_count_ = 0;
};

}  // namespace quintet
