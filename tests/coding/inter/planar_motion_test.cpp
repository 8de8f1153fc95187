// The planar candidate of VN 1-2021-01555, and the length rules that count it.
#include "coding/inter/planar_motion.h"

#include <gtest/gtest.h>

#include "base/error.h"
#include "bitstream/header_syntax.h"
#include "coding/inter/subblock_merge.h"
#include "scene.h"

namespace quintet::testing {
namespace {

constexpr Rect kArea{32, 32, 16, 16};

// The lengths of the list for F = 0, 1, 2 and so on, as far as an SPS can send them. Without affine motion there is
// one.
std::string lengths(LengthRule rule, bool affine, bool sbtmvp, bool planar) {
  std::string found;
  for (int code = 0; code < (affine ? 8 : 1); ++code) {
    Scene scene;
    Sps& sps = scene.sps;
    sps.format = StreamFormat::Extended;
    sps.extensions = {.planar_motion = planar, .length_rule = rule};
    sps.temporal_mvp_enabled_flag = true;
    sps.affine_enabled_flag = affine;
    sps.sbtmvp_enabled_flag = sbtmvp;
    sps.five_minus_max_num_subblock_merge_cand = code;
    try {
      sps = read_sps(write_sps(sps), StreamFormat::Extended);
    } catch (const Error&) {
      continue;
    }
    // The picture header leaves temporal motion off, which the published rules do not look at.
    scene.slice.derive();
    found += text(subblock_merge_candidates(scene.context(kArea)).size());
  }
  return found;
}

TEST(PublishedLengthRules, FollowTheTruthTable) {
  // By the flags for affine, temporal and planar motion as a binary number, and then by rule.
  const std::array<std::array<const char*, 5>, 8> table{{
      {"0", "0", "0", "0", "0"},
      {"0", "0", "1", "1", "1"},
      {"1", "1", "1", "1", "1"},
      {"1", "1", "2", "2", "2"},
      {"54321", "4321", "54321", "321", "4321"},
      {"54321", "4321", "54321", "432", "5432"},
      {"54321", "5432", "54321", "432", "5432"},
      {"54321", "5432", "54321", "543", "6543"},
  }};
  for (int flags = 0; flags < 8; ++flags) {
    for (int rule = 0; rule < 5; ++rule) {
      EXPECT_EQ(lengths(static_cast<LengthRule>(rule + 1), (flags & 4) != 0, (flags & 2) != 0, (flags & 1) != 0),
                table[flags][rule])
          << "flags " << flags << ", rule " << rule;
    }
  }
}

struct PlanarScene : Scene {
  PlanarScene() {
    sps.extensions = {.planar_motion = true, .length_rule = LengthRule::E3};
    slice.blocks = &blocks;
    slice.motion = &field;
    slice.derive();
  }

  SubblockMotion subblocks(const Rect& area) const {
    CodingUnit cu = unit(area, subblock_merge_candidates(context(area)).back(), InterKind::SubblockMerge);
    cu.neighbours = context(area).neighbours;
    EXPECT_TRUE(cu.inter.planar);
    return {slice, cu};
  }
};

TEST(PlanarMotion, InterpolatesBetweenTheEdgesAndTheTemporalCorner) {
  PlanarScene scene;
  scene.collocate(collocated_cell({64, -31}, 4));
  const std::array along{36, 44, 48};
  for (int i = 0; i <= 2; ++i) {
    scene.place({31, along[i]}, uni(0, 0, {8 * i, -3}));
    scene.place({along[i], 31}, uni(0, 0, {16 * i, -5}));
  }
  // The right column is (48, -18) and (64, -31), and the bottom row (40, -17) and (64, -31).
  const SubblockMotion subblocks = scene.subblocks(kArea);
  EXPECT_EQ(subblocks.at(0, 0), uni(0, 0, {22, -11}));
  EXPECT_EQ(subblocks.at(1, 0), uni(0, 0, {44, -18}));
  EXPECT_EQ(subblocks.at(0, 1), uni(0, 0, {38, -17}));
  EXPECT_EQ(subblocks.at(1, 1), uni(0, 0, {64, -31}));
}

TEST(PlanarMotion, EvenMotionStaysEvenAfterScalingAndAcrossGaps) {
  constexpr Rect kWide{32, 32, 32, 8};
  PlanarScene scene;
  scene.place({31, 36}, bi(1, {-14, 6}, 0, {5, 5}));
  scene.place({52, 31}, uni(0, 0, {-7, 3}));
  for (int column = 0; column < 4; ++column) EXPECT_EQ(scene.subblocks(kWide).at(column, 0), uni(0, 0, {-7, 3}));
}

TEST(PlanarMotion, NeedsBothEdgesAndComesAfterTheOtherCandidates) {
  PlanarScene scene;
  scene.sps.sbtmvp_enabled_flag = true;
  scene.collocate(collocated_cell({16, 0}, 4));
  scene.place({31, 36}, uni(0, 0, {1, 1}));
  EXPECT_EQ(subblock_merge_candidates(scene.context(kArea))[1].model, MotionModel::Affine4);
  scene.place({36, 31}, uni(0, 0, {2, 2}));
  const SubblockMergeList list = subblock_merge_candidates(scene.context(kArea));
  EXPECT_FALSE(list[0].planar);
  EXPECT_TRUE(list[1].planar);
}

}  // namespace
}  // namespace quintet::testing
