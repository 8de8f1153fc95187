// Changes to a stream that leave most of it readable.
#pragma once

#include "fuzz/dice.h"
#include "fuzz/units.h"

namespace quintet::testing {

// Changes a field, a NAL unit header or the order of the units, or mixes in those of another stream.
void mutate_units(NalUnits& units, StreamFormat format, Dice& dice);

}  // namespace quintet::testing
