// The search for the levels of one sub-block under dependent quantisation: one path for each of the four states.
#pragma once

#include <array>
#include <cstdint>

#include "dsp/levels.h"

namespace quintet {

// Costs are in 1/32 bit, errors included, and relative to leaving all levels zero.
inline constexpr int kLog2TrellisBit = 5;
inline constexpr int32_t kUnreachable = 1 << 29;

// Paths are kept in this order of states, in which the two quantisers alternate. The order is its own inverse.
inline constexpr std::array<int, 4> kStateOfPath{0, 2, 1, 3};

// The rates on one diagonal of the block.
struct TrellisRates {
  static constexpr int kDiagonals = 11;  // Contexts are the same on all later ones.
  static constexpr int kExcesses = 5;

  // sig_coeff_flag, by 4 * path + LevelContextTerms::significance_by_sum.
  PlaceBytes zero;
  PlaceBytes nonzero;
  // The level flags, by kExcesses * (AbsLevelPass1 / 2) + the excess of the template.
  PlaceBytes even;
  PlaceBytes odd;
};

// What stays the same throughout a block. Steps are those of TransCoeffLevel.
struct TrellisBlock {
  static constexpr float kMaxSteps = 32760;
  static constexpr float kMaxWeight = 1 << 13;
  static constexpr float kMaxGain = 1 << 16;  // Of one coefficient. Keeps the sums in range, and changes no choice.

  const SubblockShape* shape;
  const LevelContextTerms* terms;
  const TrellisRates* rates;          // By diagonal.
  const uint16_t* last_column_rates;  // Of the last position.
  const uint16_t* last_row_rates;
  const uint8_t* last_level_rates;  // The level flags there, by AbsLevelPass1.
  float steps_per_unit;             // Turns a coefficient into steps.
  float weight;                     // The cost of an error of one step.
  float zero_limit;                 // Below so many steps, at most 2, zero takes the place of level 2 as a candidate.
};

// The sign and roughly the remainder of each level. Larger ones count as the last.
inline constexpr PlaceBytes kBypassCosts{{0, 32, 32, 32, 72, 72, 100, 100, 124, 124, 144, 144, 160, 160, 174, 174}};

// How a path crosses a sub-block. Each place has an even and an odd candidate, so parities say it all.
struct PathRecord {
  static constexpr int kOriginShift = 16;
  static constexpr int kStartShift = 24;
  static constexpr uint32_t kSkipped = 1 << 20;

  uint32_t bits;

  static constexpr PathRecord from(int path) { return {static_cast<uint32_t>(path) << kOriginShift}; }
  static constexpr PathRecord starting_at(int place) { return {static_cast<uint32_t>(place + 1) << kStartShift}; }

  PlaceMask odd_levels() const { return bits & 0xFFFF; }
  int origin() const { return static_cast<int>(bits >> kOriginShift) & 3; }  // The path it continues, unless it starts.
  bool skipped() const { return (bits & kSkipped) != 0; }                    // All levels are zero.
  bool starts() const { return (bits >> kStartShift) != 0; }                 // The block's last level is here.
  PlaceMask places() const { return starts() ? (1U << (bits >> kStartShift)) - 1 : 0xFFFF; }

  friend bool operator==(PathRecord, PathRecord) = default;
};

struct alignas(16) PathCosts : std::array<int32_t, 4> {};
struct alignas(16) PathRecords : std::array<PathRecord, 4> {};

struct TrellisSubblock {
  PlaceBytes outer_templates;  // The packed sums over its neighbours, taken to be the same for all paths.
  const SubblockValues* coefficients;
  Point origin;
  int first_place;   // The highest that is visited.
  PlaceMask starts;  // Where a path may start.
};

struct TrellisKernels {
  // Extends the paths over a sub-block.
  void (*advance)(PathCosts& costs, PathRecords& records, const TrellisSubblock& subblock, const TrellisBlock& block);
  // The TransCoeffLevel values along a record that is not skipped. Tells which are not zero.
  PlaceMask (*trace)(SubblockValues& levels, const SubblockValues& coefficients, PathRecord record,
                     const TrellisBlock& block);

  static TrellisKernels for_level(CpuLevel level);
};

void install_vector_kernels(TrellisKernels& kernels, CpuLevel level);

}  // namespace quintet
