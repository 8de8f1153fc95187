// Reads the fields of an RBSP, most significant bit first (clauses 7.2 and 9.2).
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace quintet {

// Reading beyond the end fails with Fault::BadStream.
class BitReader {
 public:
  explicit BitReader(std::span<const uint8_t> bytes) : bytes_(bytes) {}

  uint32_t bits(int count);  // 0..32
  bool flag() { return bits(1) != 0; }
  uint32_t unsigned_golomb();
  int32_t signed_golomb();
  void skip(size_t bit_count);
  std::span<const uint8_t> bytes(size_t count);  // From a byte boundary.

  bool is_aligned() const { return position_ % 8 == 0; }
  size_t position() const { return position_; }  // In bits.
  size_t bits_left() const { return bytes_.size() * 8 - position_; }

 private:
  std::span<const uint8_t> bytes_;
  size_t position_ = 0;
};

}  // namespace quintet
