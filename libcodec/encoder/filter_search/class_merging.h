// Designs the luma filters of an APS, letting classes share one where that saves more bits than it loses.
#pragma once

#include <array>
#include <cstdint>

#include "base/fixed_vector.h"
#include "encoder/filter_search/alf_statistics.h"

namespace quintet {

struct LumaFilters {
  FixedVector<Coefficients<kAlfLumaInputs>, kAlfClasses> filters{};
  std::array<uint8_t, kAlfClasses> filter_of_class{};

  // Of its part of an APS.
  int bits() const;
};

LumaFilters design_luma_filters(const ClassCorrelations& classes);

}  // namespace quintet
