// What the levels of a coding unit mean for the syntax that depends on them.
#pragma once

#include <span>

#include "coding/slice.h"
#include "entropy/residual_rules.h"

namespace quintet {

// The transform units of a coding unit, as transform_layout gives them, and the buffer their level boxes refer to.
struct UnitResidual {
  std::span<const TransformUnit> units;
  const int16_t* levels = nullptr;
};

// What residual_coding would note. Only as much of it as lfnst_idx and mts_idx of this unit depend on is found out.
ResidualExtent extent_of(const Slice& slice, const CodingUnit& cu, const UnitResidual& residual);

// Whether the unit's lfnst_idx and mts_idx are zero or can be sent with these levels.
bool can_signal_transforms(const Slice& slice, const CodingUnit& cu, const UnitResidual& residual);

// Whether the unit sends the QP delta of its group, if no earlier one has.
bool carries_qp_delta(const CodingUnit& cu, std::span<const TransformUnit> units);

}  // namespace quintet
