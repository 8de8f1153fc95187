// A QP for each sub-block from its activity (WO2011/152518): errors show in flat areas and hide in busy ones.
#pragma once

#include "base/frame.h"
#include "dsp/cpu_level.h"

namespace quintet {

// One plus the variance of each 8x8 luma block, on the scale of 8-bit samples.
Grid<float, 3> measure_activity(const Frame& picture, CpuLevel cpu);

// Between -6 and 6: 6 log2 of the normalised activity of MPEG-2 Test Model 5.
float activity_qp_offset(float activity, float average_activity);

// Adds to each cell the offset of its quantisation group, whose side is `group_size`. The offsets have a mean of zero,
// so that they only move bits within the picture.
void add_activity_offsets(Grid<float, 3>& offsets, const Grid<float, 3>& activity, int group_size, float strength);

}  // namespace quintet
