// Intra block copy (clause 8.6; WO2020/256102): the candidate lists, the area and the prediction, each by the rule that
// the sequence has chosen.
#pragma once

#include <optional>
#include <variant>

#include "base/fixed_vector.h"
#include "base/frame.h"
#include "coding/block_copy/reference_correction.h"
#include "coding/inter/motion_context.h"

namespace quintet {

inline constexpr int kMaxBlockVectorCandidates = 6;

using BlockVectorList = FixedVector<Mv, kMaxBlockVectorCandidates>;

// The merge list: MaxNumIbcMergeCand vectors, legal or not.
BlockVectorList block_vector_candidates(const MotionContext& context);

inline int block_vector_predictor_count(const Sps& sps) {
  return sps.extensions.corrects_block_vectors() ? 3 : std::min(2, sps.max_ibc_merge_candidates());
}

// That many predictors, still to be rounded by round_to_precision.
BlockVectorList block_vector_predictors(const MotionContext& context);

// What one block may copy from. Make it once, and test many vectors.
class CopyArea {
 public:
  explicit CopyArea(const MotionContext& context);

  bool allows(Point origin) const {
    return std::visit([&](const auto& area) { return area.allows(origin); }, area_);
  }

  // A legal vector as it is. Nothing if the area has no room for the block.
  std::optional<Mv> corrected(Mv vector) const;

 private:
  std::variant<ReferenceArea, UnitArea, PictureArea> area_;
  CorrectionMethod method_;
};

// Copies one component of the luma rectangle `area` from `picture`, whose reference area must be unfiltered. The vector
// must be legal, or else zero, which stands for "nothing to copy from" and predicts mid-grey.
template <class Pixel>
void predict_block_copy(const Frame& picture, const Sps& sps, const Rect& area, Mv vector, int component,
                        View<Pixel> target);

}  // namespace quintet
