// How far down a unit reads its reference pictures, so that jobs can wait for just those rows.
#pragma once

#include <array>

#include "coding/coding_unit.h"
#include "coding/slice.h"

namespace quintet {

// By list and reference index: the number of luma rows, from the top, that must be complete. 0 for an unused reference.
using ReferenceRows = std::array<std::array<int, kMaxActiveReferences>, 2>;

// Raises `rows` to what predicting the unit needs. Units that are not inter need nothing.
void add_reference_rows(ReferenceRows& rows, const Slice& slice, const CodingUnit& cu);

}  // namespace quintet
