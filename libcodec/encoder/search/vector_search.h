// Finds the best vector of a block towards one reference picture.
#pragma once

#include "coding/inter/merge.h"
#include "encoder/search/motion_probe.h"

namespace quintet {

struct VectorTarget {
  int list = 0;
  int ref_idx = 0;
  VectorPredictors predictors;
};

template <class Pixel>
class VectorSearch {
 public:
  VectorSearch(SearchContext<Pixel>& context, MotionProbe<Pixel>& probe) : context_(context), probe_(probe) {}

  // Forgets the vectors of the last CTU, which may be anywhere.
  void start_ctu();

  // The best whole-sample vector by SAD.
  Probe search_whole(const VectorTarget& target, const MergeList& neighbours);
  // The best quarter-sample vector near that one, by rough cost.
  Probe search_fraction(const VectorTarget& target, Mv whole);

 private:
  using Matches = Ranking<Mv, 24>;
  using Starts = FixedVector<Mv, 24>;
  static constexpr int kRememberedReferences = 4;
  static constexpr int kLog2Cell = 4;
  static constexpr int kCellsPerSide = kMaxCtuSize >> kLog2Cell;
  using Cells = std::array<Mv, kCellsPerSide * kCellsPerSide>;

  // The reference as seen from the block at hand.
  struct Window {
    View<const Pixel> source;
    View<const Pixel> reference;
    Size size;
    int rows_per_line = 1;  // Tall blocks are compared on every other row.
    Mv low;
    Mv high;
  };

  Window window_on(const VectorTarget& target) const;
  Cost whole_error(const Window& window, Mv mv) const;
  Starts starts_for(const VectorTarget& target, const MergeList& neighbours, const Window& window);
  Matches exact_matches(const VectorTarget& target) const;
  Mv fitted_fraction(const Window& window, Mv whole) const;
  View<Mv> remembered(const VectorTarget& target, Point position);

  SearchContext<Pixel>& context_;
  MotionProbe<Pixel>& probe_;
  // What the last search found in each part of the CTU: mostly that of an enclosing block.
  std::array<std::array<Cells, kRememberedReferences>, 2> found_{};
};

}  // namespace quintet
