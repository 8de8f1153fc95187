#include "bitstream/levels.h"

#include <gtest/gtest.h>

#include "../support/failure.h"

namespace quintet::testing {
namespace {

std::string level_for(const LevelDemands& demands) {
  const ProfileTierLevel chosen = choose_level(demands);
  return level_name(chosen.general_level_idc) + (chosen.general_tier_flag ? " high" : "");
}

TEST(Levels, EachDemandCanRaiseTheLevel) {
  constexpr Size kHd{1920, 1080};
  EXPECT_EQ(level_for({.picture = {176, 144}, .frame_rate = 15}), "1.0");
  EXPECT_EQ(level_for({.picture = kHd, .frame_rate = 30, .dpb_size = 8}), "4.0");
  EXPECT_EQ(level_for({.picture = kHd, .frame_rate = 60}), "4.1");
  EXPECT_EQ(level_for({.picture = kHd, .frame_rate = 30, .dpb_size = 9}), "5.0");
  EXPECT_EQ(level_for({.picture = kHd, .frame_rate = 30, .bit_rate = 12'000'001}), "4.0 high");
  EXPECT_EQ(level_for({.picture = kHd, .frame_rate = 30, .cpb_size = 31'000'000}), "4.1 high");
  EXPECT_EQ(level_for({kProfileMain10_444, kHd, 30, 1, 30'000'000}), "4.0");
  EXPECT_EQ(level_for({.picture = kHd, .frame_rate = 30, .tiles = 26}), "5.0");
  EXPECT_EQ(level_for({.picture = {8192, 8}, .frame_rate = 1}), "5.0");
  EXPECT_EQ(level_for({.picture = {16384, 16384}, .frame_rate = 1}), "15.5 high");
}

TEST(Levels, AreFoundByName) {
  for (const Level& level : levels()) EXPECT_EQ(level_named(level_name(level.idc)), level.idc);
  EXPECT_EQ(level_named("4"), 64);
  EXPECT_TRUE(fails(Fault::BadArgument, "4.1, 5.0", [] { level_named("4.2"); }));
  EXPECT_EQ(exceeded_limit({.picture = {1920, 1080}}, level_named("3.1"), false), "picture size");
}

}  // namespace
}  // namespace quintet::testing
