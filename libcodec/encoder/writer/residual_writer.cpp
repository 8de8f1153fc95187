#include "encoder/writer/residual_writer.h"

#include <type_traits>

#include "encoder/writer/binarisation.h"
#include "entropy/bin_sinks.h"
#include "entropy/cabac_encoder.h"

namespace quintet {
namespace {

constexpr int kFirstRemainderLevel = 4;

template <class Sink>
class LevelWriter {
 public:
  LevelWriter(Sink& sink, const LevelKernels& kernels, const ScannedLevels& levels, const LevelCoding& coding)
      : sink_(sink),
        kernels_(kernels),
        levels_(levels),
        coding_(coding),
        setting_{&levels.shape, &level_context_terms(coding.chroma), {}, 0, coding.dependent_quantisation, 0},
        budget_(levels.area.context_bin_budget()) {}

  void write() {
    const int last = levels_.last_subblock();
    const int top_place = levels_.area.subblock_levels() - 1;
    const DiagonalScan& scan = levels_.area.subblock_scan();
    write_last_position();
    for (int i = last; i >= 0; --i) {
      const bool has_flag = i != last && i != 0;
      if (has_flag) {
        sink_.put(subblock_flag_context(coding_.chroma, grid_.right_or_below_coded(scan.points[i])),
                  levels_.is_coded(i));
        if (!levels_.is_coded(i)) continue;
      }
      const Influence& own = describe(i, scan.points[i]);
      int first_place = top_place;
      PlaceMask inferred = has_flag && syntax_.nonzero == 1 ? 1 : 0;
      if (i == last) {
        first_place = highest_bit(syntax_.nonzero);
        inferred = 1U << first_place;
        syntax_.increments[first_place] = static_cast<uint8_t>(last_level_increment(coding_.chroma));
      }
      const int bypassed = spend_budget(first_place, inferred);
      write_flags(first_place, bypassed, inferred);
      if (syntax_.above_three != 0 || bypassed > 0) write_remainders(own, bypassed);
      write_signs();
    }
  }

 private:
  void write_last_position() {
    const Point origin = levels_.area.subblock_origin(levels_.last_subblock());
    const int place = levels_.last_place();
    const int x = origin.x + levels_.shape.columns[place];
    const int y = origin.y + levels_.shape.rows[place];
    const int x_prefix = write_last_prefix(ctx::kLastSigCoeffXPrefix, x, coding_.block.width, levels_.area.log2_width);
    const int y_prefix =
        write_last_prefix(ctx::kLastSigCoeffYPrefix, y, coding_.block.height, levels_.area.log2_height);
    sink_.put_bypass(x - last_prefix_start(x_prefix), last_suffix_bits(x_prefix));
    sink_.put_bypass(y - last_prefix_start(y_prefix), last_suffix_bits(y_prefix));
  }

  int write_last_prefix(int element, int coordinate, int side, int log2_coded_side) {
    const LastPrefixContexts contexts = last_prefix_contexts(element, coding_.chroma, floor_log2(side));
    const int prefix = last_prefix_of(coordinate);
    put_unary(sink_, prefix, max_last_prefix(log2_coded_side), [&](int bin) { return contexts.of_bin(bin); });
    return prefix;
  }

  const Influence& describe(int subblock, ScanPoint cell) {
    static constexpr SubblockValues kZeros{};
    setting_.neighbours = grid_.neighbours(cell);
    setting_.diagonal = (cell.x << levels_.area.log2_subblock_width) + (cell.y << levels_.area.log2_subblock_height);
    Influence& own = grid_.add(cell);
    kernels_.describe(syntax_, own, levels_.is_coded(subblock) ? levels_.subblocks[subblock] : kZeros, setting_);
    setting_.state = syntax_.states.next_state();
    return own;
  }

  // Returns how many places, from 0 up, the budget of context-coded bins does not reach.
  int spend_budget(int first_place, PlaceMask inferred) {
    const int bins =
        first_place + static_cast<int>(inferred == 0) + syntax_.nonzero_count + 2 * syntax_.above_one_count;
    if (budget_ - bins >= kMinContextBins) {
      budget_ -= bins;
      return 0;
    }
    static constexpr std::array<int, 6> kBinsByLevel{1, 2, 4, 4, 4, 4};
    int n = first_place;
    for (; n >= 0 && budget_ >= kMinContextBins; --n) {
      budget_ -= kBinsByLevel[syntax_.first_pass[n]] - static_cast<int>((inferred >> n) & 1);
    }
    return n + 1;
  }

  int significance_at(int place) const { return ctx::kSigCoeffFlag + syntax_.significance[place]; }

  void write_flags(int first_place, int last_place, PlaceMask inferred) {
    if constexpr (std::is_same_v<Sink, BinCounter>) {
      count_flags(sink_, first_place, last_place, inferred);
    } else {
      for (int n = first_place; n >= last_place; --n) {
        const int level = syntax_.first_pass[n];
        if (((inferred >> n) & 1) == 0) sink_.put(significance_at(n), level > 0);
        if (level == 0) continue;
        sink_.put(greater1_context(syntax_.increments[n]), level > 1);
        if (level == 1) continue;
        sink_.put(parity_context(syntax_.increments[n]), (level & 1) != 0);
        sink_.put(greater3_context(syntax_.increments[n]), level > 3);
      }
    }
  }

  // The same bins without a branch on the levels.
  void count_flags(BinCounter& counter, int first_place, int last_place, PlaceMask inferred) const {
    const RateTable& rates = counter.rates();
    Rate rate = 0;
    for (int n = first_place; n >= last_place; --n) {
      const int level = syntax_.first_pass[n];
      rate += rates.of(significance_at(n), level > 0) + rates.of_level_flags(syntax_.increments[n], level);
    }
    if ((inferred >> last_place) != 0) rate -= rates.of(significance_at(highest_bit(inferred)), true);
    counter.add(rate);
  }

  void write_remainders(const Influence& own, int bypassed) {
    PlaceBytes sums;
    kernels_.sum_templates(sums, &Influence::whole, own, setting_.neighbours, levels_.shape);
    for (PlaceMask rest = syntax_.above_three >> bypassed << bypassed; rest != 0;) {
      const int n = highest_bit(rest);
      rest ^= 1U << n;
      put_rice(sink_, (syntax_.magnitudes[n] - kFirstRemainderLevel) >> 1,
               rice_parameter(sums[n], kFirstRemainderLevel));
    }
    for (int n = bypassed - 1; n >= 0; --n) {
      const int rice = rice_parameter(sums[n], 0);
      const int zero = zero_position(syntax_.states.at(n), rice);
      const int level = syntax_.magnitudes[n];
      put_rice(sink_, level == 0 ? zero : level - static_cast<int>(level <= zero), rice);
    }
  }

  void write_signs() {
    const PlaceMask nonzero = syntax_.nonzero;
    const int hidden =
        static_cast<int>(coding_.sign_hiding && hides_sign(std::countr_zero(nonzero), highest_bit(nonzero)));
    uint32_t signs = 0;
    if constexpr (std::is_same_v<Sink, CabacEncoder>) {
      int count = 0;
      for (PlaceMask rest = nonzero; rest != 0; rest &= rest - 1) {
        signs |= ((syntax_.negative >> std::countr_zero(rest)) & 1) << count++;
      }
    }
    sink_.put_bypass(signs >> hidden, syntax_.nonzero_count - hidden);
  }

  Sink& sink_;
  const LevelKernels& kernels_;
  const ScannedLevels& levels_;
  const LevelCoding& coding_;
  SubblockSetting setting_;
  int budget_;
  SubblockSyntax syntax_;
  InfluenceGrid grid_;
};

}  // namespace

template <class Sink>
void write_levels(Sink& sink, const LevelKernels& kernels, const ScannedLevels& levels, const LevelCoding& coding) {
  LevelWriter<Sink>(sink, kernels, levels, coding).write();
}

template void write_levels(CabacEncoder&, const LevelKernels&, const ScannedLevels&, const LevelCoding&);
template void write_levels(ContextTrainer&, const LevelKernels&, const ScannedLevels&, const LevelCoding&);
template void write_levels(BinCounter&, const LevelKernels&, const ScannedLevels&, const LevelCoding&);

}  // namespace quintet
