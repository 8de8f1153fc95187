// Kernels for choosing and coding the levels of transform blocks.
#pragma once

#include "dsp/cpu_level.h"

namespace quintet {

struct LevelKernels {
  static LevelKernels for_level(CpuLevel level);
};

}  // namespace quintet
