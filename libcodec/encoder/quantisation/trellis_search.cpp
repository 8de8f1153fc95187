// Dependent quantisation: the cheapest way through the four states, sub-block by sub-block.
#include <algorithm>

#include "encoder/quantisation/level_search.h"
#include "entropy/residual_rules.h"

namespace quintet {
namespace {

// What level 2 of the second quantiser typically costs more than zero.
constexpr float kBitsOfLevelTwo = 3;

TrellisBlock describe_block(const LevelSearch& search) {
  const BlockScale& scale = search.scale;
  const float bits_per_step = scale.step * scale.step * scale.bits_per_error;
  const LevelRates::ForTrellis& rates = search.level_rates.for_trellis();
  return {&search.levels.shape,
          &level_context_terms(search.chroma()),
          rates.by_diagonal.data(),
          search.level_rates.last_column(search.block.size.width).data(),
          search.level_rates.last_row(search.block.size.height).data(),
          rates.last_level.data(),
          1 / scale.step,
          std::min(bits_per_step * (1 << kLog2TrellisBit), TrellisBlock::kMaxWeight),
          std::min(1.5F + kBitsOfLevelTwo / (6 * bits_per_step), 2.0F)};
}

class TrellisSearch {
 public:
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): only the records of visited sub-blocks are read
  TrellisSearch(const LevelSearch& search, const TrellisKernels& kernels)
      : search_(search), kernels_(kernels), levels_(search.levels), block_(describe_block(search)) {}

  void run() {
    for (int i = search_.last_subblock; i >= 0; --i) {
      const ScanPoint cell = levels_.area.subblock_scan().points[i];
      const PlaceMask significant = search_.read(i);
      if (i == 0) {
        advance(i, cell, significant);
      } else if (significant == 0) {
        add_to_costs(flag_cost(cell, false));
      } else {
        advance_or_skip(i, cell, significant);
        note_influence(i, cell);
      }
    }
    const int best = best_path();
    if (costs_[best] < 0) trace_back(best);
  }

 private:
  int best_path() const {
    const int first = static_cast<int>(costs_[1] < costs_[0]);
    const int second = 2 + static_cast<int>(costs_[3] < costs_[2]);
    return costs_[second] < costs_[first] ? second : first;
  }

  int32_t flag_cost(ScanPoint cell, bool coded) const {
    const int context = subblock_flag_context(search_.chroma(), grid_.right_or_below_coded(cell));
    return round_shift(search_.rates.of(context, coded), kTrellisShift);
  }

  void add_to_costs(int32_t cost) {
    for (int32_t& path : costs_) path += cost;
  }

  void advance(int subblock, ScanPoint cell, PlaceMask significant) {
    const bool first = subblock == search_.last_subblock;
    // Paths that have gained more than they cost cannot be overtaken by a fresh one.
    const bool may_start = std::max(costs_[0], costs_[1]) > 0;
    TrellisSubblock input{{},
                          &search_.coefficients[subblock],
                          levels_.area.subblock_origin(subblock),
                          first ? search_.last_place : levels_.area.subblock_levels() - 1,
                          may_start ? significant : 0};
    if (!first) {
      search_.kernels.sum_templates(input.outer_templates, &Influence::packed, InfluenceGrid::kNone,
                                    grid_.neighbours(cell), levels_.shape);
    }
    kernels_.advance(costs_, records_[subblock], input, block_);
    visited_ |= uint64_t{1} << subblock;
  }

  void advance_or_skip(int subblock, ScanPoint cell, PlaceMask significant) {
    const PathCosts before = costs_;
    add_to_costs(flag_cost(cell, true));
    advance(subblock, cell, significant);
    // An even number of zeros leads back to the same state.
    const int32_t skip_cost = flag_cost(cell, false);
    for (int path = 0; path < 4; ++path) {
      const bool skip = before[path] + skip_cost <= costs_[path];
      uint32_t& record = records_[subblock][path].bits;
      costs_[path] = std::min(costs_[path], before[path] + skip_cost);
      record = skip ? PathRecord::from(path).bits | PathRecord::kSkipped : record;
    }
  }

  // Later sub-blocks take their contexts from the path that is the best so far.
  void note_influence(int subblock, ScanPoint cell) {
    const PathRecord record = records_[subblock][best_path()];
    if (record.skipped()) return;
    SubblockValues levels;
    if (kernels_.trace(levels, search_.coefficients[subblock], record, block_) == 0) return;
    search_.kernels.influence(grid_.add(cell), levels, true);
  }

  void trace_back(int path) {
    for (uint64_t rest = visited_; rest != 0; rest &= rest - 1) {
      const int i = std::countr_zero(rest);
      const PathRecord record = records_[i][path];
      if (record.skipped()) continue;
      levels_.note(i, kernels_.trace(levels_.subblocks[i], search_.coefficients[i], record, block_));
      if (record.starts()) return;
      path = record.origin();
    }
  }

  const LevelSearch& search_;
  const TrellisKernels& kernels_;
  ScannedLevels& levels_;
  TrellisBlock block_;
  PathCosts costs_{{kUnreachable, kUnreachable, kUnreachable, kUnreachable}};
  uint64_t visited_ = 0;
  std::array<PathRecords, kMaxSubblocks> records_;
  InfluenceGrid grid_;
};

}  // namespace

void choose_by_trellis(const LevelSearch& search, const TrellisKernels& kernels) {
  TrellisSearch(search, kernels).run();
}

}  // namespace quintet
