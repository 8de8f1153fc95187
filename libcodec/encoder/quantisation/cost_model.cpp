#include "encoder/quantisation/cost_model.h"

#include <algorithm>

#include "encoder/quality_scale.h"

namespace quintet {
namespace {

// A coefficient counts if a level of 1 would gain so many bits' worth.
constexpr float kBitsOfSignificance = 3.5F;

// The features of a census, or the weights of a linear function of them.
struct Features {
  float constant;
  float count;
  float octaves;
  float spread;  // The count times the logarithm of the mean distance between significant coefficients.
  float span;    // The logarithm of the last rank.

  float dot(const Features& other) const {
    return constant * other.constant + count * other.count + octaves * other.octaves + spread * other.spread +
           span * other.span;
  }
};

struct Model {
  Features bits;
  Features error;  // Beyond the energy of the insignificant coefficients, in squares of BlockScale::first_level.
};

// Least-squares fits to what the quantiser makes of the search's candidates, in camera and screen footage.
constexpr Model kScalarModel{{0.983F, 2.408F, 1.475F, 0.252F, 0.513F}, {-0.033F, 0.0492F, -0.0012F, 0.018F, 0.0396F}};
constexpr Model kTrellisModel{{1.039F, 2.301F, 1.162F, 0.875F, 0.827F},
                              {-0.0017F, 0.0213F, 0.0234F, -0.0232F, 0.0105F}};
constexpr Model kSkipModel{{9.897F, 1.092F, 0.32F, 1.066F, -0.785F}, {-0.0291F, 0.0732F, 0.0035F, 0.0037F, 0.0115F}};

const Model& model_for(const TransformBlock& block) {
  if (block.skip) return kSkipModel;
  return block.dependent_quantisation ? kTrellisModel : kScalarModel;
}

Features features_of(const CoefficientCensus& census) {
  const auto count = static_cast<float>(census.count);
  const auto span = static_cast<float>(census.last_rank);
  return {1, count, static_cast<float>(census.octaves) / (1 << CoefficientCensus::kLog2One),
          count * rough_log2(span / count), rough_log2(span)};
}

}  // namespace

int census_threshold(const BlockScale& scale) {
  return scale.threshold(kBitsOfSignificance);
}

ResidualCost forecast_cost(const TransformBlock& block, const BlockScale& scale, const CoefficientCensus& census) {
  const auto energy = static_cast<float>(census.energy);
  const ResidualCost uncoded{0, energy * scale.sample_error, energy * scale.sample_error};
  if (census.count == 0) return uncoded;
  const Model& model = model_for(block);
  const Features features = features_of(census);
  const float bits = model.bits.dot(features);
  const float error = std::max(0.0F, static_cast<float>(census.energy - census.significant_energy) +
                                         model.error.dot(features) * scale.first_level * scale.first_level);
  if (bits >= (energy - error) * scale.bits_per_error) return uncoded;
  return {static_cast<Rate>(bits * kRateOfBit), error * scale.sample_error, uncoded.error};
}

}  // namespace quintet
