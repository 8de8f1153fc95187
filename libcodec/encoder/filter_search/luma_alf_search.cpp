#include "encoder/filter_search/luma_alf_search.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "coding/ctu.h"
#include "coding/filter/alf_tables.h"
#include "encoder/quality_scale.h"

namespace quintet {
namespace {

constexpr size_t kMaxSignalledSets = 7;

class SetProbe {
 public:
  template <class FilterOfClass>
  explicit SetProbe(FilterOfClass filter_of) {
    for (int i = 0; i < kAlfClasses; ++i) probes_[i] = FilterProbe<kAlfLumaInputs>(filter_of(i));
  }

  float gain(const ClassCorrelations& classes) const {
    float sum = 0;
    for (int i = 0; i < kAlfClasses; ++i) sum += classes[i].empty() ? 0 : probes_[i].gain(classes[i]);
    return sum;
  }

  std::vector<float> gains(std::span<const AlfStatistics> ctus) const {
    std::vector<float> result;
    result.reserve(ctus.size());
    for (const AlfStatistics& ctu : ctus) result.push_back(gain(ctu.luma));
    return result;
  }

 private:
  std::array<FilterProbe<kAlfLumaInputs>, kAlfClasses> probes_;
};

const SetProbe& probe_of_fixed_set(int set) {
  static const std::vector<SetProbe> kProbes = [] {
    std::vector<SetProbe> probes;
    for (const auto& filter_of_class : kAlfFixedFilterOfClass) {
      probes.emplace_back([&](int i) { return kAlfFixedCoefficients[filter_of_class[i]]; });
    }
    return probes;
  }();
  return kProbes[set];
}

}  // namespace

LumaAlfSearch::LumaAlfSearch(std::span<const AlfStatistics> ctus, ApsTable reusable, const FilterEffortRules& rules)
    : ctus_(ctus), rules_(rules), totals_(sum_of_ctus({}, FilterSelection::kOff)) {
  std::array<float, kAlfFixedFilterSets> overall{};
  for (int set = 0; set < kAlfFixedFilterSets; ++set) overall[set] = probe_of_fixed_set(set).gain(totals_);
  std::array<int, kAlfFixedFilterSets> ranking{};
  std::iota(ranking.begin(), ranking.end(), 0);
  std::stable_sort(ranking.begin(), ranking.end(), [&](int a, int b) { return overall[a] > overall[b]; });
  for (const int set : std::span(ranking).first(rules.fixed_sets)) {
    fixed_.push_back({set, probe_of_fixed_set(set).gains(ctus)});
  }

  for (size_t id = 0; id < reusable.size(); ++id) {
    const AlfAps* aps = reusable[id].get();
    if (aps == nullptr || aps->luma.empty()) continue;
    reusable_.push_back({static_cast<int>(id), SetProbe([&](int i) { return aps->luma_filter(i).coeff; }).gains(ctus)});
  }
}

ClassCorrelations LumaAlfSearch::sum_of_ctus(const FilterSelection& selection, int option) const {
  ClassCorrelations sums{};
  for (size_t ctu = 0; ctu < ctus_.size(); ++ctu) {
    for (int i = 0; i < kAlfClasses && selection.choice(ctu) == option; ++i) {
      if (!ctus_[ctu].luma[i].empty()) sums[i] += ctus_[ctu].luma[i];
    }
  }
  return sums;
}

// The signalled sets are the first options.
LumaAlfPlan LumaAlfSearch::plan_with(std::span<const MeasuredSet* const> signalled) const {
  constexpr double kUseApsBits = 0.3;
  constexpr double kUseFixedBits = 2;
  constexpr double kFixedIndexBits = 4;
  LumaAlfPlan plan;
  std::vector<FilterOption> options;
  for (const MeasuredSet* set : signalled) {
    plan.filter_sets.push_back(static_cast<uint8_t>(kAlfFixedFilterSets + plan.aps_ids.size()));
    plan.aps_ids.push_back(set->id);
    options.push_back({set->gains, kUseApsBits + log2_of(static_cast<float>(signalled.size()))});
  }
  for (const MeasuredSet& set : fixed_) {
    plan.filter_sets.push_back(static_cast<uint8_t>(set.id));
    options.push_back({set.gains, kFixedIndexBits + (signalled.empty() ? 0 : kUseFixedBits)});
  }
  plan.selection = select_filters(options, kApsIdBits * static_cast<double>(signalled.size()));
  return plan.selection.is_used() ? plan : LumaAlfPlan{};
}

LumaAlfPlan LumaAlfSearch::add_reusable_sets(std::vector<const MeasuredSet*> signalled, ApsTable usable) const {
  LumaAlfPlan best = plan_with(signalled);
  while (signalled.size() < kMaxSignalledSets) {
    const MeasuredSet* addition = nullptr;
    for (const MeasuredSet& set : reusable_) {
      if (!usable[set.id] || std::find(signalled.begin(), signalled.end(), &set) != signalled.end()) continue;
      signalled.push_back(&set);
      LumaAlfPlan plan = plan_with(signalled);
      signalled.pop_back();
      if (plan.selection.gain <= best.selection.gain) continue;
      best = std::move(plan);
      addition = &set;
    }
    if (addition == nullptr) break;
    signalled.push_back(addition);
  }
  return best;
}

LumaAlfPlan LumaAlfSearch::plan_reuse(ApsTable usable) const {
  return add_reusable_sets({}, usable);
}

LumaAlfPlan LumaAlfSearch::plan_design(ApsTable usable) const {
  LumaAlfPlan best = plan_reuse(usable);
  ClassCorrelations served = totals_;
  for (int round = 0; round < rules_.design_rounds; ++round) {
    const LumaFilters design = design_luma_filters(served);
    const MeasuredSet measured{kNewAps,
                               SetProbe([&](int i) { return design.filters[design.filter_of_class[i]]; }).gains(ctus_)};
    LumaAlfPlan plan = add_reusable_sets({&measured}, usable);
    if (!plan.selection.is_used()) break;
    plan.new_filters = design;
    plan.selection.gain -= design.bits();
    const bool better = plan.selection.gain > best.selection.gain;
    if (round + 1 < rules_.design_rounds) served = sum_of_ctus(plan.selection, 0);
    if (better) {
      best = std::move(plan);
    } else if (round > 0) {
      break;
    }
  }
  return best;
}

}  // namespace quintet
