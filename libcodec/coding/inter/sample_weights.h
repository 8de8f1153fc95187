// The weights of bi-prediction with unit-level weights, and of explicit weighted prediction (clause 8.5.6.6).
#pragma once

#include <array>
#include <optional>

#include "coding/slice.h"
#include "dsp/weighting.h"

namespace quintet {

// The weight of list 1 in eighths, by bcwIdx.
inline constexpr std::array<int, 5> kBcwWeights{4, 5, 3, 10, -2};

SampleWeights bcw_weights(int bcw_idx, int bit_depth);

// With one list, only the first weight counts.
SampleWeights explicit_weights(const Slice& slice, const Motion& motion, int component);

// Whether a reference has a luma or chroma weight flag set.
inline bool has_explicit_weights(const Slice& slice, int list, int ref_idx) {
  const PredWeight& entry = slice.header.pred_weight_table.weights[list][ref_idx];
  return entry.luma_weight_flag || entry.chroma_weight_flag;
}

// Nothing where plain rounding or averaging gives the result.
inline std::optional<SampleWeights> sample_weights(const Slice& slice, const Motion& motion, int component, bool ciip) {
  if (motion.bcw_idx != 0) {
    return ciip ? std::nullopt : std::optional(bcw_weights(motion.bcw_idx, slice.sps->bit_depth()));
  }
  const auto is_weighted = [&](int list) {
    return motion.uses(list) && has_explicit_weights(slice, list, motion.ref_idx[list]);
  };
  return is_weighted(0) || is_weighted(1) ? std::optional(explicit_weights(slice, motion, component)) : std::nullopt;
}

}  // namespace quintet
