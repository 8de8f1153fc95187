// The fixed luma filters of the adaptive loop filter (clause 7.4.3.18).
#pragma once

#include <array>
#include <cstdint>

namespace quintet {

// AlfFixFiltCoeff
extern const std::array<std::array<int8_t, 12>, 64> kAlfFixedCoefficients;

// AlfClassToFiltMap: by fixed filter set and class.
extern const std::array<std::array<uint8_t, 25>, 16> kAlfFixedFilterOfClass;

}  // namespace quintet
