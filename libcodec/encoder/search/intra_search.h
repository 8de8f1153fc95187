// Chooses the luma mode and transform of an intra unit.
#pragma once

#include "coding/intra/intra_predictor.h"
#include "coding/intra/mode_candidates.h"
#include "encoder/search/residual_search.h"

namespace quintet {

template <class Pixel>
class IntraSearch {
 public:
  IntraSearch(SearchContext<Pixel>& context, ResidualSearch<Pixel>& residuals)
      : context_(context), residuals_(residuals) {}

  // Ranks the modes of the block at hand by rough cost, and returns the best. Gives up early, with a high cost, where
  // that is not going to be below `limit`.
  Cost rank_modes(Cost limit);

  // Codes the luma of the best of them into the frame. The unit's bits are those of the levels alone.
  CodedUnit& code_luma(bool allow_lfnst);

  // Of the unit that code_luma has returned.
  View<const Pixel> prediction() { return prediction_.view(context_.area.width); }

 private:
  struct Choice {
    IntraModes modes;
    uint8_t lfnst_idx = 0;
    uint8_t mts_idx = 0;
  };
  using Choices = Ranking<Choice, 6>;

  void predict(const IntraModes& modes);
  Cost mode_bits(const IntraModes& modes);
  Cost try_roughly(const IntraModes& modes);
  void try_direction(int mode);
  void refine_directions();
  void try_far_lines();
  void try_matrices();
  void try_bdpcm();

  Choices choose_transforms(bool allow_lfnst);
  Cost transform_bits(const Choice& choice) const;
  CodedUnit& start_trial(const Choice& choice);
  void finish_trial(Cost side_bits);
  void try_in_full(const Choice& choice);
  void try_sub_partitions(int mode, IspSplit split);

  SearchContext<Pixel>& context_;
  ResidualSearch<Pixel>& residuals_;
  CodingUnit unit_;
  ModeCandidates candidates_;
  std::array<std::optional<IntraPredictor<Pixel>>, 3> predictors_;  // By reference line.
  std::array<Cost, kIntraModeCount> direction_costs_{};
  Ranking<IntraModes, 8> shortlist_;
  std::optional<IntraModes> predicted_;  // What prediction_ holds.
  BlockBuffer<Pixel> prediction_;
  UnitContest contest_;
  Cost best_side_bits_ = 0;
};

}  // namespace quintet
