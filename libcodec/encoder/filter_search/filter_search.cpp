#include "encoder/filter_search/filter_search.h"

#include <algorithm>
#include <tuple>
#include <vector>

#include "coding/coded_picture.h"
#include "coding/filter/loop_filters.h"
#include "encoder/filter_search/alf_search.h"
#include "encoder/filter_search/sao_search.h"

namespace quintet {
namespace {

template <class Pixel>
struct Kernels {
  explicit Kernels(CpuLevel level)
      : alf(AlfKernels<Pixel>::for_level(level)), statistics(FilterStatisticsKernels<Pixel>::for_level(level)) {}

  AlfKernels<Pixel> alf;
  FilterStatisticsKernels<Pixel> statistics;
};

}  // namespace

struct FilterSearchScratch::Parts {
  explicit Parts(CpuLevel level) : filters(level), kernels(level, level) {}

  FilterScratch filters;
  std::tuple<Kernels<uint8_t>, Kernels<uint16_t>> kernels;
  AlfMeasurer measurer;
};

FilterSearchScratch::FilterSearchScratch(CpuLevel level) : parts_(std::make_unique<Parts>(level)) {}
FilterSearchScratch::FilterSearchScratch(FilterSearchScratch&&) noexcept = default;
FilterSearchScratch& FilterSearchScratch::operator=(FilterSearchScratch&&) noexcept = default;
FilterSearchScratch::~FilterSearchScratch() = default;

struct FilterSearch::State {
  CodedPicture* picture = nullptr;
  FilterSearchTask task;
  LoopFilters filters;
  std::vector<AlfStatistics> statistics;
};

FilterSearch::FilterSearch() : state_(std::make_unique<State>()) {}
FilterSearch::~FilterSearch() = default;

void FilterSearch::start(CodedPicture& picture, const FilterSearchTask& task) {
  // Errors are divided by lambda.
  constexpr double kLeastLambda = 1e-3;
  const Sps& sps = *picture.sps;
  state_->task = task;
  state_->task.lambda = std::max(task.lambda, kLeastLambda);
  state_->picture = &picture;
  state_->filters.start(picture);
  if (sps.alf_enabled_flag) state_->statistics.resize(picture.ctus.size());

  switch_alf_off(picture);
  for (Ctu& ctu : picture.ctus) ctu.sao = {};
  for (Slice& slice : picture.slices) {
    slice.header.sao_luma_used_flag = sps.sao_enabled_flag;
    slice.header.sao_chroma_used_flag = sps.sao_enabled_flag && sps.has_chroma();
  }
}

bool FilterSearch::uses_alf() const {
  return state_->picture->sps->alf_enabled_flag;
}

void FilterSearch::analyse_row(int row, FilterSearchScratch& scratch) {
  CodedPicture& picture = *state_->picture;
  const FilterSearchTask& task = state_->task;
  FilterSearchScratch::Parts& parts = *scratch.parts_;
  const int first = row * picture.ctu_columns;
  const int end = first + picture.ctu_columns;
  state_->filters.deblock_row(row, parts.filters);
  with_sample_type(picture.sps->bit_depth(), [&]<class Pixel>(Pixel) {
    const Kernels<Pixel>& kernels = std::get<Kernels<Pixel>>(parts.kernels);
    if (picture.sps->sao_enabled_flag) {
      for (int ctu = first; ctu < end; ++ctu) choose_sao(picture, ctu, task, kernels.statistics);
      state_->filters.apply_sao(row, parts.filters);
    }
    for (int ctu = first; ctu < end && uses_alf(); ++ctu) {
      parts.measurer.measure(state_->statistics[ctu], picture, ctu, task, kernels.alf, kernels.statistics);
    }
  });
}

std::shared_ptr<const AlfAps> FilterSearch::decide(std::span<const std::shared_ptr<const AlfAps>> reusable,
                                                   int new_aps_id) {
  set_sao_flags(*state_->picture);
  std::shared_ptr<const AlfAps> new_aps;
  if (uses_alf()) new_aps = choose_alf(*state_->picture, state_->statistics, state_->task, reusable, new_aps_id);
  state_->task.source = {};  // Its memory need not wait for this object's next picture.
  return new_aps;
}

void FilterSearch::finish_row(int row, FilterSearchScratch& scratch) {
  if (uses_alf()) state_->filters.apply_alf(row, scratch.parts_->filters);
}

}  // namespace quintet
