// What each 16x16 block of a picture takes from its references, and what is left to code.
#pragma once

#include <array>

#include "encoder/lookahead/motion_analysis.h"

namespace quintet {

struct BlockCost {
  // The mean magnitude of the transform coefficients that remain after the best prediction, for 8-bit samples.
  float residual = 0;
  // The share of the references' coding error that stays in the block, if it is coded at the step of the analysis. It
  // is 1 for a block that is skipped, and falls towards 0 as more of its coefficients are coded anew.
  float inherited = 0;
  std::array<bool, 2> uses{};  // The reference before, and the one after.
};

struct PictureCosts {
  Grid<BlockCost, 4> blocks;
  std::array<MotionMap, 2> motion;  // Empty where there is no reference.
  float qp = 0;                     // Of the analysis.
};

// Fills `blocks` from `motion` and `qp`. A missing reference is null.
void measure_blocks(PictureCosts& costs, const Frame& picture, const std::array<const Frame*, 2>& references,
                    CpuLevel cpu);

}  // namespace quintet
