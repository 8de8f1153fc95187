// Finds translational motion that is worth sending: the references, one list or two, and the cheapest way to say it.
#pragma once

#include "encoder/search/shortlist.h"
#include "encoder/search/vector_search.h"

namespace quintet {

template <class Pixel>
class MotionSearch {
 public:
  // The best vector of one list.
  struct ListResult {
    VectorTarget target;
    Probe probe;
  };

  MotionSearch(SearchContext<Pixel>& context, Shortlist<Pixel>& shortlist, MotionProbe<Pixel>& probe)
      : context_(context), shortlist_(shortlist), probe_(probe), vectors_(context, probe) {}

  void start_ctu() { vectors_.start_ctu(); }

  // Enters what it finds in the shortlist, and returns the lowest rough cost of that.
  Cost search(const MergeList& neighbours);

  // After search(). In a P slice the cost of list 1 is kImpossible.
  const std::array<ListResult, 2>& lists() const { return lists_; }

 private:
  using Predictors = std::array<VectorPredictors, 2>;

  // A unit with its rough cost before refinement.
  struct Trial {
    CodingUnit cu;
    Cost error = 0;
    Cost cost = kImpossible;
  };

  VectorPredictors predictors_for(int list, int ref_idx, int shift) const;
  void search_lists(const MergeList& neighbours);
  Trial priced(const Motion& motion, const Predictors& predictors, Cost error);
  Trial search_pair();
  Trial search_symmetric();
  Trial at_precision(const Trial& trial, int shift);
  void try_precisions(Trial& trial);
  void try_weights(Trial& trial);

  SearchContext<Pixel>& context_;
  Shortlist<Pixel>& shortlist_;
  MotionProbe<Pixel>& probe_;
  VectorSearch<Pixel> vectors_;
  std::array<ListResult, 2> lists_;
};

}  // namespace quintet
