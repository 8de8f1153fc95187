// The options that encoder and decoder both have.
#pragma once

#include <optional>

#include "api/option_table.h"
#include "dsp/cpu_level.h"

namespace quintet {

void add_cpu_option(OptionTable& table, std::optional<CpuLevel>& level);
void add_shuffle_option(OptionTable& table, int& seed);

}  // namespace quintet
