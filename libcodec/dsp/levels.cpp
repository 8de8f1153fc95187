#include "dsp/levels.h"

#include <algorithm>
#include <bit>
#include <cstdlib>

namespace quintet {
namespace {

int magnitude_of(int value) {
  return std::min(std::abs(value), int{INT16_MAX});
}

// The bits of a float are a logarithm that is linear between powers of two.
int rough_log2(int value) {
  return std::bit_cast<int32_t>(static_cast<float>(value)) >> (23 - CoefficientCensus::kLog2One);
}

int absolute_level(int level, bool dependent_quantisation) {
  return dependent_quantisation ? (magnitude_of(level) + 1) >> 1 : magnitude_of(level);
}

PlaceMask gather(SubblockValues& values, View<const int16_t> block, const SubblockShape& shape, int threshold) {
  PlaceMask significant = 0;
  for (int n = 0; n < kPlaces; ++n) {
    values[n] = std::max<int16_t>(block.at(shape.columns[n], shape.rows[n]), -INT16_MAX);
    if (std::abs(values[n]) >= threshold) significant |= 1U << n;
  }
  return significant;
}

void scatter(View<int16_t> block, const SubblockValues& values, const SubblockShape& shape) {
  for (int n = 0; n < kPlaces; ++n) block.at(shape.columns[n], shape.rows[n]) = values[n];
}

PlaceMask quantise(SubblockValues& levels, const SubblockValues& coefficients, float scale, float rounding) {
  PlaceMask nonzero = 0;
  for (int n = 0; n < kPlaces; ++n) {
    const int level =
        static_cast<int>(std::min(static_cast<float>(std::abs(coefficients[n])) * scale + rounding, float{INT16_MAX}));
    levels[n] = static_cast<int16_t>(coefficients[n] < 0 ? -level : level);
    if (level != 0) nonzero |= 1U << n;
  }
  return nonzero;
}

uint32_t gain(const SubblockValues& levels, const SubblockValues& coefficients, float step) {
  uint32_t sum = 0;
  for (int n = 0; n < kPlaces; ++n) {
    const auto scaled =
        static_cast<int>(std::min(static_cast<float>(std::abs(levels[n])) * step + 0.5F, float{INT16_MAX}));
    const int error = clip3(INT16_MIN, INT16_MAX, coefficients[n] - (levels[n] < 0 ? -scaled : scaled));
    sum += static_cast<uint32_t>(coefficients[n] * coefficients[n] - error * error);
  }
  return sum;
}

void influence(Influence& influence, const SubblockValues& levels, bool dependent_quantisation) {
  for (int n = 0; n < kPlaces; ++n) {
    const int level = absolute_level(levels[n], dependent_quantisation);
    influence.packed[n] = packed_influence(std::min(level, 4 + (level & 1)));
    influence.whole[n] = static_cast<uint8_t>(std::min(level, UINT8_MAX));
  }
}

void sum_templates(PlaceBytes& sums, PlaceBytes Influence::*kind, const Influence& own,
                   const SubblockNeighbours& neighbours, const SubblockShape& shape) {
  for (int n = 0; n < kPlaces; ++n) {
    const auto cell = [&](const Influence& from, const PlaceBytes& sources) {
      return sources[n] == kNoSource ? 0 : (from.*kind)[sources[n]];
    };
    int sum = cell(*neighbours.corner, shape.corner_sources);
    for (const PlaceBytes& sources : shape.inner_sources) sum += cell(own, sources);
    for (const PlaceBytes& sources : shape.right_sources) sum += cell(*neighbours.right, sources);
    for (const PlaceBytes& sources : shape.below_sources) sum += cell(*neighbours.below, sources);
    sums[n] = static_cast<uint8_t>(std::min(sum, UINT8_MAX));
  }
}

void describe(SubblockSyntax& syntax, Influence& own, const SubblockValues& levels, const SubblockSetting& setting) {
  syntax = {};
  influence(own, levels, setting.dependent_quantisation);
  PlaceMask odd = 0;
  for (int n = 0; n < kPlaces; ++n) {
    const int level = absolute_level(levels[n], setting.dependent_quantisation);
    syntax.magnitudes[n] = static_cast<int16_t>(level);
    syntax.first_pass[n] = own.packed[n] >> 4;
    odd |= (level & 1) << n;
    syntax.nonzero |= static_cast<PlaceMask>(level > 0) << n;
    syntax.negative |= static_cast<PlaceMask>(levels[n] < 0) << n;
    syntax.above_three |= static_cast<PlaceMask>(level > 3) << n;
    syntax.nonzero_count += static_cast<int>(level > 0);
    syntax.above_one_count += static_cast<int>(level > 1);
  }
  if (setting.dependent_quantisation) syntax.states = {setting.state, odd};

  PlaceBytes sums;
  sum_templates(sums, &Influence::packed, own, setting.neighbours, *setting.shape);
  const LevelContextTerms& terms = *setting.terms;
  for (int n = 0; n < kPlaces; ++n) {
    const int diagonal = std::min(setting.diagonal + setting.shape->diagonals[n], kPlaces - 1);
    syntax.significance[n] = terms.significance_by_diagonal[diagonal] + terms.significance_by_sum[sums[n] >> 4] +
                             terms.significance_by_state[syntax.states.at(n)];
    syntax.increments[n] = terms.increment_by_diagonal[diagonal] + terms.increment_by_excess[sums[n] & 15];
  }
}

}  // namespace

CoefficientSurvey plain_survey(const int16_t* coefficients, const int16_t* ranks, int count, int threshold) {
  CoefficientSurvey survey;
  for (int i = 0; i < count; ++i) {
    const int magnitude = magnitude_of(coefficients[i]);
    survey.energy += magnitude * magnitude;
    if (magnitude >= threshold) survey.last_rank = std::max<int>(survey.last_rank, ranks[i]);
  }
  return survey;
}

CoefficientCensus plain_census(const int16_t* coefficients, const int16_t* ranks, int count, int threshold) {
  CoefficientCensus census{plain_survey(coefficients, ranks, count, threshold)};
  for (int i = 0; i < count; ++i) {
    const int magnitude = magnitude_of(coefficients[i]);
    if (magnitude < threshold) continue;
    ++census.count;
    census.significant_energy += magnitude * magnitude;
    census.octaves += rough_log2(magnitude) - rough_log2(threshold);
  }
  return census;
}

LevelKernels LevelKernels::for_level(CpuLevel level) {
  LevelKernels kernels{plain_survey,  plain_census,       quintet::gather,        quintet::scatter, quintet::quantise,
                       quintet::gain, quintet::influence, quintet::sum_templates, quintet::describe};
  install_vector_kernels(kernels, level);
  return kernels;
}

}  // namespace quintet
