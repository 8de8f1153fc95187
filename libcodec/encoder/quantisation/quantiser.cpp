#include "encoder/quantisation/quantiser.h"

#include <cassert>
#include <vector>

#include "encoder/quantisation/cost_model.h"
#include "encoder/quantisation/level_search.h"
#include "encoder/writer/residual_writer.h"
#include "entropy/bin_sinks.h"

namespace quintet {
namespace {

// A coefficient must gain so many bits' worth to be tried as the last one, or as the only one of its sub-block.
constexpr float kBitsOfLoneLevel = 4;
constexpr float kBitsOfLoneSkipLevel = 2;

// For each shape of coded area, the place of each position in the whole scan, counting from 1.
class ScanRanks {
 public:
  ScanRanks() {
    for (int log2_height = 0; log2_height < kSides; ++log2_height) {
      for (int log2_width = 0; log2_width < kSides; ++log2_width) add({1 << log2_width, 1 << log2_height});
    }
  }

  const int16_t* of(Size size) const { return ranks_[floor_log2(size.height)][floor_log2(size.width)].data(); }

 private:
  static constexpr int kSides = 6;

  void add(Size size) {
    if (std::min(size.width, size.height) == 1 && size.area() < kPlaces) return;
    const CodedArea area(size);
    std::vector<int16_t>& ranks = ranks_[area.log2_height][area.log2_width];
    for (int y = 0; y < size.height; ++y) {
      for (int x = 0; x < size.width; ++x) {
        const int place = area.subblock_of({x, y}) * area.subblock_levels() + area.place_in_subblock({x, y});
        ranks.push_back(static_cast<int16_t>(place + 1));
      }
    }
  }

  std::array<std::array<std::vector<int16_t>, kSides>, kSides> ranks_;
};

const ScanRanks& scan_ranks() {
  static const ScanRanks kRanks;
  return kRanks;
}

// How many coefficients, in raster order, can be other than zero.
int live_coefficients(const TransformBlock& block) {
  const Size size = block.coded_size();
  if (block.skip) return size.area();
  return size.width * (block.lfnst.index > 0 ? 4 : block.kept_size().height);
}

int threshold_for(const TransformBlock& block, const BlockScale& scale, const QuantiserSettings& settings) {
  if (settings.method == QuantisationMethod::DeadZone && !block.dependent_quantisation) {
    return clip3(1, int{INT16_MAX}, static_cast<int>((1 - settings.rounding) * scale.step));
  }
  return scale.threshold(block.skip ? kBitsOfLoneSkipLevel : kBitsOfLoneLevel);
}

uint32_t gain_of(const LevelSearch& search) {
  uint32_t gain = 0;
  for (uint64_t rest = search.levels.coded; rest != 0; rest &= rest - 1) {
    const int i = std::countr_zero(rest);
    gain += search.kernels.gain(search.levels.subblocks[i], search.coefficients[i], search.scale.step);
  }
  return gain;
}

}  // namespace

struct Quantiser::Workspace {
  const RateTable& rates;
  LevelKernels kernels;
  TrellisKernels trellis_kernels;
  const ScanRanks& ranks = scan_ranks();
  std::array<LevelRates, 2> level_rates{LevelRates(rates, false), LevelRates(rates, true)};
  ScannedCoefficients coefficients{};

  Workspace(const RateTable& table, CpuLevel level)
      : rates(table), kernels(LevelKernels::for_level(level)), trellis_kernels(TrellisKernels::for_level(level)) {}

  // Returns the gain.
  uint32_t choose_levels(const LevelSearch& search, const QuantiserSettings& settings) const {
    const bool dead_zone = settings.method == QuantisationMethod::DeadZone;
    if (search.block.skip) {
      return dead_zone ? choose_skip_levels_by_dead_zone(search, settings.rounding)
                       : choose_skip_levels_by_rate_and_distortion(search);
    }
    if (search.block.dependent_quantisation) {
      choose_by_trellis(search, trellis_kernels);
    } else if (dead_zone) {
      choose_by_dead_zone(search, settings.rounding);
    } else {
      choose_by_rate_and_distortion(search);
    }
    if (settings.sign_hiding) hide_signs(search);
    return gain_of(search);
  }

  Rate rate_of(const LevelSearch& search, const QuantiserSettings& settings) const {
    const TransformBlock& block = search.block;
    BinCounter counter(rates);
    if (block.skip) {
      write_transform_skip_levels(counter, search.levels, block.bdpcm != Bdpcm::None);
    } else {
      write_levels(counter, kernels, search.levels,
                   {block.size, search.chroma(), block.dependent_quantisation, settings.sign_hiding});
    }
    return counter.take();
  }
};

Quantiser::Quantiser(const RateTable& rates, CpuLevel level) : workspace_(std::make_unique<Workspace>(rates, level)) {}

Quantiser::~Quantiser() = default;

Quantised Quantiser::quantise(const TransformBlock& block, const int16_t* coefficients,
                              const QuantiserSettings& settings, int16_t* levels) {
  assert(block.is_flat() && !(block.dependent_quantisation && settings.sign_hiding));
  Workspace& work = *workspace_;
  const BlockScale scale(block, settings.lambda);
  const int threshold = threshold_for(block, scale, settings);
  const Size size = block.coded_size();
  const CoefficientSurvey survey =
      work.kernels.survey(coefficients, work.ranks.of(size), live_coefficients(block), threshold);
  const float uncoded_error = static_cast<float>(survey.energy) * scale.sample_error;
  const Quantised uncoded{{0, uncoded_error, uncoded_error}, {}};
  if (survey.last_rank == 0) return uncoded;

  ScannedLevels scanned(CodedArea(block.size, settings.sbt_zero_out));
  const int log2_places = scanned.area.log2_subblock_width + scanned.area.log2_subblock_height;
  int last_subblock = (survey.last_rank - 1) >> log2_places;
  if (settings.sbt_zero_out) last_subblock = scanned.area.subblock_of(CodedArea(size).subblock_origin(last_subblock));
  const LevelSearch search{work.kernels,
                           work.rates,
                           work.level_rates[static_cast<int>(block.component != kLuma)],
                           block,
                           scale,
                           {work.kernels, scanned.shape, scanned.area, coefficients, size},
                           threshold,
                           last_subblock,
                           (survey.last_rank - 1) & ((1 << log2_places) - 1),
                           work.coefficients,
                           scanned};
  const uint32_t gain = work.choose_levels(search, settings);
  if (scanned.coded == 0) return uncoded;

  const Rate rate = work.rate_of(search, settings);
  const ResidualCost cost{rate, static_cast<float>(survey.energy - gain) * scale.sample_error, uncoded_error};
  const bool by_dead_zone = settings.method == QuantisationMethod::DeadZone && !block.dependent_quantisation;
  if (!by_dead_zone &&
      cost.gain() * kRateOfBit <= settings.lambda * static_cast<float>(rate + settings.coded_surcharge)) {
    return uncoded;
  }
  return {cost, scanned.store(work.kernels, levels)};
}

ResidualCost Quantiser::estimate(const TransformBlock& block, const int16_t* coefficients, float lambda) const {
  const BlockScale scale(block, lambda);
  const CoefficientCensus census = workspace_->kernels.census(coefficients, workspace_->ranks.of(block.coded_size()),
                                                              live_coefficients(block), census_threshold(scale));
  return forecast_cost(block, scale, census);
}

}  // namespace quintet
