#include "api/shared_options.h"

#include <climits>

namespace quintet {

void add_cpu_option(OptionTable& table, std::optional<CpuLevel>& level) {
  const auto set = [&level](std::string_view value) {
    level = value == "auto" ? std::nullopt : std::optional(cpu_level_named(value));
    return true;
  };
  const auto get = [&level] { return std::string(level ? name_of(*level) : "auto"); };
  table.add({"cpu", "auto|scalar|avx2|avx512|neon", "The vector instructions to use.", set, get});
}

void add_shuffle_option(OptionTable& table, int& seed) {
  table.integer("shuffle-seed", seed, 0, INT_MAX,
                "For tests: runs ready jobs in a random order with this seed; 0 is off.");
}

}  // namespace quintet
