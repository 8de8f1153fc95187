// Levels for residual_ts_coding. With BDPCM, each sample is quantised on its own and the differences are sent.
#include <algorithm>
#include <cstdlib>

#include "encoder/quantisation/level_search.h"
#include "encoder/writer/binarisation.h"
#include "encoder/writer/level_plane.h"
#include "entropy/bin_sinks.h"

namespace quintet {
namespace {

// What BDPCM predicts a level from.
int previous_level(const LevelPlane& sums, int index, Bdpcm direction) {
  const LevelNeighbours near = sums.neighbours(index);
  return direction == Bdpcm::Horizontal ? near.left : near.above;
}

int index_in(const LevelPlane& plane, const LevelSearch& search, Point origin, int place) {
  return plane.index(origin.x + search.levels.shape.columns[place], origin.y + search.levels.shape.rows[place]);
}

// Costs are rates, errors included. The budget of context-coded bins is taken to last.
class SkipSearch {
 public:
  explicit SkipSearch(const LevelSearch& search)
      : search_(search),
        levels_(search.levels),
        rates_(search.rates),
        bdpcm_(search.block.bdpcm != Bdpcm::None),
        steps_per_unit_(1 / search.scale.step),
        weight_(search.scale.step * search.scale.step * search.scale.bits_per_error * kRateOfBit),
        sent_(levels_.area),
        sums_(bdpcm_ ? levels_.area : CodedArea({2, 2})) {}

  uint32_t run() {
    uint32_t gain = 0;
    CodedSubblocks coded;
    const int last = bdpcm_ ? levels_.area.subblock_count() - 1 : search_.last_subblock;
    for (int i = 0; i <= last; ++i) {
      if (search_.read(i) == 0 && !bdpcm_) continue;
      const ScanPoint cell = levels_.area.subblock_scan().points[i];
      const Rate flag = rates_.surcharge(ts::subblock_flag_context(coded.count_left_and_above(cell)));
      choose_subblock(i, static_cast<float>(flag));
      if (levels_.is_coded(i)) coded.add(cell);
      gain += search_.kernels.gain(values_, search_.coefficients[i], search_.scale.step);
    }
    return gain;
  }

 private:
  struct Choice {
    int value;  // The level after BDPCM's sums.
    float cost;
  };

  Rate rate_of(int level, LevelNeighbours near) const {
    BinCounter counter(rates_);
    counter.put(ts::significance_context(near.nonzero_count()), level != 0);
    if (level == 0) return counter.take();
    const int code = ts::code_of_level(std::abs(level), bdpcm_ ? 0 : near.larger());
    counter.put(ts::sign_context(bdpcm_, near.sign_sum()), level < 0);
    counter.put(ts::greater1_context(bdpcm_, near.nonzero_count()), code > 1);
    if (code == 1) return counter.take();
    counter.put(ts::kParityContext, (code & 1) != 0);
    for (int j = 1; j <= 4 && code >= 2 * j; ++j) counter.put(ts::greater_context(j), code >= 2 * j + 2);
    if (code >= 10) put_rice(counter, (code - 10) >> 1, ts::kRiceParameter);
    return counter.take();
  }

  float error_cost(float steps, int value) const {
    const float error = steps - static_cast<float>(value);
    return weight_ * error * error;
  }

  // Tries a level of zero, and the two values around the sample.
  Choice choose_value(float steps, int predicted, LevelNeighbours near) const {
    const auto choice = [&](int value) {
      return Choice{value, error_cost(steps, value) + static_cast<float>(rate_of(value - predicted, near))};
    };
    Choice best = choice(predicted);
    if (std::abs(steps - static_cast<float>(predicted)) < 0.5F) return best;
    const int towards_zero = static_cast<int>(steps);
    for (const int value : {towards_zero, towards_zero + (steps < 0 ? -1 : 1)}) {
      if (value == predicted || error_cost(steps, value) >= best.cost) continue;
      if (const Choice other = choice(value); other.cost < best.cost) best = other;
    }
    return best;
  }

  // Sets the place, and returns its cost. Without `coded`, its level is zero and not sent.
  float choose_place(int subblock, Point origin, int place, bool coded) {
    const int index = index_in(sent_, search_, origin, place);
    const float steps = static_cast<float>(search_.coefficients[subblock][place]) * steps_per_unit_;
    const int predicted = bdpcm_ ? previous_level(sums_, index, search_.block.bdpcm) : 0;
    const Choice choice = coded ? choose_value(steps, predicted, sent_.neighbours(index))
                                : Choice{predicted, error_cost(steps, predicted)};
    values_[place] = static_cast<int16_t>(choice.value);
    if (bdpcm_) sums_[index] = values_[place];
    levels_.subblocks[subblock][place] = sent_[index] = static_cast<int16_t>(choice.value - predicted);
    return choice.cost;
  }

  void choose_subblock(int subblock, float flag_surcharge) {
    const Point origin = levels_.area.subblock_origin(subblock);
    const auto choose_all = [&](bool coded) {
      float cost = 0;
      for (int n = 0; n < levels_.area.subblock_levels(); ++n) cost += choose_place(subblock, origin, n, coded);
      return cost;
    };
    levels_.subblocks[subblock] = {};
    const float if_skipped = choose_all(false);
    if (if_skipped <= flag_surcharge) return;
    if (choose_all(true) + flag_surcharge >= if_skipped) choose_all(false);
    PlaceMask nonzero = 0;
    for (int n = 0; n < kPlaces; ++n) nonzero |= static_cast<PlaceMask>(levels_.subblocks[subblock][n] != 0) << n;
    levels_.note(subblock, nonzero);
  }

  const LevelSearch& search_;
  ScannedLevels& levels_;
  const RateTable& rates_;
  bool bdpcm_;
  float steps_per_unit_;
  float weight_;  // The cost of an error of one step.
  SubblockValues values_{};
  LevelPlane sent_;
  LevelPlane sums_;
};

PlaceMask take_differences(const LevelSearch& search, LevelPlane& sums, int subblock) {
  SubblockValues& levels = search.levels.subblocks[subblock];
  const Point origin = search.levels.area.subblock_origin(subblock);
  PlaceMask nonzero = 0;
  for (int n = 0; n < search.levels.area.subblock_levels(); ++n) {
    const int index = index_in(sums, search, origin, n);
    sums[index] = levels[n];
    levels[n] = static_cast<int16_t>(levels[n] - previous_level(sums, index, search.block.bdpcm));
    nonzero |= static_cast<PlaceMask>(levels[n] != 0) << n;
  }
  return nonzero;
}

}  // namespace

uint32_t choose_skip_levels_by_dead_zone(const LevelSearch& search, float rounding) {
  ScannedLevels& levels = search.levels;
  const bool bdpcm = search.block.bdpcm != Bdpcm::None;
  const int last = bdpcm ? levels.area.subblock_count() - 1 : search.last_subblock;
  LevelPlane sums(bdpcm ? levels.area : CodedArea({2, 2}));
  uint32_t gain = 0;
  for (int i = 0; i <= last; ++i) {
    if (search.read(i) == 0 && !bdpcm) continue;
    const PlaceMask nonzero =
        search.kernels.quantise(levels.subblocks[i], search.coefficients[i], 1 / search.scale.step, rounding);
    gain += search.kernels.gain(levels.subblocks[i], search.coefficients[i], search.scale.step);
    levels.note(i, bdpcm ? take_differences(search, sums, i) : nonzero);
  }
  return gain;
}

uint32_t choose_skip_levels_by_rate_and_distortion(const LevelSearch& search) {
  return SkipSearch(search).run();
}

}  // namespace quintet
