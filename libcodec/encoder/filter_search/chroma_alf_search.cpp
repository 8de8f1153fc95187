#include "encoder/filter_search/chroma_alf_search.h"

#include <algorithm>

namespace quintet {

template <int kInputs>
auto FilterListSearch<kInputs>::plan_with(int aps_id, const Filters& filters) const -> Plan {
  Plan plan{aps_id, filters, {}, -kApsIdBits};
  for (const Ctbs& ctbs : planes_) {
    std::vector<std::vector<float>> gains(filters.size());
    std::vector<FilterOption> options;
    for (size_t i = 0; i < filters.size(); ++i) {
      const FilterProbe<kInputs> probe(filters[i]);
      gains[i].reserve(ctbs.size());
      for (const Correlation<kInputs>& ctb : ctbs) gains[i].push_back(probe.gain(ctb));
      // The index has a truncated unary code.
      options.push_back({gains[i], static_cast<double>(std::min(i + 1, filters.size() - 1))});
    }
    plan.selections.push_back(select_filters(options, 0));
    plan.gain += plan.selections.back().gain;
  }
  if (aps_id == kNewAps) {
    plan.gain -= 2 * floor_log2(static_cast<int>(filters.size())) + 2;
    for (const auto& filter : filters) plan.gain -= filter_bits<kInputs>(filter);
  }
  return plan;
}

// Each filter for the CTBs that chose it, those with the most CTBs first. Filters that none chose are dropped.
template <int kInputs>
auto FilterListSearch<kInputs>::redesigned(const Plan& plan) const -> Filters {
  std::vector<Correlation<kInputs>> sums(plan.filters.size());
  for (size_t plane = 0; plane < planes_.size(); ++plane) {
    for (size_t ctb = 0; ctb < planes_[plane].size(); ++ctb) {
      if (const int choice = plan.choice(plane, ctb); choice >= 0) sums[choice] += planes_[plane][ctb];
    }
  }
  std::stable_sort(sums.begin(), sums.end(), [](const auto& a, const auto& b) { return a.samples > b.samples; });
  Filters filters;
  for (const Correlation<kInputs>& sum : sums) {
    if (!sum.empty()) filters.push_back(design_filter(sum, true).filter);
  }
  return filters;
}

// The new filter starts as that of the half of the CTBs that gain least so far, for their size.
template <int kInputs>
auto FilterListSearch<kInputs>::with_one_more(const Plan& plan) const -> Filters {
  struct Served {
    float gain;
    const Correlation<kInputs>* ctb;
  };
  const std::vector<FilterProbe<kInputs>> probes(plan.filters.begin(), plan.filters.end());
  std::vector<Served> ctbs;
  for (size_t plane = 0; plane < planes_.size(); ++plane) {
    for (size_t i = 0; i < planes_[plane].size(); ++i) {
      const Correlation<kInputs>& ctb = planes_[plane][i];
      const int choice = plan.choice(plane, i);
      if (!ctb.empty()) ctbs.push_back({choice < 0 ? 0 : probes[choice].gain(ctb) / ctb.samples, &ctb});
    }
  }
  std::stable_sort(ctbs.begin(), ctbs.end(), [](const Served& a, const Served& b) { return a.gain < b.gain; });
  Correlation<kInputs> sum;
  for (size_t i = 0; i < (probes.empty() ? ctbs.size() : ctbs.size() / 2); ++i) sum += *ctbs[i].ctb;
  Filters filters = plan.filters;
  filters.push_back(design_filter(sum, true).filter);
  return filters;
}

template <int kInputs>
void FilterListSearch<kInputs>::try_reusing(int aps_id, const Filters& filters) {
  if (filters.empty()) return;
  Plan plan = plan_with(aps_id, filters);
  if (plan.gain > best_.gain) best_ = std::move(plan);
}

template <int kInputs>
void FilterListSearch<kInputs>::try_designing(const FilterEffortRules& rules) {
  Plan shorter;
  for (int count = 1; count <= rules.chroma_filters; ++count) {
    Plan plan = plan_with(kNewAps, with_one_more(shorter));
    for (int round = 0; round < rules.design_rounds; ++round) {
      const Filters filters = redesigned(plan);
      if (filters.empty() || filters == plan.filters) break;
      Plan refined = plan_with(kNewAps, filters);
      if (refined.gain <= plan.gain) break;
      plan = std::move(refined);
    }
    if (plan.gain <= shorter.gain) break;
    shorter = std::move(plan);
  }
  if (shorter.gain > best_.gain) best_ = std::move(shorter);
}

template class FilterListSearch<kAlfChromaInputs>;
template class FilterListSearch<kAlfCrossInputs>;

}  // namespace quintet
