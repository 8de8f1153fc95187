#include "bitstream/bit_writer.h"

#include <algorithm>
#include <bit>

namespace quintet {

void BitWriter::bits(uint32_t value, int count) {
  while (count > 0) {
    if (free_bits_ == 0) {
      bytes_.push_back(0);
      free_bits_ = 8;
    }
    const int taken = std::min(count, free_bits_);
    count -= taken;
    free_bits_ -= taken;
    bytes_.back() |= static_cast<uint8_t>(((value >> count) & ((1U << taken) - 1)) << free_bits_);
  }
}

void BitWriter::unsigned_golomb(uint32_t value) {
  const auto length = static_cast<int>(std::bit_width(value + 1));
  bits(0, length - 1);
  bits(value + 1, length);
}

void BitWriter::signed_golomb(int32_t value) {
  const auto doubled = static_cast<uint32_t>(value) * 2;
  unsigned_golomb(value > 0 ? doubled - 1 : -doubled);
}

void BitWriter::bytes(std::span<const uint8_t> data) {
  for (const uint8_t byte : data) bits(byte, 8);
}

}  // namespace quintet
