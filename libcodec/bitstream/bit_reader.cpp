#include "bitstream/bit_reader.h"

#include "base/error.h"

namespace quintet {

void BitReader::skip(size_t bit_count) {
  if (bit_count > bits_left()) fail(Fault::BadStream, "a header is cut short");
  position_ += bit_count;
}

uint32_t BitReader::bits(int count) {
  const size_t first_byte = position_ / 8;
  skip(count);
  uint64_t window = 0;
  for (size_t i = first_byte; i * 8 < position_; ++i) window = window << 8 | bytes_[i];
  return static_cast<uint32_t>((window >> (-position_ % 8)) & ((uint64_t{1} << count) - 1));
}

uint32_t BitReader::unsigned_golomb() {
  int zeros = 0;
  while (!flag()) {
    if (++zeros == 32) fail(Fault::BadStream, "an Exp-Golomb code in a header is longer than 32 bits");
  }
  return (uint32_t{1} << zeros) - 1 + bits(zeros);
}

int32_t BitReader::signed_golomb() {
  const uint32_t code = unsigned_golomb();
  const auto half = static_cast<int32_t>(code / 2);
  return code % 2 != 0 ? half + 1 : -half;
}

std::span<const uint8_t> BitReader::bytes(size_t count) {
  const size_t first_byte = position_ / 8;
  skip(count * 8);
  return bytes_.subspan(first_byte, count);
}

}  // namespace quintet
