#include "dsp/cpu_level.h"

#include <hwy/targets.h>

#include <cstdlib>
#include <string>

#include "base/error.h"

namespace quintet {

std::string_view name_of(CpuLevel level) {
  switch (level) {
    case CpuLevel::Avx2: return "avx2";
    case CpuLevel::Avx512: return "avx512";
    case CpuLevel::Neon: return "neon";
    default: return "scalar";
  }
}

std::vector<CpuLevel> supported_cpu_levels() {
  // The static target always runs, although Highway reports NEON only together with AES.
  static const int64_t targets = (hwy::SupportedTargets() | HWY_STATIC_TARGET) & HWY_TARGETS;
  std::vector<CpuLevel> levels{CpuLevel::Scalar};
  if ((targets & HWY_AVX2) != 0) levels.push_back(CpuLevel::Avx2);
  if ((targets & HWY_AVX3) != 0) levels.push_back(CpuLevel::Avx512);
  if ((targets & HWY_NEON) != 0) levels.push_back(CpuLevel::Neon);
  return levels;
}

CpuLevel cpu_level_named(std::string_view name) {
  std::string allowed;
  for (const CpuLevel level : supported_cpu_levels()) {
    if (name == name_of(level)) return level;
    allowed += text(allowed.empty() ? "" : ", ", name_of(level));
  }
  fail(Fault::BadArgument, "CPU level '", name, "' is not available; this machine has: ", allowed);
}

CpuLevel default_cpu_level() {
  const char* forced = std::getenv("QUINTET_CPU");
  return forced != nullptr && *forced != '\0' ? cpu_level_named(forced) : supported_cpu_levels().back();
}

}  // namespace quintet
