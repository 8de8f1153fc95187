// Kernels for choosing and coding the levels of transform blocks. Most work on one sub-block, in scan order.
#pragma once

#include <array>
#include <cstdint>

#include "base/plane.h"
#include "dsp/cpu_level.h"

namespace quintet {

// A place is a position in the scan of a sub-block. Those that a 2x2 sub-block lacks hold zeros.
inline constexpr int kPlaces = 16;

// One bit for each place.
using PlaceMask = uint32_t;

struct alignas(32) SubblockValues : std::array<int16_t, kPlaces> {};
struct alignas(16) PlaceBytes : std::array<uint8_t, kPlaces> {};

// In a table of sources: none, which gives zero.
inline constexpr uint8_t kNoSource = 0x80;

// A permutation of sixteen 16-bit values, as the source of each byte, by half of the result and half of the input.
using WordShuffle = std::array<std::array<PlaceBytes, 2>, 2>;

// The geometry of one shape of sub-block. Diagonals are x + y.
struct SubblockShape {
  PlaceBytes columns;
  PlaceBytes rows;
  PlaceBytes diagonals;

  // The five cells of each place's template, as places of this sub-block and of its neighbours.
  std::array<PlaceBytes, 5> inner_sources;
  std::array<PlaceBytes, 3> right_sources;
  std::array<PlaceBytes, 3> below_sources;
  PlaceBytes corner_sources;

  // The places whose templates hold a place, as bytes of ones: in its own group of four places, and in the two before.
  std::array<std::array<uint32_t, 3>, kPlaces> reach;

  // Only for 4x4.
  WordShuffle to_scan;
  WordShuffle to_raster;
};

// The levels of a sub-block as the templates of other places see them. Sums of both kinds saturate.
struct Influence {
  PlaceBytes packed;  // See packed_influence.
  PlaceBytes whole;   // AbsLevel.
};

// The high nibble adds up AbsLevelPass1, and the low one its excess over 1. The low one cannot overflow before the
// byte saturates, and contexts do not tell sums that large apart.
constexpr uint8_t packed_influence(int first_pass_level) {
  return static_cast<uint8_t>(first_pass_level == 0 ? 0 : 17 * first_pass_level - 1);
}

struct SubblockNeighbours {
  const Influence* right;
  const Influence* below;
  const Influence* corner;
};

// The ctxInc of sig_coeff_flag and of the level flags, as sums of terms. The indices saturate.
struct LevelContextTerms {
  PlaceBytes significance_by_diagonal;
  PlaceBytes significance_by_sum;
  PlaceBytes significance_by_state;
  PlaceBytes increment_by_diagonal;
  PlaceBytes increment_by_excess;
};

// QState at all places at once. A step swaps the state's two bits and flips the upper one after an odd level, so each
// upper bit is the parity of every second level before it.
class StateSequence {
 public:
  StateSequence() = default;
  StateSequence(int first_state, PlaceMask odd_levels)
      : upper_bits_(odd_levels | (first_state & 2) << (kPlaces - 1) | (first_state & 1) << (kPlaces + 1)) {
    upper_bits_ ^= upper_bits_ >> 2;
    upper_bits_ ^= upper_bits_ >> 4;
    upper_bits_ ^= upper_bits_ >> 8;
    upper_bits_ ^= upper_bits_ >> 16;
  }

  PlaceMask upper_bits() const { return upper_bits_ >> 1; }
  PlaceMask lower_bits() const { return upper_bits_ >> 2; }
  int at(int place) const {
    return static_cast<int>(2 * ((upper_bits() >> place) & 1) + ((lower_bits() >> place) & 1));
  }
  int next_state() const { return static_cast<int>(2 * (upper_bits_ & 1) + (upper_bits() & 1)); }

  friend bool operator==(StateSequence, StateSequence) = default;

 private:
  uint32_t upper_bits_ = 0;
};

// Where a sub-block stands in its block.
struct SubblockSetting {
  const SubblockShape* shape;
  const LevelContextTerms* terms;
  SubblockNeighbours neighbours;
  int diagonal;  // Of its first place.
  bool dependent_quantisation;
  int state;
};

// All that residual_coding needs to know of a sub-block.
struct SubblockSyntax {
  SubblockValues magnitudes;  // AbsLevel
  PlaceBytes first_pass;      // AbsLevelPass1
  PlaceBytes significance;    // The ctxInc of sig_coeff_flag.
  PlaceBytes increments;      // The ctxInc of the level flags, as if no level were the last.
  PlaceMask nonzero;
  PlaceMask negative;
  PlaceMask above_three;
  int nonzero_count;
  int above_one_count;
  StateSequence states;
};

// Of a block's coefficients. Those that reach a threshold in magnitude are significant.
struct CoefficientSurvey {
  uint32_t energy = 0;  // The sum of squares, which fits for the transform of any residual.
  int last_rank = 0;    // The highest rank of a significant one; 0 if there is none.

  friend bool operator==(const CoefficientSurvey&, const CoefficientSurvey&) = default;
};

struct CoefficientCensus : CoefficientSurvey {
  static constexpr int kLog2One = 8;

  int count = 0;  // Of the significant ones, like the rest.
  uint32_t significant_energy = 0;
  int octaves = 0;  // The sum of log2(magnitude / threshold), linear between powers of two, in units of 2^-kLog2One.

  friend bool operator==(const CoefficientCensus&, const CoefficientCensus&) = default;
};

// Thresholds are in 1..32767. The value -32768 counts as -32767.
struct LevelKernels {
  // `count` is a power of two, and ranks are above zero.
  CoefficientSurvey (*survey)(const int16_t* coefficients, const int16_t* ranks, int count, int threshold);
  CoefficientCensus (*census)(const int16_t* coefficients, const int16_t* ranks, int count, int threshold);

  // Between a 4x4 block and scan order. Gathering tells which magnitudes reach the threshold.
  PlaceMask (*gather)(SubblockValues& values, View<const int16_t> block, const SubblockShape& shape, int threshold);
  void (*scatter)(View<int16_t> block, const SubblockValues& values, const SubblockShape& shape);

  // Magnitudes times `scale` plus `rounding`, rounded down, with their signs. Tells which are not zero.
  PlaceMask (*quantise)(SubblockValues& levels, const SubblockValues& coefficients, float scale, float rounding);
  // How much less squared error the levels leave than zeros would, modulo 2^32.
  uint32_t (*gain)(const SubblockValues& levels, const SubblockValues& coefficients, float step);

  // Levels are TransCoeffLevel.
  void (*influence)(Influence& influence, const SubblockValues& levels, bool dependent_quantisation);
  void (*sum_templates)(PlaceBytes& sums, PlaceBytes Influence::*kind, const Influence& own,
                        const SubblockNeighbours& neighbours, const SubblockShape& shape);
  void (*describe)(SubblockSyntax& syntax, Influence& influence, const SubblockValues& levels,
                   const SubblockSetting& setting);

  static LevelKernels for_level(CpuLevel level);
};

void install_vector_kernels(LevelKernels& kernels, CpuLevel level);

// The plain versions, which also serve blocks smaller than a vector.
CoefficientSurvey plain_survey(const int16_t* coefficients, const int16_t* ranks, int count, int threshold);
CoefficientCensus plain_census(const int16_t* coefficients, const int16_t* ranks, int count, int threshold);

}  // namespace quintet
