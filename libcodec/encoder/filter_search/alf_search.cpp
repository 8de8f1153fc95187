#include "encoder/filter_search/alf_search.h"

#include <algorithm>

#include "coding/coded_picture.h"
#include "encoder/filter_search/chroma_alf_search.h"
#include "encoder/filter_search/luma_alf_search.h"

namespace quintet {
namespace {

// The start code, NAL unit header, id, flags and trailing bits of an APS.
constexpr double kApsBits = 68;
// The ALF fields of a slice header, and luma flags that are sent even if only chroma is filtered.
constexpr double kSliceBits = 10;

using ChromaPlan = FilterListPlan<kAlfChromaInputs>;
using CrossPlan = FilterListPlan<kAlfCrossInputs>;

struct AlfPlan {
  LumaAlfPlan luma;
  ChromaPlan chroma;
  std::array<CrossPlan, 2> cross;

  bool has_new_filters() const { return luma.new_filters || chroma.is_new() || cross[0].is_new() || cross[1].is_new(); }
  double gain() const {
    return luma.selection.gain + chroma.gain + cross[0].gain + cross[1].gain - kSliceBits -
           (has_new_filters() ? kApsBits : 0);
  }
};

class AlfPlanner {
 public:
  AlfPlanner(std::span<const AlfStatistics> ctus, const Sps& sps, FilterEffort effort, ApsTable reusable)
      : ctus_(ctus), sps_(sps), rules_(rules_of(effort)), luma_(ctus, reusable, rules_) {}

  AlfPlan plan(ApsTable usable, bool may_design) const {
    AlfPlan plan{may_design ? luma_.plan_design(usable) : luma_.plan_reuse(usable), {}, {}};
    if (!sps_.has_chroma()) return plan;
    plan.chroma = plan_chroma(usable, may_design);
    if (!sps_.ccalf_enabled_flag) return plan;
    for (int i = 0; i < 2; ++i) plan.cross[i] = plan_cross(i, plan.chroma, usable, may_design);
    return plan;
  }

 private:
  ChromaPlan plan_chroma(ApsTable usable, bool may_design) const {
    std::vector<FilterListSearch<kAlfChromaInputs>::Ctbs> planes(2);
    for (int i = 0; i < 2; ++i) {
      planes[i].reserve(ctus_.size());
      for (const AlfStatistics& ctu : ctus_) planes[i].push_back(chroma_part(ctu.chroma[i]));
    }
    FilterListSearch<kAlfChromaInputs> search(std::move(planes));
    for (size_t id = 0; id < usable.size(); ++id) {
      if (!usable[id]) continue;
      std::vector<Coefficients<kAlfChromaInputs>> filters;
      for (const AlfChromaFilter& filter : usable[id]->chroma) filters.push_back(filter.coeff);
      search.try_reusing(static_cast<int>(id), filters);
    }
    if (may_design) search.try_designing(rules_);
    return search.best();
  }

  CrossPlan plan_cross(int plane, const ChromaPlan& chroma, ApsTable usable, bool may_design) const {
    std::vector<FilterListSearch<kAlfCrossInputs>::Ctbs> planes(1);
    planes[0].reserve(ctus_.size());
    for (size_t ctu = 0; ctu < ctus_.size(); ++ctu) {
      const int choice = chroma.choice(plane, ctu);
      planes[0].push_back(
          cross_part(ctus_[ctu].chroma[plane], choice < 0 ? Coefficients<kAlfChromaInputs>{} : chroma.filters[choice]));
    }
    FilterListSearch<kAlfCrossInputs> search(std::move(planes));
    for (size_t id = 0; id < usable.size(); ++id) {
      if (!usable[id]) continue;
      const auto& filters = usable[id]->cross_component[plane];
      search.try_reusing(static_cast<int>(id), {filters.begin(), filters.end()});
    }
    if (may_design) search.try_designing(rules_);
    return search.best();
  }

  std::span<const AlfStatistics> ctus_;
  const Sps& sps_;
  FilterEffortRules rules_;
  LumaAlfSearch luma_;
};

std::shared_ptr<const AlfAps> new_aps_of(const AlfPlan& plan) {
  if (!plan.has_new_filters()) return nullptr;
  auto aps = std::make_shared<AlfAps>();
  if (plan.luma.new_filters) {
    for (const auto& filter : plan.luma.new_filters->filters) aps->luma.push_back({filter});
    aps->luma_coeff_delta_idx = plan.luma.new_filters->filter_of_class;
  }
  if (plan.chroma.is_new()) {
    for (const auto& filter : plan.chroma.filters) aps->chroma.push_back({filter});
  }
  for (int i = 0; i < 2; ++i) {
    if (!plan.cross[i].is_new()) continue;
    for (const auto& filter : plan.cross[i].filters) aps->cross_component[i].push_back(filter);
  }
  return aps;
}

void describe_in_slice(Slice& slice, const AlfPlan& plan, ApsTable apss, int new_aps_id) {
  const auto id_of = [&](int planned) { return planned == kNewAps ? new_aps_id : planned; };
  AlfParameters& header = slice.header.alf;
  header.enabled_flag = true;
  for (const int id : plan.luma.aps_ids) {
    header.aps_id_luma.push_back(id_of(id));
    slice.alf_luma.push_back(apss[id_of(id)]);
  }
  if (!plan.chroma.filters.empty()) {
    header.chroma_enabled_flag = {plan.chroma.selections[0].is_used(), plan.chroma.selections[1].is_used()};
    header.aps_id_chroma = id_of(plan.chroma.aps_id);
    slice.alf_chroma = apss[header.aps_id_chroma];
  }
  for (int i = 0; i < 2; ++i) {
    if (plan.cross[i].filters.empty()) continue;
    header.cc_enabled_flag[i] = true;
    header.cc_aps_id[i] = id_of(plan.cross[i].aps_id);
    slice.alf_cross_component[i] = apss[header.cc_aps_id[i]];
  }
}

AlfChoice choice_of_ctu(const AlfPlan& plan, size_t ctu) {
  AlfChoice choice;
  if (const int option = plan.luma.selection.choice(ctu); option >= 0) {
    choice.enabled[kLuma] = true;
    choice.luma_filter_set = plan.luma.filter_sets[option];
  }
  for (int i = 0; i < 2; ++i) {
    choice.enabled[kCb + i] = plan.chroma.choice(i, ctu) >= 0;
    choice.chroma_alternative[i] = static_cast<uint8_t>(std::max(plan.chroma.choice(i, ctu), 0));
    choice.cross_component[i] = static_cast<uint8_t>(plan.cross[i].choice(0, ctu) + 1);
  }
  return choice;
}

}  // namespace

std::shared_ptr<const AlfAps> choose_alf(CodedPicture& picture, std::span<const AlfStatistics> ctus,
                                         const FilterSearchTask& task, ApsTable reusable, int new_aps_id) {
  std::array<std::shared_ptr<const AlfAps>, kApsIdCount> apss;
  std::copy(reusable.begin(), reusable.end(), apss.begin());
  const AlfPlanner planner(ctus, *picture.sps, task.effort, apss);
  const AlfPlan reusing = planner.plan(apss, false);
  auto survivors = apss;
  survivors[new_aps_id] = nullptr;
  const AlfPlan designing = planner.plan(survivors, true);
  const AlfPlan& plan = designing.gain() > reusing.gain() ? designing : reusing;

  switch_alf_off(picture);
  if (plan.gain() <= 0) return nullptr;
  std::shared_ptr<const AlfAps> new_aps = new_aps_of(plan);
  if (new_aps) apss[new_aps_id] = new_aps;
  for (Slice& slice : picture.slices) describe_in_slice(slice, plan, apss, new_aps_id);
  for (size_t i = 0; i < picture.ctus.size(); ++i) picture.ctus[i].alf = choice_of_ctu(plan, i);
  return new_aps;
}

void switch_alf_off(CodedPicture& picture) {
  for (Slice& slice : picture.slices) {
    slice.header.alf = {};
    slice.alf_luma = {};
    slice.alf_chroma = nullptr;
    slice.alf_cross_component = {};
  }
  for (Ctu& ctu : picture.ctus) ctu.alf = {};
}

}  // namespace quintet
