// Tries the modes that take their motion from a merge list.
#pragma once

#include "coding/inter/merge.h"
#include "encoder/search/motion_probe.h"
#include "encoder/search/shortlist.h"

namespace quintet {

// A merged unit of the block at hand, as a skip.
inline CodingUnit merged_unit(CodingUnit cu, InterKind kind, int index) {
  cu.mode = PredMode::Inter;
  cu.skip = true;
  cu.syntax.kind = kind;
  cu.syntax.merge_index = static_cast<uint8_t>(index);
  return cu;
}

template <class Pixel>
class MergeSearch {
 public:
  MergeSearch(SearchContext<Pixel>& context, Shortlist<Pixel>& shortlist, MotionProbe<Pixel>& probe)
      : context_(context), shortlist_(shortlist), probe_(probe) {}

  // The others build on this one.
  void try_regular();
  void try_subblock_merge();
  void try_mmvd();
  void try_ciip();

  std::span<const Cost> rough_costs() const { return costs_; }
  const MergeList& candidates() const { return candidates_; }

  // Blends the planar prediction into one component of the inter prediction of a CIIP unit.
  void blend_with_intra(Prediction<Pixel>& candidate, int component);

 private:
  CodingUnit unit_with(InterKind kind, int index, const Motion& motion) const;

  SearchContext<Pixel>& context_;
  Shortlist<Pixel>& shortlist_;
  MotionProbe<Pixel>& probe_;
  MergeList candidates_;
  std::array<Cost, kMaxMergeCandidates> costs_{};
};

}  // namespace quintet
