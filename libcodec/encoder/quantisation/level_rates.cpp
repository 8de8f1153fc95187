#include "encoder/quantisation/level_rates.h"

#include <algorithm>

#include "entropy/residual_rules.h"

namespace quintet {
namespace {

uint8_t as_byte(Rate rate) {
  return static_cast<uint8_t>(std::min(round_shift(rate, kTrellisShift), UINT8_MAX));
}

TrellisRates rates_on_diagonal(const RateTable& rates, bool chroma, int diagonal) {
  TrellisRates result{};
  for (int path = 0; path < 4; ++path) {
    for (int by_sum = 0; by_sum < 4; ++by_sum) {
      const int context = significance_context(chroma, diagonal, 0, kStateOfPath[path]) + by_sum;
      result.zero[4 * path + by_sum] = as_byte(rates.of(context, false));
      result.nonzero[4 * path + by_sum] = as_byte(rates.of(context, true));
    }
  }
  for (int pair = 0; pair < 3; ++pair) {
    for (int excess = 0; excess < TrellisRates::kExcesses; ++excess) {
      const int increment = level_increment(chroma, diagonal, excess);
      result.even[TrellisRates::kExcesses * pair + excess] = as_byte(rates.of_level_flags(increment, 2 * pair));
      result.odd[TrellisRates::kExcesses * pair + excess] = as_byte(rates.of_level_flags(increment, 2 * pair + 1));
    }
  }
  return result;
}

bool shares_contexts_with_previous(bool chroma, int diagonal) {
  return diagonal > 0 && level_increment(chroma, diagonal, 0) == level_increment(chroma, diagonal - 1, 0) &&
         significance_context(chroma, diagonal, 0, 0) == significance_context(chroma, diagonal - 1, 0, 0);
}

}  // namespace

void LevelRates::derive_last_coordinate(int axis, int log2_side) {
  const int element = axis == 0 ? ctx::kLastSigCoeffXPrefix : ctx::kLastSigCoeffYPrefix;
  const LastPrefixContexts contexts = last_prefix_contexts(element, chroma_, log2_side);
  const int max_prefix = max_last_prefix(std::min(log2_side, floor_log2(kMaxCodedSide)));
  Rate ones = 0;
  for (int prefix = 0; prefix <= max_prefix; ++prefix) {
    Rate rate = ones + last_suffix_bits(prefix) * kRateOfBit;
    if (prefix < max_prefix) {
      rate += rates_.of(contexts.of_bin(prefix), false);
      ones += rates_.of(contexts.of_bin(prefix), true);
    }
    std::fill_n(&last_[axis][log2_side].value[last_prefix_start(prefix)], 1 << last_suffix_bits(prefix),
                static_cast<uint16_t>(round_shift(rate, kTrellisShift)));
  }
}

void LevelRates::derive_for_trellis() {
  ForTrellis& result = trellis_.value;
  for (int diagonal = 0; diagonal < TrellisRates::kDiagonals; ++diagonal) {
    result.by_diagonal[diagonal] = shares_contexts_with_previous(chroma_, diagonal)
                                       ? result.by_diagonal[diagonal - 1]
                                       : rates_on_diagonal(rates_, chroma_, diagonal);
  }
  for (int level = 0; level < static_cast<int>(result.last_level.size()); ++level) {
    result.last_level[level] = as_byte(rates_.of_level_flags(last_level_increment(chroma_), level));
  }
}

}  // namespace quintet
