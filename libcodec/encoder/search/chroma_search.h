// Chooses the chroma mode of an intra unit.
#pragma once

#include "coding/intra/cclm.h"
#include "coding/intra/intra_predictor.h"
#include "encoder/search/residual_search.h"

namespace quintet {

template <class Pixel>
class ChromaSearch {
 public:
  ChromaSearch(SearchContext<Pixel>& context, ResidualSearch<Pixel>& residuals)
      : context_(context), residuals_(residuals) {}

  // Adds chroma to a unit whose luma is in the frame, and the bits of its levels to the unit's. Reconstructs it there.
  void code_chroma(CodedUnit& unit);

  View<const Pixel> prediction() const { return prediction_[kCb]; }

 private:
  using Shortlist = Ranking<IntraModes, 6>;

  void predict(const CodingUnit& cu);
  Cost mode_bits(const CodingUnit& cu);
  Shortlist rank_modes(CodingUnit& cu);
  Cost estimate(const CodingUnit& cu, const TransformUnit& tu);
  Cost lossless_bits(CodedUnit& unit);

  SearchContext<Pixel>& context_;
  ResidualSearch<Pixel>& residuals_;
  std::array<std::optional<IntraPredictor<Pixel>>, 2> predictors_;
  std::optional<CclmPredictor<Pixel>> cclm_;  // Empty where the mode is not allowed.
  SampleBuffer<Pixel> storage_;
  Views<Pixel> prediction_;
};

}  // namespace quintet
