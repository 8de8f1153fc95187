// Chooses the coding tree of a CTU, from the top down.
#pragma once

#include "encoder/search/split_plan.h"
#include "encoder/search/subtree_store.h"
#include "encoder/search/unit_search.h"

namespace quintet {

template <class Pixel>
class TreeSearch {
 public:
  explicit TreeSearch(CpuLevel level) : context_(level), units_(context_, level) {}

  // `contexts` and `state` are those before the CTU, and become those after it.
  void search_ctu(const SearchedPicture& searched, Ctu& ctu, Contexts& contexts, CodingState& state);

 private:
  static constexpr int kMaxDepth = 16;

  // A node coded as one unit.
  struct Whole {
    Cost cost = kImpossible;
    ParentOutcome outcome;
    SplitPlan plan;
  };

  void start_qp_group(const TreeNode& node);
  void append(const CodedUnit& unit);
  SplitPlan plan_splits(const TreeNode& node, SplitSet allowed, const typename UnitSearch<Pixel>::Outcome& whole);
  Whole try_whole(const TreeNode& node, SplitSet allowed);
  Cost try_split(const TreeNode& node, SplitSet allowed, Split split, ParentOutcome whole, Cost limit, int depth);
  Cost search_node(const TreeNode& node, int depth);
  Cost search_and_learn(const TreeNode& node, int depth);
  void finish_ctu();

  SearchContext<Pixel> context_;
  UnitSearch<Pixel> units_;
  Ctu* ctu_ = nullptr;
  Contexts contexts_;  // Adapted as the search moves through the CTU.
  std::array<SubtreeStore<Pixel>, kMaxDepth> stores_;
  BlockBuffer<Pixel> scratch_;
};

}  // namespace quintet
