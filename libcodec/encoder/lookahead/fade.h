// Changes of brightness and contrast that cover the whole picture.
#pragma once

#include <array>

#include "encoder/lookahead/motion_analysis.h"

namespace quintet {

// The samples of one component, on the scale of 8 bits.
struct Tone {
  float mean = 0;
  float deviation = 0;
};
using Tones = std::array<Tone, kMaxComponents>;

// Takes a sample to gain * sample + offset, on the scale of 8 bits.
struct Fade {
  float gain = 1;
  float offset = 0;
};

Tones measure_tones(const Frame& picture);

// About how far a typical sample moves between two tones.
float distance_between(const Tone& a, const Tone& b);

// Stays within what a weight table can hold.
Fade fade_between(const Tone& from, const Tone& to);

// A copy with filled margins, of as many components as there are fades and the frame has.
Frame faded(const Frame& frame, std::span<const Fade> fades, FramePool& pool);

// Motion changes the tones too. This tells the two apart, by whether the faded reference is clearly the better match at
// the smallest scale. The search for both starts from `motion`.
bool fade_explains_change(const Pyramid& picture, const Pyramid& reference, Fade luma, const CoarseMotion& motion,
                          CpuLevel cpu);

}  // namespace quintet
