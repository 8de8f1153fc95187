// The starting values of the contexts (clause 9.3.2.2).
#pragma once

#include <array>
#include <cstdint>

#include "entropy/context_offsets.h"

namespace quintet {

struct ContextInit {
  std::array<uint8_t, 3> value;  // initValue, by initType.
  uint8_t shift_index;
};

extern const std::array<ContextInit, ctx::kCount> kContextInits;

}  // namespace quintet
