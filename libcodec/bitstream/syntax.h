// One direction of coding, so that a single function describes a header for both reading and writing.
#pragma once

#include <climits>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "base/fixed_vector.h"
#include "bitstream/bit_reader.h"
#include "bitstream/bit_writer.h"

namespace quintet {

// Each call reads a field into its argument or writes it from there, and fails if it is outside its range: with
// Fault::BadStream when reading and Fault::BadArgument when writing. Names are for those messages.
class Syntax {
 public:
  static constexpr int64_t kMaxGolomb = UINT32_MAX - 1;

  explicit Syntax(BitReader& reader) : reader_(&reader) {}
  explicit Syntax(BitWriter& writer) : writer_(&writer) {}

  bool is_reading() const { return reader_ != nullptr; }
  BitReader& reader() const { return *reader_; }
  BitWriter& writer() const { return *writer_; }

  // For a flag that is not stored. When reading, the argument is ignored.
  bool coded_flag(bool value);

  // These return the flag's value.
  bool flag(bool& value) { return value = coded_flag(value); }
  bool flag_if(bool present, bool& value, bool inferred = false) {
    return value = present ? coded_flag(value) : inferred;
  }
  template <class T>
  bool presence(std::optional<T>& part) {
    if (coded_flag(part.has_value()) && !part) part.emplace();
    return part.has_value();
  }

  template <class T>
  void u(const char* name, T& value, int bits, int64_t max = UINT32_MAX) {
    value = static_cast<T>(fixed(name, static_cast<int64_t>(value), bits, max));
  }
  template <class T>
  void ue(const char* name, T& value, int64_t max) {
    value = static_cast<T>(unsigned_golomb(name, static_cast<int64_t>(value), max));
  }
  void se(const char* name, int& value, int min, int max);

  // An absent field is 0.
  void u_if(bool present, const char* name, int& value, int bits, int max = INT_MAX);
  void ue_if(bool present, const char* name, int& value, int max);
  void se_if(bool present, const char* name, int& value, int min, int max);

  // Fields that are coded as their value less one, given and returned as the value.
  int u_minus1(const char* name, int value, int bits, int max) {
    return static_cast<int>(fixed(name, int64_t{value} - 1, bits, max - 1)) + 1;
  }
  int ue_minus1(const char* name, int value, int max) {
    return static_cast<int>(unsigned_golomb(name, int64_t{value} - 1, max - 1)) + 1;
  }

  // Bits that a reader skips. A writer gives the last 32 of them that value.
  void reserved(int bits, uint32_t value = 0);
  void align();
  // rbsp_trailing_bits() and byte_alignment().
  void stop();
  // An extension flag, data to ignore if it is set, and the end of the RBSP.
  void extension_and_stop();

  void check(const char* name, int64_t value, int64_t min, int64_t max) const;
  [[noreturn]] void reject(std::string_view reason) const;

 private:
  int64_t fixed(const char* name, int64_t value, int bits, int64_t max);
  int64_t unsigned_golomb(const char* name, int64_t value, int64_t max);

  BitReader* reader_ = nullptr;
  BitWriter* writer_ = nullptr;
};

// Cuts a list, or fills it with default items, to a count that has been checked against its capacity.
template <class T, size_t kCapacity>
void resize(FixedVector<T, kCapacity>& list, int count) {
  list.truncate(count);
  while (list.size() < count) list.push_back({});
}

template <class T>
int count_of(const std::vector<T>& list) {
  return static_cast<int>(list.size());
}

}  // namespace quintet
