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
    {&Tools::intra_mtt_depth,           {0,    0,    1,    1,    2,    2,    3,    3,    3}},
    {&Tools::inter_mtt_depth,           {0,    0,    0,    1,    1,    2,    2,    3,    3}},
    {&Tools::references,                {1,    1,    1,    2,    2,    2,    2,    3,    4}},
    {&Tools::merge_candidates,          {3,    4,    4,    5,    6,    6,    6,    6,    6}},
    {&Tools::subblock_merge_candidates, {1,    1,    2,    3,    4,    5,    5,    5,    5}},
    {&Tools::split_effort,              {10,   20,   30,   35,   40,   50,   65,   80,   90}},
    {&Tools::intra_effort,              {0,    0,    1,    1,    1,    2,    3,    4,    4}},
    {&Tools::inter_effort,              {0,    0,    1,    1,    1,    2,    3,    4,    4}},
    {&Tools::affine_effort,             {0,    0,    0,    0,    0,    1,    1,    2,    2}},
    {&Tools::filter_effort,             {0,    0,    0,    0,    1,    1,    2,    2,    2}},
    {&Tools::lookahead_effort,          {0,    0,    1,    1,    1,    1,    2,    2,    2}},
};

constexpr Row<Quantisation> kQuantisation =
    {&Tools::quantisation,              {0,    1,    1,    1,    2,    2,    2,    2,    2}};

// Each tool with the fastest preset that uses it.
constexpr struct {
  bool Tools::*tool;
  Preset from;
} kSwitches[] = {
    {&Tools::sbtmvp,              Preset::Superfast},
    {&Tools::dmvr,                Preset::Superfast},
    {&Tools::alf,                 Preset::Veryfast},
    {&Tools::bdof,                Preset::Veryfast},
    {&Tools::affine,              Preset::Faster},
    {&Tools::prof,                Preset::Faster},
    {&Tools::lfnst,               Preset::Faster},
    {&Tools::joint_chroma,        Preset::Faster},
    {&Tools::cross_component_alf, Preset::Faster},
    {&Tools::amvr,                Preset::Fast},
    {&Tools::mmvd,                Preset::Fast},
    {&Tools::smvd,                Preset::Medium},
    {&Tools::gpm,                 Preset::Medium},
    {&Tools::mip,                 Preset::Medium},
    {&Tools::mrl,                 Preset::Medium},
    {&Tools::ciip,                Preset::Slow},
    {&Tools::sbt,                 Preset::Slow},
    {&Tools::bcw,                 Preset::Slow},
    {&Tools::isp,                 Preset::Slower},
    {&Tools::explicit_mts,        Preset::Slower},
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
