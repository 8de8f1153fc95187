// What bins cost, for the encoder's decisions.
#pragma once

#include <array>
#include <cstdint>

#include "entropy/contexts.h"

namespace quintet {

// In 1/256 bit.
using Rate = int32_t;
inline constexpr int kLog2RateOfBit = 8;
inline constexpr Rate kRateOfBit = 1 << kLog2RateOfBit;

// The mean cost of a 0 and of a 1 in the arithmetic coder, which sees only the top six bits of a probability.
using BinRates = std::array<uint16_t, 2>;
extern const std::array<BinRates, 64> kRatesByProbability;

inline const BinRates& rates_of(const Context& context) {
  return kRatesByProbability[context.probability() >> (Context::kProbabilityBits - 6)];
}

// A snapshot of a set of contexts. It does not adapt, so candidates can be priced in any order.
class RateTable {
 public:
  // Takes about a microsecond.
  void refresh(const Contexts& contexts);

  Rate of(int context, bool bin) const { return bins_[context][static_cast<int>(bin)]; }

  // What a 1 costs more than a 0.
  Rate surcharge(int context) const { return of(context, true) - of(context, false); }

  // The three level flags of residual_coding together, by their ctxInc and AbsLevelPass1.
  Rate of_level_flags(int increment, int first_pass_level) const { return level_flags_[increment][first_pass_level]; }

  // Grows with every refresh, so that tables derived from this one can tell when they are stale.
  uint64_t revision() const { return revision_; }

 private:
  static constexpr int kLevelIncrements = 32;

  std::array<BinRates, ctx::kCount> bins_{};
  std::array<std::array<uint16_t, 8>, kLevelIncrements> level_flags_{};
  uint64_t revision_ = 0;
};

}  // namespace quintet
