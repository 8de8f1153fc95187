// Levels without dependent quantisation: by a dead zone, or by rate and distortion.
#include <algorithm>
#include <cfloat>
#include <cstdlib>

#include "encoder/quantisation/level_search.h"
#include "entropy/residual_rules.h"

namespace quintet {
namespace {

// Rounding up from a smaller fraction than this leaves hardly ever pays.
constexpr float kTentativeRounding = 0.45F;

// Rounds each sub-block first, takes its contexts from that, and then lowers the levels that cost more than they gain.
// Costs are rates, errors included, relative to leaving all levels zero.
class RateDistortionSearch {
 public:
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): each sub-block sets the syntax
  explicit RateDistortionSearch(const LevelSearch& search)
      : search_(search),
        levels_(search.levels),
        rates_(search.rates),
        last_column_(search.level_rates.last_column(search.block.size.width)),
        last_row_(search.level_rates.last_row(search.block.size.height)),
        steps_per_unit_(1 / search.scale.step),
        weight_(search.scale.step * search.scale.step * search.scale.bits_per_error * kRateOfBit) {}

  void run() {
    for (int i = search_.last_subblock; i >= 0; --i) {
      const ScanPoint cell = levels_.area.subblock_scan().points[i];
      const int flag_context = subblock_flag_context(search_.chroma(), grid_.right_or_below_coded(cell));
      const float if_skipped = cost_ + static_cast<float>(rates_.of(flag_context, false));
      if (search_.read(i) == 0 && i > 0) {
        cost_ = if_skipped;
        continue;
      }
      const Ending best_before = best_;
      if (i > 0) cost_ += static_cast<float>(rates_.of(flag_context, true));
      const PlaceMask nonzero = choose_levels(i, cell);
      // A sub-block that could end the block is kept if it would pay as such.
      const bool ends_well =
          best_.subblock == i && cost_ + best_.cost < 0 && cost_ + best_.cost < if_skipped + best_before.cost;
      if (i == 0 || (nonzero != 0 && (cost_ < if_skipped || ends_well))) {
        levels_.note(i, nonzero);
      } else {
        cost_ = if_skipped;
        best_ = best_before;
        grid_.remove(cell);
      }
    }
    cut_at_best_ending();
  }

 private:
  // A choice of the last position, and what it adds to the cost of all the levels.
  struct Ending {
    float cost = FLT_MAX;
    int subblock = -1;
    int place = 0;
  };

  PlaceMask choose_levels(int subblock, ScanPoint cell) {
    SubblockValues& levels = levels_.subblocks[subblock];
    const Point origin = levels_.area.subblock_origin(subblock);
    const bool first = subblock == search_.last_subblock;
    const int first_place = first ? search_.last_place : levels_.area.subblock_levels() - 1;
    const PlaceMask tentative =
        search_.kernels.quantise(levels, search_.coefficients[subblock], steps_per_unit_, kTentativeRounding);
    PlaceMask nonzero = tentative & places_up_to(first_place);
    clear(levels, tentative ^ nonzero);
    Influence& influence = grid_.add(cell);
    search_.kernels.describe(syntax_, influence, levels,
                             {&levels_.shape, &level_context_terms(search_.chroma()), grid_.neighbours(cell),
                              origin.x + origin.y, false, 0});

    std::array<Rate, kPlaces> zeros_before;
    Rate zeros = 0;
    for (int n = first_place; n >= 0; --n) {
      zeros_before[n] = zeros;
      zeros += rates_.of(ctx::kSigCoeffFlag + syntax_.significance[n], false);
    }
    for (PlaceMask rest = nonzero; rest != 0;) {
      const int n = highest_bit(rest);
      rest ^= 1U << n;
      nonzero ^= static_cast<PlaceMask>(!choose_level(subblock, origin, n, zeros_before[n])) << n;
    }
    cost_ += static_cast<float>(zeros);
    if (subblock > 0) search_.kernels.influence(influence, levels, false);
    return nonzero;
  }

  // Tells whether the level is other than zero. Adds what it costs more than a zero.
  bool choose_level(int subblock, Point origin, int place, Rate zeros_before) {
    const int coefficient = search_.coefficients[subblock][place];
    const float steps = static_cast<float>(std::abs(coefficient)) * steps_per_unit_;
    const int increment = syntax_.increments[place];
    const Rate significance = rates_.surcharge(ctx::kSigCoeffFlag + syntax_.significance[place]);
    const auto cost_of = [&](int level) {
      const Rate rate = (level > 0 ? significance : 0) + rates_.of_level_flags(increment, first_pass_level(level)) +
                        (kBypassCosts[std::min(level, kPlaces - 1)] << kTrellisShift);
      const auto value = static_cast<float>(level);
      return static_cast<float>(rate) + weight_ * value * (value - 2 * steps);
    };
    const int rounded = syntax_.magnitudes[place];
    const float rounded_cost = cost_of(rounded);
    const float lowered_cost = cost_of(rounded - 1);
    const int level = rounded - static_cast<int>(lowered_cost < rounded_cost);
    levels_.subblocks[subblock][place] = static_cast<int16_t>(coefficient < 0 ? -level : level);

    const int position =
        last_column_[origin.x + levels_.shape.columns[place]] + last_row_[origin.y + levels_.shape.rows[place]];
    const Rate saved = zeros_before + rates_.of(ctx::kSigCoeffFlag + syntax_.significance[place], true);
    const float ending = static_cast<float>((position << kTrellisShift) - saved) - cost_;
    if (level > 0 && ending < best_.cost) best_ = {ending, subblock, place};
    cost_ += std::min(rounded_cost, lowered_cost);
    return level > 0;
  }

  static void clear(SubblockValues& levels, PlaceMask places) {
    for (; places != 0; places &= places - 1) levels[std::countr_zero(places)] = 0;
  }

  void cut_at_best_ending() {
    if (best_.subblock < 0 || cost_ + best_.cost >= 0) {
      levels_.coded = 0;
      return;
    }
    uint16_t& nonzero = levels_.nonzero[best_.subblock];
    clear(levels_.subblocks[best_.subblock], nonzero & ~places_up_to(best_.place));
    nonzero &= places_up_to(best_.place);
    levels_.coded &= (uint64_t{2} << best_.subblock) - 1;
  }

  const LevelSearch& search_;
  ScannedLevels& levels_;
  const RateTable& rates_;
  const LevelRates::CoordinateRates& last_column_;
  const LevelRates::CoordinateRates& last_row_;
  float steps_per_unit_;
  float weight_;  // The cost of an error of one step.
  float cost_ = 0;
  Ending best_;
  SubblockSyntax syntax_;
  InfluenceGrid grid_;
};

// Raises or lowers the level where that costs least. The outermost levels stay, so the same sign stays hidden.
void flip_parity(const LevelSearch& search, int subblock, int lowest, int highest) {
  constexpr float kBitsOfNewLevel = 4;
  constexpr float kBitsOfHigherLevel = 1.5F;
  const BlockScale& scale = search.scale;
  const float bits_per_step = scale.step * scale.step * scale.bits_per_error;
  const float steps_per_unit = 1 / scale.step;
  SubblockValues& levels = search.levels.subblocks[subblock];
  const SubblockValues& coefficients = search.coefficients[subblock];
  float best_cost = FLT_MAX;
  int best_place = 0;
  int best_level = 0;
  for (int n = lowest; n <= highest; ++n) {
    const int level = std::abs(levels[n]);
    const float excess = static_cast<float>(std::abs(coefficients[n])) * steps_per_unit - static_cast<float>(level);
    const auto offer = [&](int changed, float cost) {
      if (cost >= best_cost) return;
      best_cost = cost;
      best_place = n;
      best_level = changed;
    };
    if (level < INT16_MAX) {
      offer(level + 1, bits_per_step * (1 - 2 * excess) + (level == 0 ? kBitsOfNewLevel : kBitsOfHigherLevel));
    }
    if (level > static_cast<int>(n == lowest || n == highest)) {
      offer(level - 1, bits_per_step * (1 + 2 * excess) - (level == 1 ? kBitsOfNewLevel : kBitsOfHigherLevel));
    }
  }
  levels[best_place] = static_cast<int16_t>(coefficients[best_place] < 0 ? -best_level : best_level);
  const PlaceMask others = search.levels.nonzero[subblock] & ~(1U << best_place);
  search.levels.note(subblock, others | static_cast<PlaceMask>(best_level != 0) << best_place);
}

}  // namespace

void choose_by_dead_zone(const LevelSearch& search, float rounding) {
  ScannedLevels& levels = search.levels;
  const float steps_per_unit = 1 / search.scale.step;
  for (int i = 0; i <= search.last_subblock; ++i) {
    if (search.read(i) == 0) continue;
    levels.note(i, search.kernels.quantise(levels.subblocks[i], search.coefficients[i], steps_per_unit, rounding));
  }
}

void choose_by_rate_and_distortion(const LevelSearch& search) {
  RateDistortionSearch(search).run();
}

void hide_signs(const LevelSearch& search) {
  for (uint64_t rest = search.levels.coded; rest != 0; rest &= rest - 1) {
    const int i = std::countr_zero(rest);
    const int lowest = std::countr_zero(search.levels.nonzero[i]);
    const int highest = highest_bit(search.levels.nonzero[i]);
    if (!hides_sign(lowest, highest)) continue;
    const SubblockValues& levels = search.levels.subblocks[i];
    int parity = 0;
    for (const int16_t level : levels) parity ^= level;
    if (((parity & 1) != 0) != (levels[lowest] < 0)) flip_parity(search, i, lowest, highest);
  }
}

}  // namespace quintet
