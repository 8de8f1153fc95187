#include <array>

#include "encoder/tools.h"

namespace quintet {
namespace {

constexpr int kPresetCount = static_cast<int>(Preset::Veryslow) + 1;

template <class Value>
struct Row {
  Value Tools::*setting;
  std::array<int, kPresetCount> by_preset;
};

// docs/encoder.md has what each tool saves and costs, which is what places it here.
// clang-format off
constexpr Row<int> kNumbers[] = {
    //                                  ultra super very faster fast medium slow slower veryslow
    {&Tools::intra_mtt_depth,           {0,    0,    0,    1,    2,    2,    3,    3,    3}},
    {&Tools::inter_mtt_depth,           {0,    0,    0,    0,    1,    2,    3,    3,    3}},
    {&Tools::inter_min_quad_size,       {16,   16,   8,    8,    8,    8,    8,    8,    8}},
    {&Tools::references,                {1,    1,    1,    1,    1,    2,    2,    3,    4}},
    {&Tools::merge_candidates,          {2,    3,    3,    4,    5,    6,    6,    6,    6}},
    {&Tools::subblock_merge_candidates, {1,    1,    1,    3,    4,    5,    5,    5,    5}},
    {&Tools::split_effort,              {10,   15,   17,   23,   25,   28,   32,   40,   50}},
    {&Tools::intra_effort,              {0,    1,    1,    1,    1,    2,    3,    4,    5}},
    {&Tools::inter_effort,              {0,    1,    1,    1,    1,    2,    3,    4,    5}},
    {&Tools::affine_effort,             {0,    0,    0,    1,    1,    1,    1,    2,    2}},
    {&Tools::filter_effort,             {0,    0,    0,    0,    1,    1,    2,    2,    2}},
    {&Tools::lookahead_effort,          {0,    0,    0,    0,    1,    1,    1,    2,    2}},
};

constexpr Row<Quantisation> kQuantisation =
    {&Tools::quantisation,              {0,    0,    1,    1,    2,    2,    2,    2,    2}};

// Each tool with the fastest preset that uses it.
constexpr struct {
  bool Tools::*tool;
  Preset from;
} kSwitches[] = {
    {&Tools::sao,                 Preset::Superfast},
    {&Tools::alf,                 Preset::Faster},
    {&Tools::sbtmvp,              Preset::Faster},
    {&Tools::dmvr,                Preset::Faster},
    {&Tools::affine,              Preset::Faster},
    {&Tools::prof,                Preset::Faster},
    {&Tools::joint_chroma,        Preset::Faster},
    {&Tools::bdof,                Preset::Fast},
    {&Tools::gpm,                 Preset::Medium},
    {&Tools::lfnst,               Preset::Medium},
    {&Tools::cross_component_alf, Preset::Medium},
    {&Tools::amvr,                Preset::Medium},
    {&Tools::sbt,                 Preset::Medium},
    {&Tools::isp,                 Preset::Medium},
    {&Tools::explicit_mts,        Preset::Slow},
    {&Tools::smvd,                Preset::Slow},
    {&Tools::ciip,                Preset::Slow},
    {&Tools::mip,                 Preset::Slow},
    {&Tools::mmvd,                Preset::Slower},
    {&Tools::mrl,                 Preset::Slower},
    {&Tools::bcw,                 Preset::Slower},
};
// clang-format on

}  // namespace

Tools tools_of(Preset preset) {
  const auto column = static_cast<int>(preset);
  Tools tools;
  for (const auto& row : kNumbers) tools.*row.setting = row.by_preset[column];
  tools.*kQuantisation.setting = static_cast<Quantisation>(kQuantisation.by_preset[column]);
  for (const auto& [tool, from] : kSwitches) tools.*tool = preset >= from;
  return tools;
}

}  // namespace quintet
