// The codes of clause 9.3.3 on the writing side, for any sink.
#pragma once

#include <algorithm>
#include <cstdint>

#include "base/arithmetic.h"
#include "entropy/residual_rules.h"

namespace quintet {

// `value` ones, then a zero unless the value is `max`.
template <class Sink>
void put_unary_bypass(Sink& sink, int value, int max) {
  const int terminator = static_cast<int>(value < max);
  sink.put_bypass(((1U << value) - 1) << terminator, value + terminator);
}

// The same with `context_of(bin)` for every bin.
template <class Sink, class ContextOf>
void put_unary(Sink& sink, int value, int max, const ContextOf& context_of) {
  for (int bin = 0; bin < value; ++bin) sink.put(context_of(bin), true);
  if (value < max) sink.put(context_of(value), false);
}

// The same with a context for the first bin only.
template <class Sink>
void put_index(Sink& sink, int context, int value, int max) {
  if (max <= 0) return;
  sink.put(context, value > 0);
  if (value > 0) put_unary_bypass(sink, value - 1, max - 1);
}

template <class Sink>
void put_truncated_binary(Sink& sink, int value, int max) {
  const int bits = floor_log2(max + 1);
  const int short_codes = (2 << bits) - (max + 1);
  const bool is_long = value >= short_codes;
  sink.put_bypass(is_long ? value + short_codes : value, bits + static_cast<int>(is_long));
}

// A prefix that reaches its limit has no terminator, and a suffix of `escape_bits`.
template <class Sink>
void put_exp_golomb(Sink& sink, int value, int order, int max_prefix = 16, int escape_bits = 0) {
  const int prefix = std::min(floor_log2((value >> order) + 1), max_prefix);
  put_unary_bypass(sink, prefix, max_prefix);
  sink.put_bypass(value - (((1 << prefix) - 1) << order), prefix < max_prefix ? prefix + order : escape_bits);
}

// abs_remainder and dec_abs_level.
template <class Sink>
void put_rice(Sink& sink, int value, int rice) {
  const int prefix = value >> rice;
  if (prefix < kRicePrefixLimit) {
    sink.put_bypass(((2U << prefix) - 2) << rice | (value & ((1 << rice) - 1)), prefix + 1 + rice);
    return;
  }
  put_unary_bypass(sink, kRicePrefixLimit, kRicePrefixLimit);
  put_exp_golomb(sink, value - (kRicePrefixLimit << rice), rice + 1, kMaxEscapePrefix, kEscapeSuffixBits);
}

}  // namespace quintet
