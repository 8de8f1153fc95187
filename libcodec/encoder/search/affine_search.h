// Fits affine motion to a block by Gauss-Newton steps on the gradients of its prediction.
#pragma once

#include "dsp/flow.h"
#include "encoder/search/motion_search.h"

namespace quintet {

template <class Pixel>
class AffineSearch {
 public:
  using Starts = std::array<typename MotionSearch<Pixel>::ListResult, 2>;

  AffineSearch(SearchContext<Pixel>& context, Shortlist<Pixel>& shortlist, MotionProbe<Pixel>& probe, CpuLevel level)
      : context_(context), shortlist_(shortlist), probe_(probe), flow_(FlowKernels<Pixel>::for_level(level)) {}

  bool may_search() const;

  // Starts from the best translation of each list, and enters what it finds in the shortlist.
  void search(const Starts& starts);

 private:
  struct Fit {
    MotionModel model = MotionModel::Affine4;
    int list = 0;
    int ref_idx = 0;
    std::array<ControlPoints, 2> predictors{};
    ControlPoints points{};
    Cost cost = kImpossible;
  };

  Cost measure(const Fit& fit, const ControlPoints& points);
  ControlPoints step_from(const Fit& fit);
  Fit fit_list(MotionModel model, int list, int ref_idx, const ControlPoints& start);
  void enter(std::span<const Fit> fits);

  SearchContext<Pixel>& context_;
  Shortlist<Pixel>& shortlist_;
  MotionProbe<Pixel>& probe_;
  FlowKernels<Pixel> flow_;
};

}  // namespace quintet
