// Which vector instructions the kernels may use.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace quintet {

enum class CpuLevel : uint8_t { Scalar, Avx2, Avx512, Neon };

std::string_view name_of(CpuLevel level);

// The levels that this machine can run, from Scalar upwards.
std::vector<CpuLevel> supported_cpu_levels();

// The level of that name. Throws Error if there is none, or if this machine cannot run it.
CpuLevel cpu_level_named(std::string_view name);

// The level that the environment variable QUINTET_CPU names, or else the highest.
CpuLevel default_cpu_level();

inline CpuLevel chosen_or_default(std::optional<CpuLevel> chosen) {
  return chosen ? *chosen : default_cpu_level();
}

}  // namespace quintet
