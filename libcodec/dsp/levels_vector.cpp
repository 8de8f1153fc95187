#include <bit>

#include "dsp/levels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/levels_vector.cpp"
#include <hwy/foreach_target.h>

#include "dsp/simd.h"
#include "dsp/subblock_simd.h"

#if QUINTET_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace quintet::HWY_NAMESPACE::subblock {
namespace {

using WideWords = hn::Vec<WideWordTag>;
using Ints = hn::Vec<IntTag>;

template <class V>
HWY_INLINE V without_minimum(V values) {
  return hn::Max(values, hn::Set(hn::DFromV<V>(), -INT16_MAX));
}

template <class V>
HWY_INLINE uint32_t total(V lanes) {
  return static_cast<uint32_t>(hn::GetLane(hn::SumOfLanes(hn::DFromV<V>(), lanes)));
}

// Of values that are not negative. In each pair, the upper one decides a comparison of 32 bits.
HWY_INLINE int highest(WideWords values) {
  const Ints pairs = hn::BitCast(IntTag(), values);
  return hn::GetLane(hn::MaxOfLanes(IntTag(), hn::Max(pairs, hn::ShiftLeft<16>(pairs)))) >> 16;
}

CoefficientSurvey survey(const int16_t* coefficients, const int16_t* ranks, int count, int threshold) {
  if (count < kWideWords) return plain_survey(coefficients, ranks, count, threshold);
  const WideWordTag d;
  const WideWords limit = hn::Set(d, static_cast<int16_t>(threshold - 1));
  Ints energy = hn::Zero(IntTag());
  WideWords last = hn::Zero(d);
  for (int i = 0; i < count; i += kWideWords) {
    const WideWords magnitudes = hn::Abs(without_minimum(hn::LoadU(d, coefficients + i)));
    energy += multiply_add_pairs(magnitudes, magnitudes);
    last = hn::Max(last, hn::IfThenElseZero(magnitudes > limit, hn::LoadU(d, ranks + i)));
  }
  return {total(energy), highest(last)};
}

// The sum of the rough logarithms of each pair, with the bias of a float's exponent.
HWY_INLINE Ints rough_log2_of_pairs(WideWords values) {
  const Ints pairs = hn::BitCast(IntTag(), values);
  const auto log2 = [](Ints v) HWY_ATTR {
    return hn::ShiftRight<23 - CoefficientCensus::kLog2One>(hn::BitCast(IntTag(), hn::ConvertTo(FloatTag(), v)));
  };
  return log2(pairs & hn::Set(IntTag(), 0xFFFF)) + log2(hn::ShiftRight<16>(pairs));
}

CoefficientCensus census(const int16_t* coefficients, const int16_t* ranks, int count, int threshold) {
  if (count < kWideWords) return plain_census(coefficients, ranks, count, threshold);
  CoefficientCensus census{survey(coefficients, ranks, count, threshold)};
  if (census.last_rank == 0) return census;
  const WideWordTag d;
  const WideWords floor = hn::Set(d, static_cast<int16_t>(threshold));
  const Ints floor_log2 = rough_log2_of_pairs(floor);
  Ints energy = hn::Zero(IntTag());
  Ints octaves = hn::Zero(IntTag());
  int insignificant = 0;
  for (int i = 0; i < count; i += kWideWords) {
    const WideWords magnitudes = hn::Abs(without_minimum(hn::LoadU(d, coefficients + i)));
    const auto small = magnitudes < floor;
    insignificant += static_cast<int>(hn::CountTrue(d, small));
    energy += multiply_add_pairs(hn::IfThenZeroElse(small, magnitudes), magnitudes);
    octaves += rough_log2_of_pairs(hn::Max(magnitudes, floor)) - floor_log2;
  }
  census.count = count - insignificant;
  census.significant_energy = total(energy);
  census.octaves = static_cast<int>(total(octaves));
  return census;
}

struct Halves {
  Words low;
  Words high;
};

HWY_INLINE Halves load_halves(const SubblockValues& values) {
  return {hn::Load(WordTag(), values.data()), hn::Load(WordTag(), values.data() + 8)};
}

HWY_INLINE void store_halves(Halves halves, SubblockValues& values) {
  hn::Store(halves.low, WordTag(), values.data());
  hn::Store(halves.high, WordTag(), values.data() + 8);
}

HWY_INLINE Bytes pick(Bytes from, const PlaceBytes& sources) {
  return hn::TableLookupBytesOr0(from, load(sources));
}

HWY_INLINE Halves permute(Halves values, const WordShuffle& shuffle) {
  const Bytes low = hn::BitCast(ByteTag(), values.low);
  const Bytes high = hn::BitCast(ByteTag(), values.high);
  return {hn::BitCast(WordTag(), pick(low, shuffle[0][0]) | pick(high, shuffle[0][1])),
          hn::BitCast(WordTag(), pick(low, shuffle[1][0]) | pick(high, shuffle[1][1]))};
}

// The places whose bytes are not zero, and those whose values are above zero.
HWY_INLINE PlaceMask nonzero_places(Bytes bytes) {
  return bits_of(ByteTag(), bytes == hn::Zero(ByteTag())) ^ 0xFFFF;
}
HWY_INLINE PlaceMask positive_places(Words low, Words high) {
  return nonzero_places(pack_to_uint8(low, high));
}

PlaceMask gather(SubblockValues& values, View<const int16_t> block, const SubblockShape& shape, int threshold) {
  const hn::Half<WordTag> row;
  const auto two_rows = [&](int y) HWY_ATTR {
    return without_minimum(hn::Combine(WordTag(), hn::LoadU(row, block.row(y + 1)), hn::LoadU(row, block.row(y))));
  };
  const Halves scanned = permute({two_rows(0), two_rows(2)}, shape.to_scan);
  store_halves(scanned, values);
  const Words limit = hn::Set(WordTag(), static_cast<int16_t>(threshold - 1));
  return positive_places(hn::Abs(scanned.low) - limit, hn::Abs(scanned.high) - limit);
}

void scatter(View<int16_t> block, const SubblockValues& values, const SubblockShape& shape) {
  const hn::Half<WordTag> row;
  const Halves raster = permute(load_halves(values), shape.to_raster);
  hn::StoreU(hn::LowerHalf(row, raster.low), row, block.row(0));
  hn::StoreU(hn::UpperHalf(row, raster.low), row, block.row(1));
  hn::StoreU(hn::LowerHalf(row, raster.high), row, block.row(2));
  hn::StoreU(hn::UpperHalf(row, raster.high), row, block.row(3));
}

// Magnitudes times a factor plus an offset, rounded down.
HWY_INLINE Halves rescale(const SubblockValues& values, float factor, float offset) {
  const FloatTag d;
  const auto part = [&](int first) HWY_ATTR {
    const auto scaled = load_magnitudes(&values[first]) * hn::Set(d, factor) + hn::Set(d, offset);
    return hn::ConvertTo(IntTag(), hn::Min(scaled, hn::Set(d, INT16_MAX)));
  };
  return {narrow_eight(0, part), narrow_eight(8, part)};
}

PlaceMask quantise(SubblockValues& levels, const SubblockValues& coefficients, float scale, float rounding) {
  const Halves signs = load_halves(coefficients);
  const Halves magnitudes = rescale(coefficients, scale, rounding);
  store_halves({with_sign_of(magnitudes.low, signs.low), with_sign_of(magnitudes.high, signs.high)}, levels);
  return positive_places(magnitudes.low, magnitudes.high);
}

uint32_t gain(const SubblockValues& levels, const SubblockValues& coefficients, float step) {
  const auto of_half = [](Words values, Words scaled) HWY_ATTR {
    const Words error = hn::SaturatedSub(values, scaled);
    return multiply_add_pairs(values, values) - multiply_add_pairs(error, error);
  };
  const Halves values = load_halves(coefficients);
  const Halves scaled = rescale(levels, step, 0.5F);
  const Halves signs = load_halves(levels);
  return total(of_half(values.low, with_sign_of(scaled.low, signs.low)) +
               of_half(values.high, with_sign_of(scaled.high, signs.high)));
}

struct LevelVectors {
  Halves magnitudes;
  Bytes first_pass;
  Bytes packed;
};

HWY_INLINE LevelVectors split_levels(Influence& influence, Halves levels, bool dependent_quantisation) {
  static constexpr PlaceBytes kPacked{{packed_influence(0), packed_influence(1), packed_influence(2),
                                       packed_influence(3), packed_influence(4), packed_influence(5)}};
  const auto absolute = [&](Words values) HWY_ATTR {
    const Words magnitudes = hn::Abs(values);
    return dependent_quantisation ? magnitudes - hn::ShiftRight<1>(magnitudes) : magnitudes;
  };
  const Halves magnitudes{absolute(levels.low), absolute(levels.high)};
  const Words one = hn::Set(WordTag(), 1);
  const Bytes whole = pack_to_uint8(magnitudes.low, magnitudes.high);
  const Bytes first_pass = hn::Min(whole, pack_to_uint8(magnitudes.low & one, magnitudes.high & one) | splat(4));
  const Bytes packed = look_up(kPacked, first_pass);
  hn::Store(packed, ByteTag(), influence.packed.data());
  hn::Store(whole, ByteTag(), influence.whole.data());
  return {magnitudes, first_pass, packed};
}

void influence(Influence& influence, const SubblockValues& levels, bool dependent_quantisation) {
  split_levels(influence, load_halves(levels), dependent_quantisation);
}

HWY_INLINE Bytes sum_three(Bytes from, const PlaceBytes* sources) {
  return hn::SaturatedAdd(hn::SaturatedAdd(pick(from, sources[0]), pick(from, sources[1])), pick(from, sources[2]));
}

HWY_INLINE Bytes template_sums(PlaceBytes Influence::*kind, Bytes own, const SubblockNeighbours& neighbours,
                               const SubblockShape& shape) {
  const Bytes beside = hn::SaturatedAdd(sum_three(load(neighbours.right->*kind), shape.right_sources.data()),
                                        sum_three(load(neighbours.below->*kind), shape.below_sources.data()));
  const Bytes outer = hn::SaturatedAdd(beside, pick(load(neighbours.corner->*kind), shape.corner_sources));
  const Bytes two = hn::SaturatedAdd(pick(own, shape.inner_sources[3]), pick(own, shape.inner_sources[4]));
  return hn::SaturatedAdd(hn::SaturatedAdd(outer, two), sum_three(own, shape.inner_sources.data()));
}

void sum_templates(PlaceBytes& sums, PlaceBytes Influence::*kind, const Influence& own,
                   const SubblockNeighbours& neighbours, const SubblockShape& shape) {
  hn::Store(template_sums(kind, load(own.*kind), neighbours, shape), ByteTag(), sums.data());
}

void describe(SubblockSyntax& syntax, Influence& own, const SubblockValues& levels, const SubblockSetting& setting) {
  const ByteTag d;
  const Halves values = load_halves(levels);
  const LevelVectors split = split_levels(own, values, setting.dependent_quantisation);
  store_halves(split.magnitudes, syntax.magnitudes);
  hn::Store(split.first_pass, d, syntax.first_pass.data());
  const auto above = [&](int level) HWY_ATTR {
    const hn::Full128<int8_t> signed_bytes;
    return bits_of(signed_bytes,
                   hn::BitCast(signed_bytes, split.first_pass) > hn::Set(signed_bytes, static_cast<int8_t>(level)));
  };
  syntax.nonzero = above(0);
  syntax.above_three = above(3);
  syntax.negative = syntax.nonzero ^ positive_places(values.low, values.high);
  syntax.nonzero_count = static_cast<int>(hwy::PopCount(syntax.nonzero));
  syntax.above_one_count = static_cast<int>(hwy::PopCount(above(1)));

  const LevelContextTerms& terms = *setting.terms;
  const Bytes sums = template_sums(&Influence::packed, split.packed, setting.neighbours, *setting.shape);
  const Bytes diagonals = hn::Min(load(setting.shape->diagonals) + splat(setting.diagonal), splat(kPlaces - 1));
  Bytes significance =
      look_up(terms.significance_by_diagonal, diagonals) + look_up(terms.significance_by_sum, hn::ShiftRight<4>(sums));
  StateSequence states;
  if (setting.dependent_quantisation) {
    states = {setting.state, bits_of(d, hn::TestBit(split.first_pass, splat(1)))};
    significance +=
        look_up(terms.significance_by_state, hn::IfThenElseZero(mask_of(d, states.upper_bits()), splat(2)) |
                                                 hn::IfThenElseZero(mask_of(d, states.lower_bits()), splat(1)));
  }
  syntax.states = states;
  hn::Store(significance, d, syntax.significance.data());
  hn::Store(look_up(terms.increment_by_diagonal, diagonals) + look_up(terms.increment_by_excess, sums & splat(15)), d,
            syntax.increments.data());
}

}  // namespace
}  // namespace quintet::HWY_NAMESPACE::subblock

namespace quintet::HWY_NAMESPACE {
namespace {

void install(LevelKernels& kernels) {
  if (kAboveAvx2) return;
  kernels = {subblock::survey, subblock::census,    subblock::gather,        subblock::scatter, subblock::quantise,
             subblock::gain,   subblock::influence, subblock::sum_templates, subblock::describe};
}

}  // namespace
}  // namespace quintet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace quintet {

void install_vector_kernels(LevelKernels& kernels, CpuLevel level) {
  QUINTET_INSTALL_FOR_LEVEL(level, install, kernels);
}

}  // namespace quintet
#endif
