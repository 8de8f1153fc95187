// Chooses among fixed, earlier and new sets of luma filters.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "encoder/filter_search/class_merging.h"
#include "encoder/filter_search/effort.h"
#include "encoder/filter_search/filter_selection.h"

namespace quintet {

struct LumaAlfPlan {
  std::vector<int> aps_ids;  // Those that the slices name; may hold kNewAps.
  std::optional<LumaFilters> new_filters;
  std::vector<uint8_t> filter_sets;  // AlfCtbFiltSetIdxY of each option of the selection.
  FilterSelection selection;         // Its gain is less the bits of the new filters.
};

class LumaAlfSearch {
 public:
  // Measures the fixed sets and the reusable ones.
  LumaAlfSearch(std::span<const AlfStatistics> ctus, ApsTable reusable, const FilterEffortRules& rules);

  // The best use of the fixed sets and of `usable`, which is part of the reusable APSs.
  LumaAlfPlan plan_reuse(ApsTable usable) const;

  // The same with new filters, if they gain more.
  LumaAlfPlan plan_design(ApsTable usable) const;

 private:
  struct MeasuredSet {
    int id = 0;  // Of a fixed set or an APS.
    std::vector<float> gains;
  };

  ClassCorrelations sum_of_ctus(const FilterSelection& selection, int option) const;
  LumaAlfPlan plan_with(std::span<const MeasuredSet* const> signalled) const;
  LumaAlfPlan add_reusable_sets(std::vector<const MeasuredSet*> signalled, ApsTable usable) const;

  std::span<const AlfStatistics> ctus_;
  FilterEffortRules rules_;
  ClassCorrelations totals_;
  std::vector<MeasuredSet> fixed_;
  std::vector<MeasuredSet> reusable_;
};

}  // namespace quintet
