// Intra block copy (clause 8.6): the candidate list and the prediction.
#pragma once

#include "base/fixed_vector.h"
#include "base/frame.h"
#include "coding/block_copy/reference_area.h"
#include "coding/inter/motion_context.h"

namespace quintet {

inline constexpr int kMaxBlockVectorCandidates = 6;

using BlockVectorList = FixedVector<Mv, kMaxBlockVectorCandidates>;

// MaxNumIbcMergeCand vectors, legal or not. Rounded by round_to_precision, the first two are also the predictors.
BlockVectorList block_vector_candidates(const MotionContext& context);

ReferenceArea reference_area(const MotionContext& context);

// Copies one component of the luma rectangle `area` from `picture`, whose current CTU row must be unfiltered. The
// vector must be legal, or else zero, which stands for "nothing to copy from" and predicts mid-grey.
template <class Pixel>
void predict_block_copy(const Frame& picture, int log2_ctu_size, const Rect& area, Mv vector, int component,
                        View<Pixel> target);

}  // namespace quintet
