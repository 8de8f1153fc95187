#include <algorithm>
#include <cstring>

#include "dsp/trellis.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/trellis_vector.cpp"
#include <hwy/foreach_target.h>

#include "dsp/simd.h"
#include "dsp/subblock_simd.h"

#if QUINTET_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace quintet::HWY_NAMESPACE::subblock {
namespace {

using Ints = hn::Vec<IntTag>;
using Floats = hn::Vec<FloatTag>;

// One lane for each path.
using PathTag = hn::Full128<int32_t>;
using Lanes = hn::Vec<PathTag>;

// Turns an index into one that fills only the lowest byte of its lane.
constexpr int32_t kLowByteOnly = static_cast<int32_t>(0x01010100U * kNoSource);

// What does not depend on the path, by place and quantiser.
struct Candidates {
  using Table = std::array<int32_t, 2 * kPlaces>;

  alignas(32) Table even_cost;
  alignas(32) Table odd_cost;
  alignas(32) Table even_row;  // In TrellisRates::even.
  alignas(32) Table odd_row;
  alignas(32) Table even_is_zero;  // A mask.
  alignas(32) Table influences;    // Of the even candidate in the lowest byte, and of the odd one in the next.
};

HWY_INLINE Floats steps_of(const int16_t* coefficients, const TrellisBlock& block) {
  const FloatTag d;
  return hn::Min(load_magnitudes(coefficients) * hn::Set(d, block.steps_per_unit), hn::Set(d, TrellisBlock::kMaxSteps));
}

HWY_INLINE Ints whole_steps(Floats steps, const TrellisBlock& block) {
  return hn::ConvertTo(IntTag(), hn::IfThenZeroElse(steps < hn::Set(FloatTag(), block.zero_limit), steps));
}

HWY_INLINE void prepare(Candidates& candidates, const TrellisSubblock& subblock, const TrellisBlock& block) {
  // By the lower of the two candidates, up to 4.
  constexpr uint8_t kRow = TrellisRates::kExcesses;
  static constexpr PlaceBytes kEvenRows{{0, kRow, kRow, 2 * kRow, 2 * kRow}};
  static constexpr PlaceBytes kOddRows{{0, 0, kRow, kRow, 2 * kRow}};
  static constexpr PlaceBytes kEvenInfluences{
      {0, packed_influence(2), packed_influence(2), packed_influence(4), packed_influence(4)}};
  static constexpr PlaceBytes kOddInfluences{
      {packed_influence(1), packed_influence(1), packed_influence(3), packed_influence(3), packed_influence(5)}};

  alignas(16) std::array<int16_t, 2 * kPlaces> doubled;
  for (int n = 0; n < kPlaces; n += 8) {
    const Words values = hn::Load(WordTag(), &(*subblock.coefficients)[n]);
    hn::Store(hn::InterleaveLower(WordTag(), values, values), WordTag(), &doubled[2 * n]);
    hn::Store(hn::InterleaveUpper(WordTag(), values, values), WordTag(), &doubled[2 * n + 8]);
  }
  const IntTag d;
  const Ints one = hn::Set(d, 1);
  const Ints low_byte_only = hn::Set(d, kLowByteOnly);
  const Ints quantiser = hn::Iota(d, 0) & one;
  const Floats weight = hn::Set(FloatTag(), block.weight);
  for (int i = 0; i <= 2 * subblock.first_place; i += kInts) {
    const Floats steps = steps_of(&doubled[i], block);
    const Floats uncoded = hn::Min(steps * steps * weight, hn::Set(FloatTag(), TrellisBlock::kMaxGain));
    const auto cost_of = [&](Ints level) HWY_ATTR {
      const Floats error = steps - hn::ConvertTo(FloatTag(), hn::Max(level + level - quantiser, hn::Zero(d)));
      // The other bytes of the index are zero, and so is the table's first entry.
      return hn::ConvertTo(d, error * error * weight - uncoded) +
             look_up(kBypassCosts, hn::Min(level, hn::Set(d, kPlaces - 1)));
    };
    const Ints lower = hn::ShiftRight<1>(whole_steps(steps, block) + quantiser);
    hn::Store(cost_of(hn::AndNot(one, lower + one)), d, &candidates.even_cost[i]);
    hn::Store(cost_of(lower | one), d, &candidates.odd_cost[i]);
    const Ints kind = hn::Min(lower, hn::Set(d, 4)) | low_byte_only;
    hn::Store(look_up(kEvenRows, kind) | low_byte_only, d, &candidates.even_row[i]);
    hn::Store(look_up(kOddRows, kind) | low_byte_only, d, &candidates.odd_row[i]);
    hn::Store(hn::BroadcastSignBit(lower - one), d, &candidates.even_is_zero[i]);
    hn::Store(look_up(kEvenInfluences, kind) | hn::ShiftLeft<8>(look_up(kOddInfluences, kind)), d,
              &candidates.influences[i]);
  }
}

HWY_INLINE Lanes lanes(int32_t a, int32_t b, int32_t c, int32_t d) {
  alignas(16) const int32_t values[4] = {a, b, c, d};
  return hn::Load(PathTag(), values);
}

HWY_INLINE Lanes for_paths(const Candidates::Table& table, int place) {
  uint64_t pair = 0;
  std::memcpy(&pair, &table[2 * place], sizeof(pair));
  return hn::BitCast(PathTag(), hn::Set(hn::Full128<uint64_t>(), pair));
}

// Indices of bytes that give each lane all of another lane, or one byte of it four times.
HWY_INLINE Lanes whole_lanes(int a, int b, int c, int d) {
  const auto of = [](int lane) { return 0x03020100 + 0x04040404 * lane; };
  return lanes(of(a), of(b), of(c), of(d));
}
HWY_INLINE Lanes byte_of_lanes(int byte, int a, int b, int c, int d) {
  const auto of = [byte](int lane) { return 0x01010101 * (4 * lane + byte); };
  return lanes(of(a), of(b), of(c), of(d));
}

HWY_INLINE Lanes shuffle(Lanes values, Lanes indices) {
  return hn::BitCast(PathTag(),
                     hn::TableLookupBytesOr0(hn::BitCast(ByteTag(), values), hn::BitCast(ByteTag(), indices)));
}

// Masks are made by a shift and used by logic: mask registers would lengthen the chain from place to place.
HWY_INLINE Lanes is_less(Lanes a, Lanes b) {
  return hn::BroadcastSignBit(a - b);
}
HWY_INLINE Lanes select(Lanes mask, Lanes yes, Lanes no) {
  return no ^ (mask & (yes ^ no));
}

HWY_INLINE Lanes add_bytes(Lanes a, Lanes b) {
  return hn::BitCast(PathTag(), hn::SaturatedAdd(hn::BitCast(ByteTag(), a), hn::BitCast(ByteTag(), b)));
}

struct Paths {
  Lanes costs;
  Lanes records;
  // The sums over this sub-block, a byte for each place: of the present group of four places, and of the next two.
  Lanes templates[3];
};

// The costs of starting with the even and the odd candidate, in the lanes of the paths that this leads to.
HWY_INLINE Lanes start_costs(int place, const Candidates& candidates, const TrellisSubblock& subblock,
                             const TrellisBlock& block) {
  const int position = block.last_column_rates[subblock.origin.x + block.shape->columns[place]] +
                       block.last_row_rates[subblock.origin.y + block.shape->rows[place]];
  const int influences = candidates.influences[2 * place];
  const int even_level = (influences >> 4) & 15;
  const int even = position + candidates.even_cost[2 * place] + block.last_level_rates[even_level];
  const int odd = position + candidates.odd_cost[2 * place] + block.last_level_rates[influences >> 12];
  constexpr int32_t kNever = 2 * kUnreachable;
  const Lanes first = hn::Set(PathTag(), even_level == 0 ? kNever : even);
  return hn::ConcatLowerLower(PathTag(), hn::Set(PathTag(), kNever),
                              hn::InterleaveLower(PathTag(), first, hn::Set(PathTag(), odd)));
}

template <int kPlaceInGroup>
HWY_INLINE void advance_place(Paths& paths, int group_start, Lanes outer_templates, const PlaceBytes& diagonals,
                              const Candidates& candidates, const TrellisSubblock& subblock,
                              const TrellisBlock& block) {
  const PathTag d;
  const int place = group_start + kPlaceInGroup;
  const TrellisRates& rates = block.rates[diagonals[place]];
  const Lanes bytes = hn::ShiftRight<8 * kPlaceInGroup>(add_bytes(paths.templates[0], outer_templates));
  const Lanes nibble = hn::Set(d, 15);
  const Lanes significance = look_up(block.terms->significance_by_sum, hn::ShiftRight<4>(bytes) & nibble) |
                             lanes(kLowByteOnly, kLowByteOnly + 4, kLowByteOnly + 8, kLowByteOnly + 12);
  const Lanes excess = hn::Min(bytes & nibble, hn::Set(d, TrellisRates::kExcesses - 1));
  const Lanes nonzero = look_up(rates.nonzero, significance);
  const Lanes even_significance =
      select(for_paths(candidates.even_is_zero, place), look_up(rates.zero, significance), nonzero);
  const Lanes even = paths.costs + for_paths(candidates.even_cost, place) +
                     look_up(rates.even, excess + for_paths(candidates.even_row, place)) + even_significance;
  const Lanes odd = paths.costs + for_paths(candidates.odd_cost, place) +
                    look_up(rates.odd, excess + for_paths(candidates.odd_row, place)) + nonzero;

  const Lanes even_sources = whole_lanes(0, 2, 1, 3);
  const Lanes odd_sources = whole_lanes(2, 0, 3, 1);
  const Lanes by_even = shuffle(even, even_sources);
  const Lanes by_odd = shuffle(odd, odd_sources);
  paths.costs = hn::Min(by_even, by_odd);
  Lanes is_odd = is_less(by_odd, by_even);
  Lanes sources = select(is_odd, odd_sources, even_sources);
  paths.records = shuffle(paths.records, sources);
  if (((subblock.starts >> place) & 1) != 0) {
    const Lanes costs = start_costs(place, candidates, subblock, block);
    const Lanes starts = is_less(costs, paths.costs);
    paths.costs = hn::Min(costs, paths.costs);
    paths.records =
        select(starts, hn::Set(d, static_cast<int32_t>(PathRecord::starting_at(place).bits)), paths.records);
    is_odd = select(starts, lanes(0, -1, 0, 0), is_odd);
    sources |= starts;
  }
  paths.records |= is_odd & hn::Set(d, 1 << place);

  // Both ways into a state use the same quantiser.
  const Lanes influence = shuffle(for_paths(candidates.influences, place),
                                  byte_of_lanes(0, 0, 0, 1, 1) + (is_odd & hn::Set(d, 0x01010101)));
  const auto update = [&](int group) HWY_ATTR {
    const Lanes reach = hn::Set(d, static_cast<int32_t>(block.shape->reach[place][group]));
    paths.templates[group] = add_bytes(shuffle(paths.templates[group], sources), influence & reach);
  };
  if constexpr (kPlaceInGroup > 0) update(0);
  update(1);
  update(2);
}

void advance(PathCosts& costs, PathRecords& records, const TrellisSubblock& subblock, const TrellisBlock& block) {
  Candidates candidates;
  prepare(candidates, subblock, block);
  PlaceBytes diagonals;
  hn::Store(hn::Min(load(block.shape->diagonals) + splat(subblock.origin.x + subblock.origin.y),
                    splat(TrellisRates::kDiagonals - 1)),
            ByteTag(), diagonals.data());

  const PathTag d;
  const Lanes zero = hn::Zero(d);
  Paths paths{
      hn::Load(d, costs.data()), hn::ShiftLeft<PathRecord::kOriginShift>(lanes(0, 1, 2, 3)), {zero, zero, zero}};
  for (int group = subblock.first_place & ~3; group >= 0; group -= 4) {
    int32_t outer_bytes = 0;
    std::memcpy(&outer_bytes, &subblock.outer_templates[group], sizeof(outer_bytes));
    const Lanes outer = hn::Set(d, outer_bytes);
    const int first = subblock.first_place - group;
    if (first >= 3) advance_place<3>(paths, group, outer, diagonals, candidates, subblock, block);
    if (first >= 2) advance_place<2>(paths, group, outer, diagonals, candidates, subblock, block);
    if (first >= 1) advance_place<1>(paths, group, outer, diagonals, candidates, subblock, block);
    advance_place<0>(paths, group, outer, diagonals, candidates, subblock, block);
    paths.templates[0] = paths.templates[1];
    paths.templates[1] = paths.templates[2];
    paths.templates[2] = zero;
  }
  hn::Store(paths.costs, d, costs.data());
  PathCosts bits;
  hn::Store(paths.records, d, bits.data());
  std::memcpy(records.data(), bits.data(), sizeof(bits));
}

PlaceMask trace(SubblockValues& levels, const SubblockValues& coefficients, PathRecord record,
                const TrellisBlock& block) {
  const WordTag d;
  const StateSequence states(kStateOfPath[record.origin()], record.odd_levels());
  const Words one = hn::Set(d, 1);
  const auto half = [&](int first) HWY_ATTR {
    const Words whole =
        narrow_eight(first, [&](int n) HWY_ATTR { return whole_steps(steps_of(&coefficients[n], block), block); });
    const Words quantiser = hn::IfThenElseZero(mask_of(d, (states.upper_bits() >> first) & 0xFF), one);
    const Words lower = hn::ShiftRight<1>(whole + quantiser);
    const Words level =
        hn::IfThenElse(mask_of(d, (record.odd_levels() >> first) & 0xFF), lower | one, hn::AndNot(one, lower + one));
    const Words steps = hn::IfThenElseZero(mask_of(d, (record.places() >> first) & 0xFF),
                                           hn::Max(level + level - quantiser, hn::Zero(d)));
    hn::Store(with_sign_of(steps, hn::Load(d, &coefficients[first])), d, &levels[first]);
    return steps;
  };
  return bits_of(ByteTag(), pack_to_uint8(half(0), half(8)) == hn::Zero(ByteTag())) ^ 0xFFFF;
}

}  // namespace
}  // namespace quintet::HWY_NAMESPACE::subblock

namespace quintet::HWY_NAMESPACE {
namespace {

void install(TrellisKernels& kernels) {
  kernels = {subblock::advance, subblock::trace};
}

}  // namespace
}  // namespace quintet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace quintet {

void install_vector_kernels(TrellisKernels& kernels, CpuLevel level) {
  QUINTET_INSTALL_FOR_LEVEL(level, install, kernels);
}

}  // namespace quintet
#endif
