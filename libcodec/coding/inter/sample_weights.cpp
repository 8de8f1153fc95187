#include "coding/inter/sample_weights.h"

namespace quintet {
namespace {

// Adds what restores the bias of the intermediates.
SampleWeights with_bias(SampleWeights weights) {
  weights.offset += (weights.first + weights.second) * kIntermediateBias;
  return weights;
}

}  // namespace

SampleWeights bcw_weights(int bcw_idx, int bit_depth) {
  const int shift = kIntermediateBits - bit_depth + 3;
  return with_bias({8 - kBcwWeights[bcw_idx], kBcwWeights[bcw_idx], 1 << (shift - 1), shift});
}

SampleWeights explicit_weights(const Slice& slice, const Motion& motion, int component) {
  const PredWeightTable& table = slice.header.pred_weight_table;
  const int bit_depth = slice.sps->bit_depth();
  const int shift = kIntermediateBits - bit_depth + table.log2_denominator(component);
  const auto weight = [&](int list) { return table.weights[list][motion.ref_idx[list]].weight[component]; };
  const auto offset = [&](int list) {
    return table.weights[list][motion.ref_idx[list]].offset[component] * (1 << (bit_depth - 8));
  };
  if (motion.is_bi()) return with_bias({weight(0), weight(1), (offset(0) + offset(1) + 1) * (1 << shift), shift + 1});
  const int list = motion.first_list();
  return with_bias({weight(list), 0, (2 * offset(list) + 1) * (1 << (shift - 1)), shift});
}

}  // namespace quintet
