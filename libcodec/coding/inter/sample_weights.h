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

// Whether a reference has a luma or chroma weight flag set.
bool has_explicit_weights(const Slice& slice, int list, int ref_idx);

// Nothing where plain rounding or averaging gives the result. With one list, only the first weight counts.
std::optional<SampleWeights> sample_weights(const Slice& slice, const Motion& motion, int component);

}  // namespace quintet
