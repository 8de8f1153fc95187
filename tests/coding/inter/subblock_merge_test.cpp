// The subblock merge list and its length rule (VN 1-2021-01555, in the standard's form).
#include "coding/inter/subblock_merge.h"

#include <gtest/gtest.h>

#include <optional>

#include "base/error.h"
#include "bitstream/header_syntax.h"
#include "coding/inter/affine_model.h"
#include "coding/inter/spatial_neighbours.h"
#include "coding/inter/temporal_motion.h"
#include "scene.h"

namespace quintet::testing {
namespace {

constexpr Rect kArea{32, 32, 16, 16};
constexpr NeighbourPositions kAt(kArea);

struct LengthFlags {
  bool affine = false;
  bool sbtmvp = false;
  bool temporal_in_picture = false;
  int five_minus_length = 0;
};

Bytes written_sps(const LengthFlags& flags) {
  Sps sps = Scene().sps;
  sps.temporal_mvp_enabled_flag = true;
  sps.affine_enabled_flag = flags.affine;
  sps.sbtmvp_enabled_flag = flags.sbtmvp;
  sps.five_minus_max_num_subblock_merge_cand = flags.five_minus_length;
  return write_sps(sps);
}

// The length of the list that a decoder builds from the written parameter set and picture header.
int parsed_length(const LengthFlags& flags) {
  Scene scene;
  scene.sps = read_sps(written_sps(flags));
  scene.pps = read_pps(write_pps(scene.pps));
  scene.header.inter_slice_allowed_flag = true;
  scene.header.temporal_mvp_enabled_flag = flags.temporal_in_picture;
  const Bytes header = write_picture_header(scene.header, scene.sps, scene.pps);
  BitReader reader(header);
  scene.header = read_picture_header(reader, scene.sps, scene.pps);
  scene.slice.derive();
  return subblock_merge_candidates(scene.context(kArea)).size();
}

// The bits before the trailing ones.
std::string bits_of(const Bytes& rbsp) {
  std::string bits;
  for (const uint8_t byte : rbsp) {
    for (int bit = 7; bit >= 0; --bit) bits += (byte >> bit & 1) != 0 ? '1' : '0';
  }
  return bits.substr(0, bits.rfind('1'));
}

Bytes rbsp_of(std::string bits) {
  bits += '1';
  Bytes rbsp((bits.size() + 7) / 8);
  for (size_t i = 0; i < bits.size(); ++i) rbsp[i / 8] |= bits[i] == '1' ? 0x80 >> i % 8 : 0;
  return rbsp;
}

// An SPS with affine motion whose coded length is replaced by any code word.
Bytes sps_with_length_code(bool sbtmvp, const std::string& code) {
  std::string zero = bits_of(written_sps({true, sbtmvp, true, 0}));
  const std::string one = bits_of(written_sps({true, sbtmvp, true, 1}));
  const auto place = std::mismatch(zero.begin(), zero.end(), one.begin()).first;
  return rbsp_of(zero.replace(place, place + 1, code));
}

TEST(SubblockMergeLength, WithoutAffineMotionItIsTheTemporalCandidateAlone) {
  EXPECT_EQ(parsed_length({false, false, false}), 0);
  EXPECT_EQ(parsed_length({false, false, true}), 0);
  EXPECT_EQ(parsed_length({false, true, true}), 1);
  EXPECT_EQ(parsed_length({false, true, false}), 0);  // The publication has 1 here.
}

TEST(SubblockMergeLength, WithoutAffineMotionNoLengthIsSent) {
  EXPECT_EQ(written_sps({false, true, true, 3}), written_sps({false, true, true, 0}));
}

TEST(SubblockMergeLength, WithAffineMotionItIsFiveMinusTheSentValue) {
  const std::array<std::string, 5> codes{"1", "010", "011", "00100", "00101"};
  for (const bool sbtmvp : {false, true}) {
    for (int sent = 0; sent <= 4; ++sent) {
      EXPECT_EQ(written_sps({true, sbtmvp, true, sent}), sps_with_length_code(sbtmvp, codes[sent]));
      for (const bool temporal : {false, true}) EXPECT_EQ(parsed_length({true, sbtmvp, temporal, sent}), 5 - sent);
    }
  }
}

TEST(SubblockMergeLength, ZeroIsAllowedOnlyWithoutTheTemporalCandidate) {
  EXPECT_EQ(parsed_length({true, false, true, 5}), 0);
  EXPECT_EQ(read_sps(sps_with_length_code(false, "00110")).five_minus_max_num_subblock_merge_cand, 5);
  EXPECT_THROW(read_sps(sps_with_length_code(true, "00110")), Error);
}

TEST(SubblockMergeLength, LargerValuesAreRefused) {
  for (const bool sbtmvp : {false, true}) {
    EXPECT_THROW(read_sps(sps_with_length_code(sbtmvp, "00111")), Error);
    EXPECT_THROW(read_sps(sps_with_length_code(sbtmvp, std::string(31, '0') + std::string(32, '1'))), Error);
  }
}

struct AffineScene : Scene {
  AffineScene() {
    sps.affine_enabled_flag = sps.six_param_affine_enabled_flag = sps.sbtmvp_enabled_flag = true;
    slice.derive();
  }

  void place_affine(const Rect& area, MotionModel model, const ControlPoints& points) {
    InterMotion inter = translation(uni(0, 1, {}));
    inter.model = model;
    inter.control_points[0] = points;
    place(unit(area, inter));
  }
};

TEST(AffineField, SubblocksTakeTheVectorAtTheirCentre) {
  const AffineField field = AffineField::of({Mv{}, Mv{16, 32}}, MotionModel::Affine4, {16, 16});
  EXPECT_EQ(field.of_subblock(0, 0), (Mv{-2, 6}));
  EXPECT_EQ(field.of_subblock(3, 0), (Mv{10, 30}));
}

TEST(AffineField, TooWideASpreadFallsBackToTheCentre) {
  InterMotion inter = Scene::translation(uni(0, 0, {}));
  inter.model = MotionModel::Affine4;
  inter.control_points[0] = {Mv{}, Mv{200, 0}};
  EXPECT_FALSE(subblock_field(inter, 0, {16, 16}).is_uniform());
  inter.motion = bi(0, {}, 0, {});
  EXPECT_TRUE(subblock_field(inter, 0, {16, 16}).is_uniform());
  EXPECT_EQ(subblock_field(inter, 0, {16, 16}).of_subblock(3, 1), (Mv{100, 100}));
}

TEST(SubblockMerge, TemporalThenInheritedThenZero) {
  AffineScene scene;
  scene.collocate(collocated_cell({8, 0}, 4));
  scene.place_affine({16, 40, 16, 8}, MotionModel::Affine6, {Mv{}, Mv{16, 0}, Mv{0, 16}});
  const SubblockMergeList list = subblock_merge_candidates(scene.context(kArea));
  ASSERT_EQ(list.size(), 5);
  EXPECT_EQ(list[0].model, MotionModel::Translation);
  EXPECT_EQ(list[0].motion, uni(0, 0, {8, 0}));
  EXPECT_EQ(list[1].model, MotionModel::Affine6);
  EXPECT_EQ(list[1].control_points[0], (ControlPoints{Mv{16, -16}, Mv{32, -16}, Mv{16, 16}}));
  for (int i = 2; i < 5; ++i) {
    EXPECT_EQ(list[i].model, MotionModel::Affine4);
    EXPECT_EQ(list[i].motion, bi(0, {}, 0, {}));
    EXPECT_EQ(list[i].control_points[0], ControlPoints{});
  }
}

TEST(SubblockMerge, TheCtuRowAboveGivesOnlyItsLastSubblocks) {
  AffineScene scene;
  scene.place_affine({32, 112, 16, 16}, MotionModel::Affine6, {Mv{}, Mv{16, 0}, Mv{}});
  const InterMotion inherited = subblock_merge_candidates(scene.context({32, 128, 16, 16}))[0];
  EXPECT_EQ(inherited.model, MotionModel::Affine6);
  EXPECT_EQ(inherited.control_points[0], (ControlPoints{Mv{2, 0}, Mv{14, 0}, Mv{2, 12}}));
}

TEST(SubblockMerge, CornersAreCompletedToControlPoints) {
  AffineScene scene;
  scene.sps.sbtmvp_enabled_flag = false;
  scene.collocate(collocated_cell({40, 40}, 4));
  scene.place(kAt.b2, uni(0, 0, {1, 2}));
  scene.place(kAt.b1, uni(0, 0, {10, 4}));
  scene.place(kAt.a1, uni(0, 0, {3, 20}));
  const SubblockMergeList six = subblock_merge_candidates(scene.context(kArea));
  EXPECT_EQ(six[0].control_points[0], (ControlPoints{Mv{1, 2}, Mv{10, 4}, Mv{3, 20}}));
  EXPECT_EQ(six[1].control_points[0], (ControlPoints{Mv{1, 2}, Mv{10, 4}, Mv{31, 38}}));
  EXPECT_EQ(six[2].control_points[0], (ControlPoints{Mv{1, 2}, Mv{38, 22}, Mv{3, 20}}));
  EXPECT_EQ(six[3].control_points[0], (ControlPoints{Mv{-27, -16}, Mv{10, 4}, Mv{3, 20}}));
  scene.sps.six_param_affine_enabled_flag = false;
  const SubblockMergeList four = subblock_merge_candidates(scene.context(kArea));
  EXPECT_EQ(four[0].control_points[0], (ControlPoints{Mv{1, 2}, Mv{10, 4}}));
  EXPECT_EQ(four[1].control_points[0], (ControlPoints{Mv{1, 2}, Mv{19, 0}}));
}

TEST(SubblockMerge, TemporalSubblocksFollowTheLeftNeighbourAndFallBackToTheCentre) {
  AffineScene scene;
  auto& cells = scene.collocate({});
  scene.place(kAt.a1, uni(1, 1, {16 * 16, 0}));
  EXPECT_NE(subblock_merge_candidates(scene.context(kArea))[0].model, MotionModel::Translation);

  cells.at(56, 40) = collocated_cell({4, 4}, 4);
  cells.at(48, 32) = collocated_cell({6, 0}, 2);
  CodingUnit cu;
  cu.area = kArea;
  cu.inter = subblock_merge_candidates(scene.context(kArea))[0];
  const SubblockMotion subblocks(scene.slice, cu);
  EXPECT_EQ(subblocks.at(0, 0), uni(0, 0, {12, 0}));
  EXPECT_EQ(subblocks.at(1, 0), uni(0, 0, {4, 4}));
}

}  // namespace
}  // namespace quintet::testing
