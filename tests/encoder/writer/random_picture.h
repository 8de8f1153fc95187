// Pictures of random but legal syntax, which use every tool that the writer knows.
#pragma once

#include <memory>

#include "coding/coded_picture.h"
#include "support/random.h"

namespace quintet::testing {

// One slice with random parameters, and CTUs without units.
std::unique_ptr<CodedPicture> empty_random_picture(uint64_t seed);

// The same with its CTUs filled. Levels come from the quantiser.
std::unique_ptr<CodedPicture> random_picture(uint64_t seed);

}  // namespace quintet::testing
