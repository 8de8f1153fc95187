// The decoder's options by name.
#pragma once

#include "api/option_table.h"
#include "decoder/settings.h"

namespace quintet {

OptionTable decoder_options(DecoderSettings& settings);

}  // namespace quintet
