// The SAO, ALF and CC-ALF syntax of a CTU (clauses 7.3.11.2 and 7.3.11.3).
#pragma once

#include "coding/coded_picture.h"
#include "entropy/cabac_encoder.h"

namespace quintet {

void write_filter_choices(CabacEncoder& sink, const CodedPicture& picture, const Ctu& ctu);

}  // namespace quintet
