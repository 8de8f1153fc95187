// Contexts and codes of the two residual syntaxes (clauses 9.3.3 and 9.3.4.2). Functions named *_context give an index
// into Contexts.
#pragma once

#include <algorithm>
#include <cstdint>

#include "base/geometry.h"
#include "entropy/context_offsets.h"
#include "entropy/scan.h"

namespace quintet {

// Bin k of a last_sig_coeff prefix uses context first + (k >> shift).
struct LastPrefixContexts {
  int first;
  int shift;

  constexpr int of_bin(int bin) const { return first + (bin >> shift); }
};

// `element` is ctx::kLastSigCoeffXPrefix or YPrefix. The side is that of the block, not of the coded area.
constexpr LastPrefixContexts last_prefix_contexts(int element, bool chroma, int log2_side) {
  if (chroma) return {element + 20, clip3(0, 2, log2_side - 2)};
  const int steps = std::max(log2_side - 2, 0);
  return {element + 3 * steps + (steps > 2 ? 2 * steps - 5 : 0), (log2_side + 1) >> 2};
}

constexpr int max_last_prefix(int log2_coded_side) {
  return std::max(2 * log2_coded_side - 1, 0);
}
constexpr int last_suffix_bits(int prefix) {
  return prefix > 3 ? (prefix >> 1) - 1 : 0;
}
// The smallest coordinate with that prefix, and the prefix of a coordinate.
constexpr int last_prefix_start(int prefix) {
  return prefix > 3 ? (2 + (prefix & 1)) << last_suffix_bits(prefix) : prefix;
}
constexpr int last_prefix_of(int coordinate) {
  const int log2 = floor_log2(coordinate);
  return coordinate > 3 ? 2 * log2 + ((coordinate >> (log2 - 1)) & 1) : coordinate;
}

// A position gets context-coded bins only while at least so many are left of the block's budget.
inline constexpr int kMinContextBins = 4;

// QState after a level of the given parity, under dependent quantisation. Two bits for each state and parity.
// With transitions of 0 the state stays 0, as it does without dependent quantisation.
inline constexpr uint32_t kQuantiserTransitions = 0b01'11'11'01'00'10'10'00;
constexpr int next_quantiser_state(int state, int level, uint32_t transitions = kQuantiserTransitions) {
  return static_cast<int>(transitions >> (4 * state + 2 * (level & 1))) & 3;
}

constexpr int subblock_flag_context(bool chroma, bool right_or_below_coded) {
  return ctx::kSbCodedFlag + (chroma ? 2 : 0) + (right_or_below_coded ? 1 : 0);
}

// The template of (x, y) is (x+1, y), (x+2, y), (x, y+1), (x, y+2) and (x+1, y+1). `diagonal` is x + y.

// AbsLevelPass1: what the context-coded bins say of an absolute level.
constexpr int first_pass_level(int level) {
  return std::min(level, 4 + (level & 1));
}

// `sum` is that of first_pass_level over the template.
constexpr int significance_context(bool chroma, int diagonal, int sum, int state) {
  const int by_sum = std::min((sum + 1) >> 1, 3);
  const int set = std::max(state - 1, 0);
  if (chroma) return ctx::kSigCoeffFlag + 36 + 8 * set + (diagonal < 2 ? 4 : 0) + by_sum;
  return ctx::kSigCoeffFlag + 12 * set + (diagonal < 2 ? 4 : 0) + (diagonal < 5 ? 4 : 0) + by_sum;
}

// The ctxInc that the three level flags share. `excess` is that sum less the number of non-zero levels in it.
constexpr int level_increment(bool chroma, int diagonal, int excess) {
  const int by_excess = std::min(excess, 4);
  if (chroma) return 22 + (diagonal == 0 ? 5 : 0) + by_excess;
  return 1 + (diagonal == 0 ? 5 : 0) + (diagonal < 3 ? 5 : 0) + (diagonal < 10 ? 5 : 0) + by_excess;
}
constexpr int last_level_increment(bool chroma) {
  return chroma ? 21 : 0;
}
constexpr int greater1_context(int increment) {
  return ctx::kAbsLevelGtxFlag + increment;
}
constexpr int parity_context(int increment) {
  return ctx::kParLevelFlag + increment;
}
constexpr int greater3_context(int increment) {
  return ctx::kAbsLevelGtxFlag + 32 + increment;
}

// cRiceParam. `sum` is that of the whole absolute levels; the base is 4 for abs_remainder and 0 for dec_abs_level.
constexpr int rice_parameter(int sum, int base_level) {
  const int excess = sum - 5 * base_level;
  return static_cast<int>(excess >= 7) + static_cast<int>(excess >= 14) + static_cast<int>(excess >= 28);
}

// ZeroPos: the dec_abs_level that stands for zero.
constexpr int zero_position(int state, int rice) {
  return (state < 2 ? 1 : 2) << rice;
}

// A Rice code turns into a limited Exp-Golomb code after so many ones. That has at most kMaxEscapePrefix more, and
// then a suffix of kEscapeSuffixBits.
inline constexpr int kRicePrefixLimit = 6;
inline constexpr int kMaxEscapePrefix = 11;
inline constexpr int kEscapeSuffixBits = 15;

// Whether sign data hiding applies to a sub-block, given the places in its scan of the outermost non-zero levels.
constexpr bool hides_sign(int lowest_place, int highest_place) {
  return highest_place - lowest_place > 3;
}

// residual_ts_coding looks at the left and upper neighbour. `neighbours` counts those that are coded or non-zero.
namespace ts {

inline constexpr int kRiceParameter = 1;
inline constexpr int kParityContext = ctx::kParLevelFlag + 32;

constexpr int subblock_flag_context(int neighbours) {
  return ctx::kSbCodedFlag + 4 + neighbours;
}
constexpr int significance_context(int neighbours) {
  return ctx::kSigCoeffFlag + 60 + neighbours;
}
// `sign_sum` adds the neighbours' signs as -1, 0 or 1.
constexpr int sign_context(bool bdpcm, int sign_sum) {
  return ctx::kCoeffSignFlag + (bdpcm ? 3 : 0) + (sign_sum > 0 ? 1 : 0) + (sign_sum < 0 ? 2 : 0);
}
constexpr int greater1_context(bool bdpcm, int neighbours) {
  return ctx::kAbsLevelGtxFlag + 64 + (bdpcm ? 3 : neighbours);
}
// abs_level_gtx_flag[j], j = 1..4.
constexpr int greater_context(int j) {
  return ctx::kAbsLevelGtxFlag + 67 + j;
}

// The larger of the neighbours' absolute levels, `predicted`, is sent as 1.
constexpr int level_of_code(int code, int predicted) {
  if (code == 1 && predicted > 0) return predicted;
  return code > 1 && code <= predicted ? code - 1 : code;
}
constexpr int code_of_level(int level, int predicted) {
  if (level == 0 || level > predicted) return level;
  return level == predicted ? 1 : level + 1;
}

}  // namespace ts

// What the blocks that residual_coding sends for a coding unit mean for its lfnst_idx and mts_idx.
struct ResidualExtent {
  bool lfnst_dc_only = true;   // LfnstDcOnly
  bool lfnst_zero_out = true;  // LfnstZeroOutSigCoeffFlag
  bool mts_dc_only = true;     // MtsDcOnly
  bool mts_zero_out = true;    // MtsZeroOutSigCoeffFlag

  // Once for each block, with the places in the scan of its last level.
  void note_last_level(const CodedArea& area, bool luma, bool transform_skip, int subblock, int place) {
    const bool big = area.log2_width >= 2 && area.log2_height >= 2;
    const bool small_square = big && area.log2_width == area.log2_height && area.log2_width <= 3;
    if (big && subblock == 0 && place > 0 && !transform_skip) lfnst_dc_only = false;
    if ((big && subblock > 0) || (small_square && place > 7)) lfnst_zero_out = false;
    if (luma && (subblock > 0 || place > 0)) mts_dc_only = false;
  }

  // For each luma sub-block that is coded, with its column and row among the sub-blocks.
  void note_luma_subblock(ScanPoint cell) {
    if (cell.x > 3 || cell.y > 3) mts_zero_out = false;
  }
};

}  // namespace quintet
