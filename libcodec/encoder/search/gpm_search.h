// Finds the geometric partitions that suit a block, from a coarse map of where each merge candidate predicts well.
#pragma once

#include <vector>

#include "coding/inter/gpm.h"
#include "encoder/search/merge_search.h"

namespace quintet {

template <class Pixel>
class GpmSearch {
 public:
  GpmSearch(SearchContext<Pixel>& context, Shortlist<Pixel>& shortlist);

  void search(const MergeList& candidates);

 private:
  static constexpr int kSides = 4;  // 8 to 64.
  static constexpr int kMaxCells = 16;
  static constexpr int kMaxSide = 64;

  using PartitionValues = std::array<float, kGpmPartitions>;
  // The share of each cell that each partition gives to its first part.
  using Shares = std::array<PartitionValues, kMaxCells>;

  struct Part {
    int index = 0;  // In the merge list.
    Motion motion;
    PartitionValues as_first{};  // Its rough cost in the first part of each partition.
    PartitionValues as_second{};
    alignas(kRowAlignment) std::array<Intermediate, kMaxSide * kMaxSide + kRowAlignment> samples;
  };

  struct Pairing {
    int partition = 0;
    Part* first = nullptr;
    Part* second = nullptr;
  };

  static Size cell_size(Size block) { return {std::max(4, block.width / 4), std::max(4, block.height / 4)}; }
  static Shares shares_for(Size block);
  void measure(Part& part);
  void try_pairing(const Pairing& pairing);

  SearchContext<Pixel>& context_;
  Shortlist<Pixel>& shortlist_;
  std::vector<Shares> shares_;  // By width and height.
  std::array<Part, kMaxMergeCandidates> parts_;
  BlockBuffer<Pixel> rounded_;
};

}  // namespace quintet
