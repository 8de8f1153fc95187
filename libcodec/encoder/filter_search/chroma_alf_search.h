// Chooses among earlier and new lists of chroma filters, or of cross-component filters.
#pragma once

#include <span>
#include <vector>

#include "encoder/filter_search/effort.h"
#include "encoder/filter_search/filter_selection.h"
#include "encoder/filter_search/wiener.h"

namespace quintet {

template <int kInputs>
struct FilterListPlan {
  int aps_id = kNewAps;
  std::vector<Coefficients<kInputs>> filters;  // Empty if none is used.
  std::vector<FilterSelection> selections;     // For each plane.
  double gain = 0;                             // Less all bits, those of new filters too.

  bool is_new() const { return !filters.empty() && aps_id == kNewAps; }
  int choice(size_t plane, size_t ctb) const {
    return filters.empty() ? FilterSelection::kOff : selections[plane].choice(ctb);
  }
};

// Keeps the best of the lists that it is shown or designs, for the planes that share one: Cb and Cr for the chroma
// filter, one of them for the cross-component filter.
template <int kInputs>
class FilterListSearch {
 public:
  using Plan = FilterListPlan<kInputs>;
  using Filters = std::vector<Coefficients<kInputs>>;
  using Ctbs = std::vector<Correlation<kInputs>>;

  explicit FilterListSearch(std::vector<Ctbs> planes) : planes_(std::move(planes)) {}

  void try_reusing(int aps_id, const Filters& filters);
  void try_designing(const FilterEffortRules& rules);
  const Plan& best() const { return best_; }

 private:
  Plan plan_with(int aps_id, const Filters& filters) const;
  Filters redesigned(const Plan& plan) const;
  Filters with_one_more(const Plan& plan) const;

  std::vector<Ctbs> planes_;
  Plan best_;
};

}  // namespace quintet
