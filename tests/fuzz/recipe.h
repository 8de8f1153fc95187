// An encode of a synthetic clip as one line of options, such as "width=40:content=text:preset=slow:qp=3".
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "fuzz/dice.h"
#include "support/encoding.h"

namespace quintet::testing {

struct Recipe {
  Clip clip;
  std::string options;  // The encoder's. They name no file, and ask for the reconstruction and at most three threads.
};

// The clip is cut down to what encodes quickly. Empty if the text is no list of options, or one is out of its range.
std::optional<Recipe> read_recipe(std::string_view line);

std::string random_recipe(Dice& dice, bool extended);

// These give "name=value", with a value that the option's table lists.
std::string random_clip_option(Dice& dice);
std::string random_encoder_option(Dice& dice, bool extended);

}  // namespace quintet::testing
