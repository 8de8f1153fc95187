// Chooses the inter or block copy mode of a block: rounds of candidates, estimates for the best of each, and residuals
// for the winners.
#pragma once

#include "encoder/search/affine_search.h"
#include "encoder/search/block_copy_search.h"
#include "encoder/search/gain_model.h"
#include "encoder/search/gpm_search.h"
#include "encoder/search/residual_search.h"

namespace quintet {

template <class Pixel>
class InterSearch {
 public:
  InterSearch(SearchContext<Pixel>& context, ResidualSearch<Pixel>& residuals, CpuLevel level);

  void start_ctu() {
    motion_.start_ctu();
    block_copy_.start_ctu();
  }

  // The best unit for the block at hand, with its final cost, which is kImpossible if there is none. The frame is left
  // alone.
  CodedUnit& search();

  // Of that unit.
  const Views<Pixel>& reconstruction() const { return reconstruction_; }
  View<const Pixel> prediction() const { return winner_->samples[kLuma]; }
  Cost rough_cost() const { return shortlist_.best_rough_cost(); }

  // What regular merge left, where that was not the end of the search.
  struct Merged {
    ModeFeatures features;
    Cost cost;
    Gains forecast;
  };
  const std::optional<Merged>& merged() const { return merged_; }
  bool is_promising(ModeFamily family) const;

 private:
  using Candidate = Prediction<Pixel>;

  bool may_have_residual() const;
  void predict_chroma(Candidate& candidate);
  void estimate(Candidate& candidate);
  void judge_drafts();
  bool try_inter_modes();

  void try_uncoded(Candidate& candidate);
  void try_coded(Candidate& candidate, Sbt sbt);
  std::optional<Sbt> best_sub_block(const Candidate& candidate) const;
  void reconstruct();

  SearchContext<Pixel>& context_;
  ResidualSearch<Pixel>& residuals_;
  Shortlist<Pixel> shortlist_;
  MotionProbe<Pixel> probe_;
  MergeSearch<Pixel> merge_;
  GpmSearch<Pixel> gpm_;
  MotionSearch<Pixel> motion_;
  AffineSearch<Pixel> affine_;
  BlockCopySearch<Pixel> block_copy_;
  std::optional<Merged> merged_;
  UnitContest contest_;
  Candidate* winner_ = nullptr;
  SampleBuffer<Pixel> storage_;
  Views<Pixel> reconstruction_;
};

}  // namespace quintet
