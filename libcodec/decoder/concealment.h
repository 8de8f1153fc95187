// Stands in for slice data that is missing or damaged.
#pragma once

#include "coding/coded_picture.h"

namespace quintet {

// Replaces whatever a CTU holds by large units without residual, which all later stages treat like parsed ones: they
// inherit the motion around them, or in an intra slice continue the samples around them. The CTU must have a slice.
void conceal_ctu(CodedPicture& picture, Ctu& ctu);

// Makes all that a picture has not yet published grey and motionless, where it cannot be decoded at all.
void blank_picture(const DecodedPicture& picture);

}  // namespace quintet
