// The arithmetic decoding engine (clause 9.3.4.3) and the codes that consist of bypass bins (clause 9.3.3).
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

#include "base/arithmetic.h"
#include "base/error.h"
#include "entropy/contexts.h"
#include "entropy/residual_rules.h"

namespace quintet {

// Small enough to be copied into registers for a hot loop. Beyond the end of its data it reads zeros; see overrun().
class CabacDecoder {
 public:
  static constexpr int kMaxBypassBins = 22;

  CabacDecoder() = default;

  // `data` starts with the substream, and may hold more after it.
  explicit CabacDecoder(std::span<const uint8_t> data)
      : end_(data.data() + data.size()), position_(-static_cast<ptrdiff_t>(data.size())) {
    refill();
    if ((value_ >> kScale) >= range_) fail(Fault::BadStream, "the slice data starts with an illegal code");
  }

  // Free of branches that depend on the bin, since the caller has one already.
  [[gnu::always_inline]] uint32_t bin(Context& context) {
    const uint32_t lps_range = context.lps_range(range_);
    const uint32_t mps_range = range_ - lps_range;
    const uint64_t rest = value_ - (uint64_t{mps_range} << kScale);
    const auto mps_mask = static_cast<uint64_t>(static_cast<int64_t>(rest) >> 63);
    const uint32_t result = (context.most_probable_bin() ^ ~static_cast<uint32_t>(mps_mask)) & 1U;
    const uint32_t range = lps_range ^ ((lps_range ^ mps_range) & static_cast<uint32_t>(mps_mask));
    const int shift = __builtin_clz(range) - 23;
    range_ = range << shift;
    value_ = std::min(value_, rest) << shift;
    context.adapt(result);
    spare_bits_ -= shift;
    if (spare_bits_ < 0) [[unlikely]] {
      refill();
    }
    return result;
  }

  [[gnu::always_inline]] uint32_t bypass() {
    value_ <<= 1;
    if (--spare_bits_ < 0) [[unlikely]] {
      refill();
    }
    const uint64_t scaled_range = uint64_t{range_} << kScale;
    const auto result = static_cast<uint32_t>(value_ >= scaled_range);
    value_ = std::min(value_, value_ - scaled_range);
    return result;
  }

  // 0..kMaxBypassBins bins as a number.
  [[gnu::always_inline]] uint32_t bypass_bins(int count) {
    const uint32_t bins = peek(count);
    consume(bins, count);
    return bins;
  }

  // Ones up to a zero, but at most `max` <= kMaxBypassBins of them.
  [[gnu::always_inline]] int bypass_unary(int max) {
    const uint32_t bins = peek(max);
    const int ones = std::countl_one(static_cast<uint32_t>(uint64_t{bins} << (32 - max)));
    const int length = std::min(ones + 1, max);
    consume(bins >> (max - length), length);
    return ones;
  }

  int truncated_binary(int max) {
    const int length = floor_log2(max + 1);
    const int short_codes = (2 << length) - max - 1;
    const auto value = static_cast<int>(bypass_bins(length));
    return value < short_codes ? value : 2 * value + static_cast<int>(bypass()) - short_codes;
  }

  // After `max_prefix` ones there is no zero, and the suffix has `longest_suffix` bits.
  [[gnu::always_inline]] int limited_exp_golomb(int order, int max_prefix, int longest_suffix) {
    const int prefix = bypass_unary(max_prefix);
    const int suffix_bits = prefix == max_prefix ? longest_suffix : prefix + order;
    return (((1 << prefix) - 1) << order) + static_cast<int>(bypass_bins(suffix_bits));
  }

  // Of order 0..5. No element that has this code comes near the limit, so callers refuse what it cuts short.
  int exp_golomb(int order) { return limited_exp_golomb(order, 16, 16 + order); }

  // abs_remainder and dec_abs_level.
  [[gnu::always_inline]] int rice_code(int rice) {
    constexpr int kWindow = kRicePrefixLimit + 3;
    const uint32_t bins = peek(kWindow);
    const int ones = __builtin_clz(~(bins << (32 - kWindow)));
    if (ones >= kRicePrefixLimit) [[unlikely]] {
      consume((1U << kRicePrefixLimit) - 1, kRicePrefixLimit);
      return (kRicePrefixLimit << rice) + limited_exp_golomb(rice + 1, kMaxEscapePrefix, kEscapeSuffixBits);
    }
    const int length = ones + 1 + rice;
    const uint32_t code = bins >> (kWindow - length);
    consume(code, length);
    return (ones << rice) + static_cast<int>(code & ((1U << rice) - 1));
  }

  // Whether the next bin is a terminate bin of 1. Nothing can be decoded afterwards.
  bool terminates() const { return distance_to_end() <= 0; }

  // What would have to be added to the bits read so far, as a number, for the substream to end here.
  int distance_to_end() const { return static_cast<int>(range_ - 2) - static_cast<int>(value_ >> kScale); }

  ptrdiff_t unread_bits() const { return spare_bits_ - 8 * position_; }

  // Whether more bits have been decoded than the data has.
  bool overrun() const { return unread_bits() < 0; }

  // What follows a terminated substream that has not overrun.
  std::span<const uint8_t> rest() const { return {end_ - unread_bits() / 8, end_}; }

 private:
  // ivlOffset lies above this bit of value_, and the spare bits that were read ahead follow it.
  static constexpr int kScale = 54;

  // Bypass decoding is long division by the range, so one division yields many bins.
  [[gnu::always_inline]] uint32_t peek(int count) {
    if (spare_bits_ < count) refill();
    return static_cast<uint32_t>(value_ >> (kScale - count)) / range_;
  }

  [[gnu::always_inline]] void consume(uint32_t bins, int count) {
    value_ = (value_ << count) - (uint64_t{bins} * range_ << kScale);
    spare_bits_ -= count;
  }

  [[gnu::always_inline]] void refill() {
    uint32_t word = 0;
    if (position_ <= -4) [[likely]] {
      const uint8_t* next = end_ + position_;
      word = uint32_t{next[0]} << 24 | uint32_t{next[1]} << 16 | uint32_t{next[2]} << 8 | next[3];
    } else {
      word = last_word(end_, position_);
    }
    value_ |= uint64_t{word} << (kScale - 32 - spare_bits_);
    spare_bits_ += 32;
    position_ += 4;
  }

  [[gnu::cold, gnu::noinline]] static uint32_t last_word(const uint8_t* end, ptrdiff_t position) {
    uint32_t word = 0;
    for (ptrdiff_t i = position; i < position + 4; ++i) word = word << 8 | (i < 0 ? end[i] : 0U);
    return word;
  }

  uint64_t value_ = 0;
  uint32_t range_ = 510;
  int spare_bits_ = -9;
  const uint8_t* end_ = nullptr;
  ptrdiff_t position_ = 0;  // Of the next byte to fetch, from the end.
};

}  // namespace quintet
