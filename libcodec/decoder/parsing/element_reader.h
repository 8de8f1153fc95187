// Reads named syntax elements from slice data. A build with `-Dtrace=true` prints each to the standard error stream.
#pragma once

#include <cstdio>

#include "entropy/cabac_decoder.h"
#include "entropy/contexts.h"

namespace quintet {

#ifdef QUINTET_TRACE
inline constexpr bool kTraceSyntax = true;
#else
inline constexpr bool kTraceSyntax = false;
#endif

template <class... Numbers>
[[gnu::always_inline]] inline void trace([[maybe_unused]] const char* name, [[maybe_unused]] Numbers... numbers) {
  if constexpr (kTraceSyntax) std::fputs((text(name) + ... + text(" ", numbers)).append("\n").c_str(), stderr);
}

class ElementReader {
 public:
  CabacDecoder cabac;
  Contexts contexts;

  bool flag(const char* name, int context) { return traced(name, bin(context)) != 0; }
  bool bypass_flag(const char* name) { return traced(name, static_cast<int>(cabac.bypass())) != 0; }
  int fixed_length(const char* name, int bits) { return traced(name, static_cast<int>(cabac.bypass_bins(bits))); }
  int truncated_binary(const char* name, int max) { return traced(name, cabac.truncated_binary(max)); }
  int exp_golomb(const char* name, int order) { return traced(name, cabac.exp_golomb(order)); }

  int bypass_unary(const char* name, int max) {
    int value = 0;
    while (value < max && cabac.bypass() != 0) ++value;
    return traced(name, value);
  }

  // Truncated unary. The first `context_bins` bins take the contexts from `context` on, and the others are bypass.
  int unary(const char* name, int max, int context, int context_bins = 1) {
    int value = 0;
    while (value < std::min(max, context_bins) && bin(context + value) != 0) ++value;
    if (value == context_bins && value < max) value += cabac.bypass_unary(max - value);
    return traced(name, value);
  }

  // Truncated unary with one context for the first bin and one for all others.
  int context_unary(const char* name, int max, int first_context, int later_context) {
    int value = 0;
    while (value < max && bin(value == 0 ? first_context : later_context) != 0) ++value;
    return traced(name, value);
  }

 private:
  // Out of line: one copy serves a hundred elements and stays in the instruction cache.
  [[gnu::noinline]] int bin(int context) { return static_cast<int>(cabac.bin(contexts[context])); }

  static int traced(const char* name, int value) {
    trace(name, value);
    return value;
  }
};

}  // namespace quintet
