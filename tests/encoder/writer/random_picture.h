// Pictures of random but legal syntax, which use every tool that the writer knows.
#pragma once

#include <memory>

#include "coding/coded_picture.h"
#include "support/random.h"

namespace quintet::testing {

// One slice with random parameters, and CTUs without units.
std::unique_ptr<CodedPicture> empty_random_picture(uint64_t seed);

// Fills the CTUs of any picture that write_slice_data() can write, and that has no palettes, colour transform or chroma
// QP offset lists.
void fill_randomly(CodedPicture& picture, uint64_t seed);

// An empty random picture with its CTUs filled. Levels come from the quantiser.
std::unique_ptr<CodedPicture> random_picture(uint64_t seed);

}  // namespace quintet::testing
