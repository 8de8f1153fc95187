#include "encoder/search/effort.h"

#include <array>

namespace quintet {
namespace {

// clang-format off
constexpr std::array<IntraEffort, 5> kIntraEfforts{{
    // step refined estimated margin lfnst quantised chroma inter min bits
    {8,     1,      1,        1.0F,  1,    1,        1,     0.95F, 40},
    {8,     2,      2,        1.15F, 1,    1,        1,     1.0F,  25},
    {4,     2,      3,        1.2F,  2,    1,        2,     1.1F,  18},
    {4,     3,      5,        1.3F,  3,    2,        3,     1.2F,  12},
    {2,     3,      8,        1.5F,  6,    4,        5,     1.4F,  6},
}};

constexpr std::array<InterEffort, 5> kInterEfforts{{
    // estimated margin quantised settled fraction reference bi motion wide  gpm
    {1,          1.0F,  1,        4.0F,   1,       1.0F,     0, 1.0F,  4096, 2},
    {2,          1.1F,  1,        2.5F,   2,       1.0F,     1, 1.05F, 4096, 3},
    {2,          1.15F, 1,        1.5F,   2,       1.05F,    1, 1.1F,  1024, 4},
    {3,          1.2F,  2,        0.8F,   3,       1.1F,     2, 1.15F, 256,  8},
    {5,          1.3F,  3,        0.3F,   4,       1.3F,     2, 1.3F,  64,   16},
}};
// clang-format on

}  // namespace

Effort Effort::of(const Tools& tools) {
  return {kIntraEfforts[tools.intra_effort], kInterEfforts[tools.inter_effort],
          static_cast<float>(50 - tools.split_effort) * 0.08F};
}

}  // namespace quintet
