// How much each part of a picture matters: its QP, and the bits that a squared error is worth there.
#pragma once

#include "coding/slice.h"
#include "encoder/search/search_plan.h"

namespace quintet {

class BlockWeights {
 public:
  void prepare(const Slice& slice, const SearchPlan& plan);

  // The weight is constant within squares of this size.
  int tile_size() const { return tile_size_; }

  // Bits for each unit of squared luma error: the inverse of lambda.
  float weight(const Rect& area) const;

  // The QP for the quantisation group of that area. The predicted one is cheapest to send, so it wins close calls.
  int group_qp(const Rect& area, int predicted_qp) const;

 private:
  const Slice* slice_ = nullptr;
  const SearchPlan* plan_ = nullptr;
  int tile_size_ = 0;
  float uniform_weight_ = 0;  // 0 if it varies.
  Grid<float, 3> weights_;
};

}  // namespace quintet
