#include "encoder/quantisation/cost_model.h"

#include <bit>

namespace quintet {
namespace {

// Linear between powers of two.
float rough_log2(float value) {
  return static_cast<float>(std::bit_cast<int32_t>(value)) / (1 << 23) - 127;
}

}  // namespace

int census_threshold(const TransformBlock& /*block*/, const BlockScale& scale) {
  return scale.threshold(3.5F);
}

ResidualCost forecast_cost(const TransformBlock& /*block*/, const BlockScale& scale, const CoefficientCensus& census) {
  const float uncoded = static_cast<float>(census.energy) * scale.sample_error;
  if (census.count == 0) return {0, uncoded, uncoded};
  const auto count = static_cast<float>(census.count);
  const auto span = static_cast<float>(census.last_rank);
  const float octaves = static_cast<float>(census.octaves) / (1 << CoefficientCensus::kLog2One);
  const float bits = 1 + 2.5F * count + 1.5F * octaves + 1.1F * count * rough_log2(span / count) + rough_log2(span);
  const float error = static_cast<float>(census.energy - census.significant_energy) +
                      0.07F * count * scale.first_level * scale.first_level;
  if (bits >= (static_cast<float>(census.energy) - error) * scale.bits_per_error) return {0, uncoded, uncoded};
  return {static_cast<Rate>(bits * kRateOfBit), error * scale.sample_error, uncoded};
}

}  // namespace quintet
