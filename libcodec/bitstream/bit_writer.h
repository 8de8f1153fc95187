// Writes the fields of an RBSP, most significant bit first (clauses 7.2 and 9.2).
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace quintet {

class BitWriter {
 public:
  void bits(uint32_t value, int count);  // The low 0..32 bits.
  void flag(bool value) { bits(value ? 1 : 0, 1); }
  void unsigned_golomb(uint32_t value);  // Up to 2^32 - 2.
  void signed_golomb(int32_t value);
  void bytes(std::span<const uint8_t> data);

  void align() { free_bits_ = 0; }
  // rbsp_trailing_bits() and byte_alignment().
  void stop() {
    flag(true);
    align();
  }
  bool is_aligned() const { return free_bits_ == 0; }

  // Zero bits fill the last byte.
  std::vector<uint8_t> finish() {
    align();
    return std::exchange(bytes_, {});
  }

 private:
  std::vector<uint8_t> bytes_;
  int free_bits_ = 0;  // In the last byte.
};

}  // namespace quintet
