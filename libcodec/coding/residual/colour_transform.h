// The adaptive colour transform (clause 8.7.4.6): reversible YCgCo on the three residuals of a transform unit.
#pragma once

#include <array>
#include <cstdint>

#include "base/geometry.h"

namespace quintet {

// By component. The transform works in place; a block without levels must hold zeros.
using ColourResiduals = std::array<int16_t*, kMaxComponents>;

void inverse_colour_transform(const ColourResiduals& residuals, int count, int bit_depth);

}  // namespace quintet
