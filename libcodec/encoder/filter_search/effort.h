// What each effort of the filter search means.
#pragma once

#include <array>

#include "encoder/filter_search/filter_search.h"

namespace quintet {

struct FilterEffortRules {
  int sao_edge_row_step;
  int sao_band_row_step;  // 0: band offsets are not tried.
  int alf_row_step;
  int fixed_sets;      // How many of the fixed luma sets that suit the picture best are tried in each CTU.
  int design_rounds;   // How often filters are designed for the CTUs that chose them.
  int chroma_filters;  // The most chroma alternatives, and the most cross-component filters of a component.
};

inline FilterEffortRules rules_of(FilterEffort effort) {
  static constexpr std::array<FilterEffortRules, 4> kRules{{
      {4, 0, 4, 1, 1, 1},
      {2, 0, 2, 2, 2, 2},
      {1, 4, 1, 4, 2, 4},
      {1, 1, 1, 16, 4, 4},
  }};
  return kRules[static_cast<int>(effort)];
}

// What the squared error of a component counts in a CTU.
inline double error_weight(const FilterSearchTask& task, int ctu_address, int component) {
  return (task.ctu_error_weights.empty() ? 1.0 : task.ctu_error_weights[ctu_address]) *
         (component == kLuma ? 1.0 : task.chroma_weight);
}

}  // namespace quintet
