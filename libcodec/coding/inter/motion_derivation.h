// From the syntax of a coding unit to its motion.
#pragma once

#include "coding/inter/motion_context.h"

namespace quintet {

// Completes cu.inter of an inter or block copy unit from cu.syntax. With Amvp, cu.inter must hold the reference indices
// (-1 for an unused list; a symmetric unit needs none), the weight index and the model; a symmetric unit's second
// difference is not read. Returns false if a block vector was illegal, and has been corrected.
bool derive_motion(const MotionContext& context, CodingUnit& cu);

}  // namespace quintet
