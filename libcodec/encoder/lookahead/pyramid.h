// A picture's luma at three scales, and the kernels that work on them.
#pragma once

#include <array>

#include "base/frame.h"
#include "dsp/analysis.h"
#include "dsp/distortion.h"
#include "dsp/interpolation.h"

namespace quintet {

template <class Pixel>
struct LookaheadKernels {
  explicit LookaheadKernels(CpuLevel level)
      : distortion(DistortionKernels<Pixel>::for_level(level)),
        analysis(AnalysisKernels<Pixel>::for_level(level)),
        interpolation(InterpolationKernels<Pixel>::for_level(level)) {}

  DistortionKernels<Pixel> distortion;
  AnalysisKernels<Pixel> analysis;
  InterpolationKernels<Pixel> interpolation;
};

inline constexpr int kPyramidLevels = 3;

// Level 0 is the source, with its chroma. Each further one has half the width and height. All have filled margins.
using Pyramid = std::array<Frame, kPyramidLevels>;
using PyramidPools = std::array<FramePool, kPyramidLevels>;

// Fills the margin of level 0, and makes the others.
void build_pyramid(Pyramid& pyramid, PyramidPools& pools, CpuLevel cpu);

}  // namespace quintet
