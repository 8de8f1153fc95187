// Finds block vectors into the picture itself: from the candidate list, by hash, and along the block's row and column.
#pragma once

#include "coding/block_copy/block_copy.h"
#include "encoder/search/block_hashes.h"
#include "encoder/search/motion_probe.h"
#include "encoder/search/shortlist.h"

namespace quintet {

template <class Pixel>
class BlockCopySearch {
 public:
  BlockCopySearch(SearchContext<Pixel>& context, Shortlist<Pixel>& shortlist)
      : context_(context), shortlist_(shortlist) {}

  void start_ctu() { recent_.clear(); }

  // Enters what it finds in the shortlist.
  void search();

  void predict(Prediction<Pixel>& candidate, int component) const;

 private:
  bool is_legal(Mv vector) const;
  Cost vector_bits(Mv vector) const;
  void enter(const CodingUnit& cu);
  void try_merging(const BlockVectorList& candidates);
  void try_vector(Mv vector);
  void try_matches(Likeness likeness);
  void try_around_best();
  void try_row_and_column();
  void send(Mv vector);
  void remember(Mv vector);

  SearchContext<Pixel>& context_;
  Shortlist<Pixel>& shortlist_;
  std::optional<CopyArea> legal_;
  BlockVectorList predictors_;
  Ranking<Mv, 2> found_;
  FixedVector<Mv, 32> recent_;  // Found for earlier blocks, whether or not those were coded so; oldest first.
};

}  // namespace quintet
