// The two things that the program does. Both throw on failure.
#pragma once

#include "request.h"

namespace quintet::cli {

void encode(const Request& request);
void decode(const Request& request);

}  // namespace quintet::cli
