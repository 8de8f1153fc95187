// The figures that go with a coded picture's packet.
#pragma once

#include <array>
#include <cstdint>

#include "coding/coded_picture.h"
#include "dsp/cpu_level.h"

namespace quintet {

float mean_qp_of(const CodedPicture& coded);

// Over the picture that the caller gave, without what was added to it.
std::array<uint64_t, kMaxComponents> squared_error_of(const Frame& reconstruction, const Frame& source,
                                                      const FrameFormat& given, CpuLevel cpu);

}  // namespace quintet
