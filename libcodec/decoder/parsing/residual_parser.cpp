#include "decoder/parsing/residual_parser.h"

#include <algorithm>
#include <cstring>

namespace quintet {
namespace {

using Level = ResidualScratch::Level;
constexpr int kStride = ResidualScratch::kStride;

// Most levels are zero, so each one that is not adds itself to the five templates that hold it, and a position finds
// its contexts with one load. A template has the sum of first-pass levels in bits 0..4, their number in bits 5..7,
// and above them the sum of whole levels, each capped where the Rice parameter has long stopped rising.
constexpr int kOneLevel = 1 << 5;
constexpr int kWholeSumShift = 8;
constexpr int kLevelCap = 51;

[[gnu::always_inline]] inline void add_to_templates(uint16_t* cell, int amount) {
  for (const int distance : {1, 2, kStride, kStride + 1, 2 * kStride}) cell[-distance] += amount;
}

// The context rules are sums of independent terms, which are tabulated here.
struct ContextTerms {
  std::array<uint16_t, 2 * kMaxCodedSide> significance_by_diagonal{};
  std::array<uint8_t, 2 * kMaxCodedSide> level_by_diagonal{};
  std::array<uint8_t, 4> significance_by_state{};
  std::array<uint8_t, kOneLevel> significance_by_sum{};
  std::array<uint8_t, 1 << kWholeSumShift> level_by_template{};

  explicit constexpr ContextTerms(bool chroma) {
    for (int diagonal = 0; diagonal < 2 * kMaxCodedSide; ++diagonal) {
      significance_by_diagonal[diagonal] = significance_context(chroma, diagonal, 0, 0);
      level_by_diagonal[diagonal] = level_increment(chroma, diagonal, 0);
    }
    for (int state = 0; state < 4; ++state) {
      significance_by_state[state] = significance_context(chroma, 0, 0, state) - significance_by_diagonal[0];
    }
    for (int sum = 0; sum < kOneLevel; ++sum) {
      significance_by_sum[sum] = significance_context(chroma, 0, sum, 0) - significance_by_diagonal[0];
      for (int count = 0; count <= std::min(sum, 5); ++count) {
        level_by_template[count * kOneLevel + sum] = level_increment(chroma, 0, sum - count) - level_by_diagonal[0];
      }
    }
  }
};

constexpr std::array<ContextTerms, 2> kContextTerms = {ContextTerms(false), ContextTerms(true)};

// Lives in registers: every member function is inlined into parse_residual.
class LevelParser {
 public:
  LevelParser(ElementReader& reader, const ResidualBlock& block, ResidualScratch& scratch)
      : cabac_(reader.cabac),
        contexts_(reader.contexts.data()),
        block_(block),
        area_(block.size, block.mts_zero_out),
        terms_(kContextTerms[block.chroma ? 1 : 0]),
        scan_(area_.level_scan().points.data()),
        templates_(&scratch.templates[ResidualScratch::kMargin * (kStride + 1)]),
        end_(scratch.levels.data()),
        budget_(area_.context_bin_budget()),
        transitions_(block.dependent_quantisation ? kQuantiserTransitions : 0) {}

  const CabacDecoder& cabac() const { return cabac_; }
  const Level* end() const { return end_; }

  // Returns the size that holds all coded sub-blocks.
  Size parse(ResidualExtent& extent) {
    const Point last = last_position();
    const int last_subblock = area_.subblock_of(last);
    const int last_place = area_.place_in_subblock(last);
    extent.note_last_level(area_, !block_.chroma, block_.transform_skip, last_subblock, last_place);

    const DiagonalScan& subblocks = area_.subblock_scan();
    std::array<uint16_t, 9> coded_rows{};  // A bit for each sub-block.
    ScanPoint furthest;
    for (int i = last_subblock; i >= 0; --i) {
      const ScanPoint cell = subblocks.points[i];
      const bool flag_sent = i > 0 && i < last_subblock;
      if (flag_sent) {
        const bool neighbour = ((coded_rows[cell.y] >> 1 | coded_rows[cell.y + 1]) >> cell.x & 1) != 0;
        if (bin(subblock_flag_context(block_.chroma, neighbour)) == 0) continue;
      }
      coded_rows[cell.y] |= 1 << cell.x;
      furthest = {std::max(furthest.x, cell.x), std::max(furthest.y, cell.y)};
      const Point origin{cell.x << area_.log2_subblock_width, cell.y << area_.log2_subblock_height};
      parse_subblock(origin, i == last_subblock ? last_place : area_.subblock_levels() - 1, i == last_subblock,
                     flag_sent);
    }
    if (!block_.chroma) extent.note_luma_subblock(furthest);
    return {std::min(area_.width(), round_up((furthest.x + 1) << area_.log2_subblock_width, 4)),
            std::min(area_.height(), round_up((furthest.y + 1) << area_.log2_subblock_height, 4))};
  }

 private:
  [[gnu::always_inline]] int bin(int context) { return static_cast<int>(cabac_.bin(contexts_[context])); }

  int last_prefix(int element, int side, int log2_coded_side) {
    const LastPrefixContexts contexts = last_prefix_contexts(element, block_.chroma, floor_log2(side));
    const int max = max_last_prefix(log2_coded_side);
    int prefix = 0;
    while (prefix < max && bin(contexts.of_bin(prefix)) != 0) ++prefix;
    return prefix;
  }

  int last_coordinate(int prefix) {
    if (last_suffix_bits(prefix) == 0) return prefix;
    return last_prefix_start(prefix) + static_cast<int>(cabac_.bypass_bins(last_suffix_bits(prefix)));
  }

  Point last_position() {
    const int x_prefix = last_prefix(ctx::kLastSigCoeffXPrefix, block_.size.width, area_.log2_width);
    const int y_prefix = last_prefix(ctx::kLastSigCoeffYPrefix, block_.size.height, area_.log2_height);
    const int x = last_coordinate(x_prefix);
    return {x, last_coordinate(y_prefix)};
  }

  void step_state(int level) { state_ = next_quantiser_state(state_, level, transitions_); }

  void append(int cell, int level, int place) {
    *end_++ = {level, static_cast<uint16_t>(cell), static_cast<uint8_t>(state_ >> 1), static_cast<uint8_t>(place)};
  }

  void parse_subblock(Point origin, int place, bool holds_last, bool flag_sent) {
    Level* const first = end_;
    place = parse_flags(origin, place, holds_last, flag_sent);
    if (any_remainder_) parse_remainders(first);
    for (; place >= 0; --place) parse_whole_level(origin, place);
    if (end_ != first) parse_signs(first);
  }

  // The first pass. Returns the place at which the budget ran out, or -1.
  int parse_flags(Point origin, int place, bool holds_last, bool flag_sent) {
    const int first_cell = origin.y * kStride + origin.x;
    const int first_diagonal = origin.x + origin.y;
    const Level* const end_if_empty = flag_sent ? end_ : nullptr;
    any_remainder_ = false;
    for (; place >= 0 && budget_ >= kMinContextBins; --place) {
      const ScanPoint point = scan_[place];
      const int cell = first_cell + point.y * kStride + point.x;
      const int diagonal = first_diagonal + point.x + point.y;
      const int near = templates_[cell];
      if (holds_last) {
        holds_last = false;
        parse_level_flags(cell, place, last_level_increment(block_.chroma));
        continue;
      }
      if (place > 0 || end_ != end_if_empty) [[likely]] {
        --budget_;
        if (bin(terms_.significance_by_diagonal[diagonal] + terms_.significance_by_state[state_] +
                terms_.significance_by_sum[near % kOneLevel]) == 0) {
          step_state(0);
          continue;
        }
      }
      parse_level_flags(cell, place, terms_.level_by_diagonal[diagonal] + terms_.level_by_template[near & 0xFF]);
    }
    return place;
  }

  [[gnu::always_inline]] void parse_level_flags(int cell, int place, int increment) {
    int level = 1;
    --budget_;
    if (bin(greater1_context(increment)) != 0) {
      level = 2 + bin(parity_context(increment));
      level += 2 * bin(greater3_context(increment));
      budget_ -= 2;
      any_remainder_ |= level >= 4;
    }
    add_to_templates(templates_ + cell, level + kOneLevel + (level << kWholeSumShift));
    append(cell, level, place);
    step_state(level);
  }

  void parse_remainders(Level* first) {
    for (Level* level = first; level != end_; ++level) {
      if (level->value < 4) continue;
      uint16_t* const cell = templates_ + level->cell;
      const int remainder = 2 * cabac_.rice_code(rice_parameter(*cell >> kWholeSumShift, 4));
      level->value += remainder;
      add_to_templates(cell, std::min(remainder, kLevelCap - 5) << kWholeSumShift);
    }
  }

  // dec_abs_level.
  void parse_whole_level(Point origin, int place) {
    const int cell = (origin.y + scan_[place].y) * kStride + origin.x + scan_[place].x;
    const int rice = rice_parameter(templates_[cell] >> kWholeSumShift, 0);
    const int code = cabac_.rice_code(rice);
    const int zero = zero_position(state_, rice);
    const int level = code == zero ? 0 : code + (code < zero ? 1 : 0);
    if (level != 0) {
      add_to_templates(templates_ + cell, std::min(level, kLevelCap) << kWholeSumShift);
      append(cell, level, place);
    }
    step_state(level);
  }

  // Turns the sub-block's absolute levels into TransCoeffLevel.
  void parse_signs(Level* first) {
    const auto count = static_cast<int>(end_ - first);
    const bool hidden = block_.sign_hiding && hides_sign(end_[-1].place, first->place);
    uint32_t signs = cabac_.bypass_bins(count - (hidden ? 1 : 0));
    if (hidden) {
      signs <<= 1;
      for (const Level* level = first; level != end_; ++level) signs ^= level->value & 1;
    }
    signs <<= 32 - count;
    const int doubling = block_.dependent_quantisation ? 1 : 0;
    for (Level* level = first; level != end_; ++level, signs <<= 1) {
      const int negative = static_cast<int32_t>(signs) >> 31;
      level->value = (((level->value << doubling) - level->odd_state) ^ negative) - negative;
    }
  }

  CabacDecoder cabac_;
  Context* contexts_;
  const ResidualBlock& block_;
  CodedArea area_;
  const ContextTerms& terms_;
  const ScanPoint* scan_;
  uint16_t* templates_;
  Level* end_;
  int budget_;
  uint32_t transitions_;
  int state_ = 0;
  bool any_remainder_ = false;
};

void clear_templates(ResidualScratch& scratch, Size used) {
  uint16_t* row = &scratch.templates[ResidualScratch::kMargin * (kStride + 1)];
  for (int y = 0; y < used.height; ++y, row += kStride) {
    std::memset(row, 0, 8 * sizeof(*row));
    if (used.width > 8) std::memset(row + 8, 0, (kMaxCodedSide - 8) * sizeof(*row));
  }
}

}  // namespace

[[gnu::flatten]] LevelBox parse_residual(ElementReader& reader, const ResidualBlock& block, ResidualScratch& scratch,
                                         ResidualExtent& extent, std::vector<int16_t>& levels) {
  LevelParser parser(reader, block, scratch);
  const Size used = parser.parse(extent);
  reader.cabac = parser.cabac();
  clear_templates(scratch, used);

  const LevelBox box = append_level_box(levels, used);
  int16_t* const target = &levels[box.offset];
  for (const Level* level = scratch.levels.data(); level != parser.end(); ++level) {
    const int y = level->cell / kStride;
    const int x = level->cell - y * kStride;
    target[y * used.width + x] = static_cast<int16_t>(level->value);
    trace("level", x, y, level->value);
  }
  return box;
}

LevelBox append_level_box(std::vector<int16_t>& levels, Size size) {
  const LevelBox box{static_cast<uint32_t>(levels.size()), static_cast<uint8_t>(size.width),
                     static_cast<uint8_t>(size.height)};
  levels.resize(levels.size() + size.area());
  return box;
}

}  // namespace quintet
