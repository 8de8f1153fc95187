// The mode list of WO2012/096095, with the publication's 16 modes and with the format's 67.
#include "coding/intra/neighbour_modes.h"

#include <gtest/gtest.h>

#include <map>

#include "support/random.h"

namespace quintet::testing {
namespace {

using Modes = std::vector<uint8_t>;

NeighbourModes published(const Modes& neighbours) {
  return {neighbours, 16, 2};
}

Modes listed(const NeighbourModes& list) {
  return {list.modes().begin(), list.modes().end()};
}

// The flag, a space, and the rest.
std::string bits_of(const NeighbourModes::Code& code) {
  std::string bits = code.listed ? "1 " : "0 ";
  for (int bit = code.length - 1; bit >= 0; --bit) bits += (code.bits >> bit & 1) != 0 ? '1' : '0';
  return bits;
}

int mode_of(const NeighbourModes& list, const std::string& bits) {
  size_t place = 2;
  const int mode = list.read(bits[0] == '1', [&](int count) {
    place += count;
    return std::stoi(bits.substr(place - count, count), nullptr, 2);
  });
  EXPECT_EQ(place, bits.size());
  return mode;
}

void expect_codes(const Modes& neighbours, const Modes& modes, const std::map<int, std::string>& codes) {
  const NeighbourModes list = published(neighbours);
  EXPECT_EQ(listed(list), modes);
  for (const auto& [mode, bits] : codes) {
    EXPECT_EQ(bits_of(list.code_of(mode)), bits);
    EXPECT_EQ(mode_of(list, bits), mode);
  }
}

TEST(NeighbourModes, FollowThePublishedExamples) {
  expect_codes({12, 1, 15, 8, 5}, {1, 5, 8, 12, 15},
               {{1, "1 1"}, {8, "1 001"}, {15, "1 0000"}, {0, "0 0000"}, {9, "0 0110"}, {14, "0 1010"}});
  expect_codes({9, 9, 0, 13, 4}, {0, 4, 9, 13}, {{9, "1 001"}, {13, "1 000"}, {10, "0 0111"}});
  expect_codes({2, 1, 0, 1}, {0, 1, 2}, {{3, "0 0000"}});
  expect_codes({7, 3}, {3, 7}, {{3, "1 1"}, {7, "1 0"}, {8, "0 0110"}});
  expect_codes({}, {2}, {{2, "1 "}, {1, "0 0001"}, {3, "0 0010"}, {15, "0 1110"}});
}

TEST(NeighbourModes, ARemainderBeyondTheLastModeIsRefused) {
  EXPECT_EQ(mode_of(published({1, 5, 8, 12, 15}), "0 1011"), -1);
}

TEST(NeighbourModes, TheRemainderIsAsLongAsTheOtherModesNeed) {
  EXPECT_EQ(NeighbourModes(Modes{4, 5}, 34, 2).code_of(0).length, 5);
  EXPECT_EQ(NeighbourModes(Modes{4}, 34, 2).code_of(0).length, 6);
}

TEST(NeighbourModes, EveryModeComesBack) {
  Random random(1);
  for (int trial = 0; trial < 120; ++trial) {
    Modes neighbours(trial % 6);
    for (uint8_t& mode : neighbours) mode = static_cast<uint8_t>(random.between(0, kLastAngularMode));
    const NeighbourModes list(neighbours, kIntraModeCount, kDcMode);
    for (int mode = 0; mode < kIntraModeCount; ++mode) ASSERT_EQ(mode_of(list, bits_of(list.code_of(mode))), mode);
  }
}

TEST(NeighbourModes, OnlyAvailableIntraNeighboursCount) {
  constexpr Rect kArea{16, 16, 8, 8};
  BlockMaps maps;
  maps.resize({64, 64});
  const auto place = [&](Point cell, int mode, PredMode kind = PredMode::Intra) {
    CodingUnit cu;
    cu.area = {cell.x, cell.y, 4, 4};
    cu.mode = kind;
    cu.intra.luma_mode = static_cast<uint8_t>(mode);
    maps.store(cu);
  };
  for (const auto& [cell, mode] :
       {std::pair{Point{12, 12}, 50}, {{20, 12}, 40}, {{24, 12}, 30}, {{12, 20}, 20}, {{12, 24}, 10}}) {
    place(cell, mode);
  }
  EXPECT_EQ(listed(NeighbourModes::of(maps, kArea, {64, 64})), (Modes{10, 20, 30, 40, 50}));
  place({20, 12}, 0, PredMode::Inter);
  EXPECT_EQ(listed(NeighbourModes::of(maps, kArea, {24, 24})), (Modes{20, 50}));
  EXPECT_EQ(listed(NeighbourModes::of(maps, kArea, {})), Modes{kDcMode});
}

}  // namespace
}  // namespace quintet::testing
