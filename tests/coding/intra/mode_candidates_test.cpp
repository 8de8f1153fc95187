#include "coding/intra/mode_candidates.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <vector>

namespace quintet::testing {
namespace {

using List = std::array<uint8_t, ModeCandidates::kCount>;

TEST(ModeRank, FollowsThePublishedExample) {
  const List list{1, 5, 8, 12, 15};
  EXPECT_EQ(ModeCandidates{list}.index_of(8), 2);
  EXPECT_EQ(ModeCandidates{list}.index_of(9), -1);
  int rank = 0;
  for (const int mode : {0, 2, 3, 4, 6, 7, 9, 10, 11, 13, 14}) {
    for (const List& order : {list, List{12, 1, 15, 8, 5}, List{15, 12, 8, 5, 1}}) {
      EXPECT_EQ(rank_among_others(mode, order), rank);
      EXPECT_EQ(mode_of_rank(rank, order), mode);
    }
    ++rank;
  }
  EXPECT_EQ(mode_of_rank(11, list), 16) << "one past the last rank is no mode of the 16";
}

TEST(ModeRank, ServesListsOfAnyLength) {
  struct Case {
    std::vector<uint8_t> list;
    int mode;
    int rank;
  };
  for (const Case& c : {Case{{0, 4, 9, 13}, 10, 7}, Case{{0, 1, 2}, 3, 0}, Case{{3, 7}, 8, 6}, Case{{2}, 1, 1},
                        Case{{2}, 3, 2}, Case{{2}, 15, 14}}) {
    EXPECT_EQ(rank_among_others(c.mode, c.list), c.rank);
    EXPECT_EQ(mode_of_rank(c.rank, c.list), c.mode);
  }
}

// The other two ways in which WO2012/096095 finds the rank. The list ascends.
int rank_from_largest(int mode, const std::vector<uint8_t>& list) {
  for (auto entry = list.rbegin(); entry != list.rend(); ++entry) mode -= static_cast<int>(mode > *entry);
  return mode;
}
int rank_from_smallest(int mode, const std::vector<uint8_t>& list) {
  return mode - static_cast<int>(std::upper_bound(list.begin(), list.end(), mode) - list.begin());
}

TEST(ModeRank, EqualsEveryPublishedVariantForAllListsOf16Modes) {
  int lists = 0;
  int misses = 0;
  for (unsigned members = 1; members < 1U << 16; ++members) {
    if (std::popcount(members) > 5) continue;
    std::vector<uint8_t> list;
    std::vector<int> others;
    for (uint8_t mode = 0; mode < 16; ++mode) {
      (members >> mode & 1) != 0 ? list.push_back(mode) : others.push_back(mode);
    }
    for (int rank = 0; rank < static_cast<int>(others.size()); ++rank, ++misses) {
      const int mode = others[rank];
      ASSERT_EQ(rank_among_others(mode, list), rank);
      ASSERT_EQ(rank_from_largest(mode, list), rank);
      ASSERT_EQ(rank_from_smallest(mode, list), rank);
      ASSERT_EQ(mode_of_rank(rank, list), mode);
    }
    ++lists;
  }
  EXPECT_EQ(lists, 6884);
  EXPECT_EQ(misses, 79088);
}

TEST(ModeCandidates, DefaultListAndItsRemainders) {
  const auto candidates = ModeCandidates::from_neighbours(kDcMode, kPlanarMode);
  EXPECT_EQ(candidates.modes, (List{1, 50, 18, 46, 54}));
  for (const auto& [mode, remainder] : {std::pair{2, 0}, {4, 2}, {5, 3}, {19, 16}, {66, 60}}) {
    EXPECT_EQ(candidates.remainder_of(mode), remainder);
    EXPECT_EQ(candidates.mode_of_remainder(remainder), mode);
  }
}

TEST(ModeCandidates, NeighboursComeFirstAndNearbyAnglesWrapAround) {
  EXPECT_EQ(ModeCandidates::from_neighbours(60, 60).modes, (List{60, 59, 61, 58, 62}));
  EXPECT_EQ(ModeCandidates::from_neighbours(1, 2).modes, (List{2, 65, 3, 64, 4}));
  EXPECT_EQ(ModeCandidates::from_neighbours(66, 0).modes, (List{66, 65, 3, 64, 4}));
  EXPECT_EQ(ModeCandidates::from_neighbours(4, 3).modes, (List{4, 3, 2, 5, 65}));
  EXPECT_EQ(ModeCandidates::from_neighbours(10, 12).modes, (List{10, 12, 11, 9, 13}));
  EXPECT_EQ(ModeCandidates::from_neighbours(2, 66).modes, (List{2, 66, 3, 65, 4}));
  EXPECT_EQ(ModeCandidates::from_neighbours(60, 50).modes, (List{60, 50, 49, 51, 59}));
}

TEST(ModeCandidates, EveryModeHasExactlyOneCode) {
  for (int left = 0; left < kIntraModeCount; ++left) {
    for (int above = 0; above < kIntraModeCount; ++above) {
      const auto candidates = ModeCandidates::from_neighbours(left, above);
      int remainder = 0;
      for (int mode = kDcMode; mode < kIntraModeCount; ++mode) {
        if (candidates.index_of(mode) >= 0) continue;
        ASSERT_EQ(candidates.remainder_of(mode), remainder);
        ASSERT_EQ(candidates.mode_of_remainder(remainder++), mode);
      }
      ASSERT_EQ(remainder, ModeCandidates::kRemainders) << "five distinct modes, none of them planar";
    }
  }
}

TEST(ModeCandidates, ReadsTheLastNeighbourOfEachSideWithinTheCtuRow) {
  BlockMaps maps;
  maps.resize({64, 64});
  const auto put = [&](Rect area, PredMode mode, uint8_t luma_mode) {
    CodingUnit cu;
    cu.area = area;
    cu.mode = mode;
    cu.intra.luma_mode = luma_mode;
    maps.store(cu);
  };
  const Rect area{32, 32, 16, 16};
  const auto list = [&](Neighbourhood neighbours, int ctu_size) {
    return ModeCandidates::of(maps, area, neighbours, ctu_size).modes;
  };
  put({0, 0, 64, 64}, PredMode::Intra, 7);
  put({28, 44, 4, 4}, PredMode::Intra, 20);
  put({44, 28, 4, 4}, PredMode::Intra, 40);
  EXPECT_EQ(list({64, 64}, 64), ModeCandidates::from_neighbours(20, 40).modes);
  EXPECT_EQ(list({64, 64}, 32), ModeCandidates::from_neighbours(20, kPlanarMode).modes);
  EXPECT_EQ(list({64, 0}, 64), ModeCandidates::from_neighbours(kPlanarMode, 40).modes);
  put({28, 44, 4, 4}, PredMode::Inter, 20);
  EXPECT_EQ(list({64, 64}, 64), ModeCandidates::from_neighbours(kPlanarMode, 40).modes);
}

}  // namespace
}  // namespace quintet::testing
