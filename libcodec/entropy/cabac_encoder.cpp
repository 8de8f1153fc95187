#include "entropy/cabac_encoder.h"

namespace quintet {

void CabacEncoder::emit_whole_bytes() {
  // The interval never leaves the one it began as, so a carry ends inside the substream.
  if ((low_ >> (pending_bits_ + kRangeBits)) != 0) {
    auto byte = bytes_->rbegin();
    while (++*byte == 0) ++byte;
  }
  while (pending_bits_ >= 8) {
    pending_bits_ -= 8;
    bytes_->push_back(static_cast<uint8_t>(low_ >> (pending_bits_ + kRangeBits)));
  }
  low_ &= (uint64_t{1} << (pending_bits_ + kRangeBits)) - 1;
}

void CabacEncoder::finish() {
  // The last bit of the code doubles as the stop bit. The shift brings it and its padding into whole bytes.
  const int shift = kRangeBits + (-(pending_bits_ + kRangeBits) & 7);
  low_ = ((low_ + range_ - 2) | 1) << shift;
  pending_bits_ += shift;
  ++bin_count_;
  emit_whole_bytes();
}

}  // namespace quintet
