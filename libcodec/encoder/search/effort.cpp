#include "encoder/search/effort.h"

#include <array>

namespace quintet {
namespace {

// A motion search takes a fraction of the time of a split, and few blocks that are searched become units.
constexpr float kModeDiscount = 3.3F;
// Fast presets lose less by leaving out splits than by leaving out motion.
constexpr float kModeSlope = 0.5F;

// clang-format off
constexpr std::array<IntraEffort, 6> kIntraEfforts{{
    // step refined estimated margin lfnst quantised chroma inter
    {16,    1,      1,        1.0F,  1,    1,        1,     0.9F},
    {8,     1,      1,        1.0F,  1,    1,        1,     1.0F},
    {8,     2,      2,        1.15F, 1,    1,        1,     1.05F},
    {4,     2,      3,        1.2F,  2,    1,        2,     1.1F},
    {4,     3,      5,        1.3F,  3,    2,        3,     1.2F},
    {2,     3,      8,        1.5F,  6,    4,        5,     1.4F},
}};

constexpr std::array<InterEffort, 6> kInterEfforts{{
    // estimated margin quantised fraction reference bi motion wide  gpm
    {1,          1.0F,  1,        1,       1.0F,     0, 1.0F,  16384, 2},
    {1,          1.0F,  1,        1,       1.0F,     0, 1.0F,  4096, 2},
    {2,          1.1F,  1,        2,       1.0F,     1, 1.05F, 4096, 3},
    {2,          1.15F, 1,        2,       1.05F,    1, 1.1F,  1024, 4},
    {3,          1.2F,  2,        3,       1.1F,     2, 1.15F, 256,  8},
    {5,          1.3F,  3,        4,       1.3F,     2, 1.3F,  64,   16},
}};
// clang-format on

}  // namespace

Effort Effort::of(const Tools& tools) {
  const float threshold = static_cast<float>(50 - tools.split_effort) * 0.1F;
  return {kIntraEfforts[tools.intra_effort], kInterEfforts[tools.inter_effort], threshold,
          threshold * kModeSlope - kModeDiscount};
}

}  // namespace quintet
