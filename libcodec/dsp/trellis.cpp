#include "dsp/trellis.h"

#include <algorithm>
#include <cstdlib>

namespace quintet {
namespace {

float steps_of(int coefficient, const TrellisBlock& block) {
  return std::min(static_cast<float>(std::abs(coefficient)) * block.steps_per_unit, TrellisBlock::kMaxSteps);
}

// Of the two levels around a coefficient, the one of the given parity. Quantiser 1 offers the odd numbers of steps.
int candidate_level(float steps, int quantiser, int parity, const TrellisBlock& block) {
  const int lower = steps < block.zero_limit ? 0 : (static_cast<int>(steps) + quantiser) >> 1;
  return parity != 0 ? lower | 1 : (lower + 1) & ~1;
}

int steps_of_level(int level, int quantiser) {
  return std::max(2 * level - quantiser, 0);
}

struct Candidate {
  int first_pass;
  int32_t cost;  // Without its context-coded bins.
};

Candidate candidate(float steps, int quantiser, int parity, const TrellisBlock& block) {
  const int level = candidate_level(steps, quantiser, parity, block);
  const float error = steps - static_cast<float>(steps_of_level(level, quantiser));
  const float uncoded = std::min(steps * steps * block.weight, TrellisBlock::kMaxGain);
  return {std::min(level, 4 + parity),
          static_cast<int32_t>(error * error * block.weight - uncoded) + kBypassCosts[std::min(level, kPlaces - 1)]};
}

struct Path {
  int32_t cost;
  PathRecord record;
  PlaceBytes templates;

  void choose(int place, int first_pass, const SubblockShape& shape) {
    record.bits |= (first_pass & 1) << place;
    for (const PlaceBytes& sources : shape.inner_sources) {
      for (int n = 0; n < place; ++n) {
        if (sources[n] != place) continue;
        templates[n] = static_cast<uint8_t>(std::min(templates[n] + packed_influence(first_pass), UINT8_MAX));
      }
    }
  }
};

// By path and parity. Of two paths into a state, the even one wins a tie.
constexpr std::array<std::array<int, 2>, 4> kNextPath{{{0, 1}, {2, 3}, {1, 0}, {3, 2}}};

void advance_place(std::array<Path, 4>& paths, int place, const TrellisSubblock& subblock, const TrellisBlock& block) {
  const SubblockShape& shape = *block.shape;
  const int x = subblock.origin.x + shape.columns[place];
  const int y = subblock.origin.y + shape.rows[place];
  const TrellisRates& rates = block.rates[std::min(x + y, TrellisRates::kDiagonals - 1)];
  const float steps = steps_of((*subblock.coefficients)[place], block);
  const std::array<Path, 4> before = paths;
  for (Path& path : paths) path.cost = INT32_MAX;
  const auto offer = [&](int to, Path path, const Candidate& choice, int rate) {
    path.cost += choice.cost + rate;
    if (path.cost >= paths[to].cost) return;
    path.choose(place, choice.first_pass, shape);
    paths[to] = path;
  };
  for (int parity = 0; parity < 2; ++parity) {
    for (int from = 0; from < 4; ++from) {
      const Candidate choice = candidate(steps, from & 1, parity, block);
      const int sums = std::min(before[from].templates[place] + subblock.outer_templates[place], UINT8_MAX);
      const PlaceBytes& significance = choice.first_pass == 0 ? rates.zero : rates.nonzero;
      const PlaceBytes& flags = parity == 0 ? rates.even : rates.odd;
      const int excess = std::min(sums & 15, TrellisRates::kExcesses - 1);
      offer(kNextPath[from][parity], before[from], choice,
            significance[4 * from + block.terms->significance_by_sum[sums >> 4]] +
                flags[TrellisRates::kExcesses * (choice.first_pass / 2) + excess]);
    }
  }
  if (((subblock.starts >> place) & 1) == 0) return;
  const Path start{block.last_column_rates[x] + block.last_row_rates[y], PathRecord::starting_at(place), {}};
  for (int parity = 0; parity < 2; ++parity) {
    const Candidate choice = candidate(steps, 0, parity, block);
    if (choice.first_pass > 0) offer(kNextPath[0][parity], start, choice, block.last_level_rates[choice.first_pass]);
  }
}

void advance(PathCosts& costs, PathRecords& records, const TrellisSubblock& subblock, const TrellisBlock& block) {
  std::array<Path, 4> paths{};
  for (int i = 0; i < 4; ++i) paths[i] = {costs[i], PathRecord::from(i), {}};
  for (int place = subblock.first_place; place >= 0; --place) advance_place(paths, place, subblock, block);
  for (int i = 0; i < 4; ++i) {
    costs[i] = paths[i].cost;
    records[i] = paths[i].record;
  }
}

PlaceMask trace(SubblockValues& levels, const SubblockValues& coefficients, PathRecord record,
                const TrellisBlock& block) {
  const StateSequence states(kStateOfPath[record.origin()], record.odd_levels());
  PlaceMask nonzero = 0;
  for (int n = 0; n < kPlaces; ++n) {
    const int quantiser = states.at(n) >> 1;
    const auto parity = static_cast<int>((record.odd_levels() >> n) & 1);
    const int level = candidate_level(steps_of(coefficients[n], block), quantiser, parity, block);
    const int steps = ((record.places() >> n) & 1) != 0 ? steps_of_level(level, quantiser) : 0;
    levels[n] = static_cast<int16_t>(coefficients[n] < 0 ? -steps : steps);
    if (steps != 0) nonzero |= 1U << n;
  }
  return nonzero;
}

}  // namespace

TrellisKernels TrellisKernels::for_level(CpuLevel level) {
  TrellisKernels kernels{quintet::advance, quintet::trace};
  install_vector_kernels(kernels, level);
  return kernels;
}

}  // namespace quintet
