#include "entropy/rate_table.h"

#include "entropy/residual_rules.h"

namespace quintet {
namespace {

// Bit by bit, so that the table is the same with every compiler.
constexpr double binary_logarithm(double value) {
  double result = 0;
  while (value >= 2) {
    value /= 2;
    result += 1;
  }
  for (int bit = 1; bit <= 14; ++bit) {
    value *= value;
    if (value >= 2) {
      value /= 2;
      result += 1.0 / (1 << bit);
    }
  }
  return result;
}

// Averages over the coder's range, whose logarithm is evenly distributed.
constexpr BinRates mean_rates(int probability_class) {
  Context context;
  context.slow = static_cast<uint16_t>(probability_class << 8);
  context.fast = static_cast<uint16_t>(probability_class << 4);
  double likely = 0;
  double unlikely = 0;
  double weights = 0;
  for (uint32_t range = 264; range < 512; range += 16) {
    const double lps_range = context.lps_range(range);
    likely += binary_logarithm(range / (range - lps_range)) / range;
    unlikely += binary_logarithm(range / lps_range) / range;
    weights += 1.0 / range;
  }
  const auto rate = [&](double sum) { return static_cast<uint16_t>((2 * kRateOfBit * sum / weights + 1) / 2); };
  if (context.most_probable_bin() == 0) return {rate(likely), rate(unlikely)};
  return {rate(unlikely), rate(likely)};
}

constexpr std::array<BinRates, 64> tabulate_rates() {
  std::array<BinRates, 64> rates{};
  for (int i = 0; i < 64; ++i) rates[i] = mean_rates(i);
  return rates;
}

}  // namespace

constexpr std::array<BinRates, 64> kRatesByProbability = tabulate_rates();

void RateTable::refresh(const Contexts& contexts) {
  for (int i = 0; i < ctx::kCount; ++i) bins_[i] = rates_of(contexts[i]);
  for (int increment = 0; increment < kLevelIncrements; ++increment) {
    auto& rates = level_flags_[increment];
    rates[1] = static_cast<uint16_t>(of(greater1_context(increment), false));
    for (int level = 2; level <= 5; ++level) {
      rates[level] = static_cast<uint16_t>(of(greater1_context(increment), true) +
                                           of(parity_context(increment), (level & 1) != 0) +
                                           of(greater3_context(increment), level > 3));
    }
  }
  ++revision_;
}

}  // namespace quintet
