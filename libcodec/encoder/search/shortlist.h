// The predictions of one block that are still in the race, and the room for them.
#pragma once

#include "encoder/search/search_context.h"

namespace quintet {

template <class Pixel>
class Shortlist {
 public:
  using Candidate = Prediction<Pixel>;
  static constexpr size_t kMaxDrafts = 5;
  static constexpr size_t kMaxFinalists = 3;

  explicit Shortlist(SearchContext<Pixel>& context) : context_(context) {}

  // For a new block.
  void reset() {
    drafts.reset(context_.effort->inter.estimated);
    finalists.reset(context_.effort->inter.quantised);
    best_rough_cost_ = kImpossible;
  }

  // Room for a prediction of that unit, which is free again unless it is submitted.
  Candidate& draft(const CodingUnit& cu) {
    Candidate* free = slots_.data();
    while (holds(drafts, free) || holds(finalists, free)) ++free;
    free->cu = cu;
    free->samples = free->storage.views(cu.area.size(), context_.format.chroma);
    return *free;
  }

  // Enters a draft whose luma is predicted, and returns its rough cost.
  Cost submit(Candidate& candidate, Cost bits) {
    candidate.rough_cost = bits + context_.rough_error(kLuma, candidate.samples[kLuma]);
    best_rough_cost_ = std::min(best_rough_cost_, candidate.rough_cost);
    drafts.offer(&candidate, candidate.rough_cost);
    return candidate.rough_cost;
  }

  // Predicts an inter unit and enters it, unless its bits alone rule it out.
  Cost try_unit(const CodingUnit& cu) {
    const Cost bits = context_.prediction_bits(cu);
    if (bits >= rough_limit()) return kImpossible;
    Candidate& candidate = draft(cu);
    context_.predictor.predict_luma(*context_.slice, cu, candidate.samples[kLuma], candidate.refinement);
    return submit(candidate, bits);
  }

  Cost best_rough_cost() const { return best_rough_cost_; }
  // Dearer drafts will not be estimated.
  Cost rough_limit() const { return best_rough_cost_ * context_.effort->inter.rough_margin; }

  Ranking<Candidate*, kMaxDrafts> drafts;        // By rough cost.
  Ranking<Candidate*, kMaxFinalists> finalists;  // By estimated cost.

 private:
  template <class List>
  static bool holds(const List& list, const Candidate* candidate) {
    return std::any_of(list.begin(), list.end(), [&](const auto& entry) { return entry.item == candidate; });
  }

  SearchContext<Pixel>& context_;
  std::array<Candidate, kMaxDrafts + kMaxFinalists + 1> slots_;
  Cost best_rough_cost_ = kImpossible;
};

}  // namespace quintet
