// The ways to choose the levels of a block. Each fills empty levels, and the coefficients of those it codes.
#pragma once

#include <array>

#include "dsp/trellis.h"
#include "encoder/quantisation/block_scale.h"
#include "encoder/quantisation/level_rates.h"
#include "encoder/writer/scanned_levels.h"

namespace quintet {

using ScannedCoefficients = std::array<SubblockValues, kMaxSubblocks>;

struct LevelSearch {
  const LevelKernels& kernels;
  const RateTable& rates;
  LevelRates& level_rates;
  const TransformBlock& block;
  BlockScale scale;
  SubblockReader reader;
  // Coefficients below the threshold are not worth a level on their own. This is where the last of the others lies.
  int threshold;
  int last_subblock;
  int last_place;

  ScannedCoefficients& coefficients;
  ScannedLevels& levels;

  bool chroma() const { return block.component != kLuma; }

  // Tells which coefficients reach the threshold.
  PlaceMask read(int subblock) const {
    return reader.read(coefficients[subblock], levels.area.subblock_origin(subblock), threshold);
  }
};

void choose_by_dead_zone(const LevelSearch& search, float rounding);
void choose_by_rate_and_distortion(const LevelSearch& search);
void choose_by_trellis(const LevelSearch& search, const TrellisKernels& kernels);

// Changes a level wherever the parity of a sub-block would tell the wrong sign.
void hide_signs(const LevelSearch& search);

// For residual_ts_coding. Under BDPCM the levels are differences, so these return the gain, as LevelKernels::gain does.
uint32_t choose_skip_levels_by_dead_zone(const LevelSearch& search, float rounding);
uint32_t choose_skip_levels_by_rate_and_distortion(const LevelSearch& search);

}  // namespace quintet
