#include "bitstream/levels.h"

#include <algorithm>
#include <array>

#include "base/error.h"

namespace quintet {
namespace {

struct Profile {
  int idc;
  std::string_view name;
  int version;
};

constexpr std::array<Profile, 15> kProfiles = {{
    {1, "Main 10", 1},
    {65, "Main 10 Still Picture", 1},
    {17, "Multilayer Main 10", 1},
    {33, "Main 10 4:4:4", 1},
    {97, "Main 10 4:4:4 Still Picture", 1},
    {49, "Multilayer Main 10 4:4:4", 1},
    {2, "Main 12", 2},
    {10, "Main 12 Intra", 2},
    {66, "Main 12 Still Picture", 2},
    {34, "Main 12 4:4:4", 2},
    {42, "Main 12 4:4:4 Intra", 2},
    {98, "Main 12 4:4:4 Still Picture", 2},
    {35, "Main 16 4:4:4", 2},
    {43, "Main 16 4:4:4 Intra", 2},
    {99, "Main 16 4:4:4 Still Picture", 2},
}};

constexpr std::array<Level, 14> kLevels = {{
    {16, 36864, 552960, {128, 350}, {}, 16, 1, 1},
    {32, 122880, 3686400, {1500, 1500}, {}, 16, 1, 1},
    {35, 245760, 7372800, {3000, 3000}, {}, 20, 1, 1},
    {48, 552960, 16588800, {6000, 6000}, {}, 30, 4, 2},
    {51, 983040, 33177600, {10000, 10000}, {}, 40, 9, 3},
    {64, 2228224, 66846720, {12000, 12000}, {30000, 30000}, 75, 25, 5},
    {67, 2228224, 133693440, {20000, 20000}, {50000, 50000}, 75, 25, 5},
    {80, 8912896, 267386880, {25000, 25000}, {100000, 100000}, 200, 110, 10},
    {83, 8912896, 534773760, {40000, 40000}, {160000, 160000}, 200, 110, 10},
    {86, 8912896, 1069547520, {60000, 60000}, {240000, 240000}, 200, 110, 10},
    {96, 35651584, 1069547520, {60000, 80000}, {240000, 240000}, 600, 440, 20},
    {99, 35651584, 2139095040, {120000, 120000}, {480000, 480000}, 600, 440, 20},
    {102, 35651584, 4278190080, {240000, 180000}, {800000, 800000}, 600, 440, 20},
    {105, 80216064, 4812963840, {320000, 240000}, {800000, 800000}, 1000, 990, 30},
}};

constexpr double kMaxFrameRate = 300;

Profile profile_of(int idc) {
  const auto* found = std::find_if(kProfiles.begin(), kProfiles.end(), [&](const Profile& p) { return p.idc == idc; });
  return found != kProfiles.end() ? *found : Profile{idc, "unknown", 0};
}

// MaxDpbSize
int max_dpb_size(const Level& level, int64_t picture_size) {
  if (2 * picture_size <= level.max_luma_picture_size) return 16;
  return 3 * picture_size <= int64_t{2} * level.max_luma_picture_size ? 12 : 8;
}

std::string_view exceeded_limit(const LevelDemands& demands, const Level& level, const Level::Tier& tier) {
  const int64_t picture_size = int64_t{demands.picture.width} * demands.picture.height;
  const int64_t longer_side = std::max(demands.picture.width, demands.picture.height);
  const int64_t cpb_vcl_factor = demands.general_profile_idc == kProfileMain10_444 ? 2500 : 1000;
  if (tier.max_bit_rate == 0) return "tier";
  if (picture_size > level.max_luma_picture_size) return "picture size";
  if (longer_side * longer_side > int64_t{8} * level.max_luma_picture_size) return "width or height";
  if (demands.frame_rate > kMaxFrameRate) return "frame rate";
  if (static_cast<double>(picture_size) * demands.frame_rate > static_cast<double>(level.max_luma_sample_rate)) {
    return "sample rate";
  }
  if (demands.dpb_size > max_dpb_size(level, picture_size)) return "number of stored pictures";
  if (demands.bit_rate > cpb_vcl_factor * tier.max_bit_rate) return "bit rate";
  if (demands.cpb_size > cpb_vcl_factor * tier.max_cpb_size) return "buffer size";
  if (demands.slices > level.max_slices) return "number of slices";
  if (demands.tiles > level.max_tiles || demands.tile_columns > level.max_tile_columns) return "number of tiles";
  return {};
}

}  // namespace

std::string_view profile_name(int general_profile_idc) {
  return profile_of(general_profile_idc).name;
}

bool is_version_2_profile(int general_profile_idc) {
  return profile_of(general_profile_idc).version == 2;
}

std::span<const Level> levels() {
  return kLevels;
}

std::string level_name(int general_level_idc) {
  return text(general_level_idc / 16, ".", general_level_idc % 16 / 3);
}

int level_named(std::string_view name) {
  std::string known;
  for (const Level& level : kLevels) {
    if (name == level_name(level.idc) || text(name, ".0") == level_name(level.idc)) return level.idc;
    known += level_name(level.idc) + ", ";
  }
  if (name == level_name(kUnlimitedLevel)) return kUnlimitedLevel;
  fail(Fault::BadArgument, "there is no level '", name, "'; the levels are ", known, level_name(kUnlimitedLevel));
}

std::string_view exceeded_limit(const LevelDemands& demands, int general_level_idc, bool high_tier) {
  for (const Level& level : kLevels) {
    if (level.idc == general_level_idc) return exceeded_limit(demands, level, high_tier ? level.high : level.main);
  }
  return {};
}

ProfileTierLevel choose_level(const LevelDemands& demands) {
  for (const Level& level : kLevels) {
    for (const bool high_tier : {false, true}) {
      if (exceeded_limit(demands, level.idc, high_tier).empty()) {
        return {demands.general_profile_idc, high_tier, level.idc};
      }
    }
  }
  // Level 15.5 exists only in the high tier.
  return {demands.general_profile_idc, true, kUnlimitedLevel};
}

}  // namespace quintet
