// Profiles, tiers and levels (Annex A).
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "base/geometry.h"
#include "bitstream/sequence_properties.h"

namespace quintet {

// Such as "Main 10 4:4:4", or "unknown".
std::string_view profile_name(int general_profile_idc);
// Whether it is one of the range extension profiles, which came with version 2 of the standard.
bool is_version_2_profile(int general_profile_idc);

// Level 15.5, which has no limits.
inline constexpr int kUnlimitedLevel = 255;

struct Level {
  struct Tier {
    int max_bit_rate = 0;  // MaxBR; 0 where the level lacks the tier.
    int max_cpb_size = 0;  // MaxCPB
  };

  int idc;
  int max_luma_picture_size;
  int64_t max_luma_sample_rate;
  Tier main;
  Tier high;
  int max_slices;
  int max_tiles;
  int max_tile_columns;
};

// Rising, without level 15.5.
std::span<const Level> levels();

// Such as "5.1".
std::string level_name(int general_level_idc);
// Takes "4", "4.0" or "4.1". Fails with Fault::BadArgument, listing the levels, if there is none of that name.
int level_named(std::string_view name);

// What a stream asks of a decoder.
struct LevelDemands {
  int general_profile_idc = kProfileMain10;
  Size picture;
  double frame_rate = 0;
  int dpb_size = 1;      // Including the current picture.
  int64_t bit_rate = 0;  // In bits per second; 0 if unknown.
  int64_t cpb_size = 0;  // In bits; 0 if unknown.
  int slices = 1;
  int tiles = 1;
  int tile_columns = 1;
};

// Names the first limit that the demands exceed, such as "picture size". Empty if there is none.
std::string_view exceeded_limit(const LevelDemands& demands, int general_level_idc, bool high_tier);

// The profile with the lowest level that allows the demands, in the main tier if that level's suffices.
ProfileTierLevel choose_level(const LevelDemands& demands);

}  // namespace quintet
