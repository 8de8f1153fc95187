#include "bitstream/header_syntax.h"

#include <gtest/gtest.h>

#include "../support/failure.h"
#include "../support/random.h"

namespace quintet::testing {
namespace {

// 8 x 4 CTUs.
Sps plain_sps() {
  Sps sps;
  sps.pic_width_max_in_luma_samples = 256;
  sps.pic_height_max_in_luma_samples = 120;
  return sps;
}

Pps plain_pps() {
  Pps pps;
  pps.pic_width_in_luma_samples = 256;
  pps.pic_height_in_luma_samples = 120;
  return pps;
}

// Tile columns of 2, 3 and 3 CTUs, and rows of 3 and 1. The first tile is cut into two slices.
Pps tiled_pps() {
  Pps pps = plain_pps();
  pps.no_pic_partition_flag = false;
  pps.exp_tile_column_widths = {2, 3};
  pps.exp_tile_row_heights = {3};
  pps.single_slice_per_subpic_flag = false;
  pps.num_slices_in_pic_minus1 = 3;
  pps.slice_rectangles = {{{0, 0, 1, 1}, {2}}, {{1, 0, 2, 1}, {}}, {{0, 1, 3, 1}, {}}};
  return pps;
}

Sps rich_sps() {
  Sps sps = plain_sps();
  sps.max_sublayers_minus1 = 3;
  sps.profile_tier_level = {kProfileMain10_444, true, 83};
  sps.dpb = {5, 3, 9};
  sps.conformance_window = {1, 2, 3, 4};
  sps.entry_point_offsets_present_flag = true;
  sps.num_extra_sh_bits = 9;
  sps.alf_enabled_flag = sps.weighted_bipred_flag = sps.long_term_ref_pics_flag = sps.ladf_enabled_flag = true;
  sps.ladf_intervals.push_back({-3, 40});
  sps.ladf_intervals.push_back({5, 200});
  sps.timing = {.num_units_in_tick = 1001,
                .time_scale = 60000,
                .nal_hrd_params_present_flag = true,
                .nal = {99, 7, true},
                .vcl = {}};
  sps.vui = {
      .sample_aspect_ratio = {7, 9}, .colour_primaries = 9, .full_range_flag = true, .chroma_sample_loc_type = 2};
  return sps;
}

template <class Content>
Content round_trip(const Content& content) {
  Aps aps{3, true, content};
  return std::get<Content>(read_aps(write_aps(aps)).value().content);
}

TEST(Sps, ComesBackWithItsOptionalParts) {
  Sps sps = rich_sps();
  const Bytes bytes = write_sps(sps);
  Sps read = read_sps(bytes);
  EXPECT_EQ(read.profile_tier_level, sps.profile_tier_level);
  EXPECT_EQ(read.dpb, sps.dpb);
  EXPECT_EQ(read.timing, sps.timing);
  EXPECT_EQ(read.vui, sps.vui);
  EXPECT_EQ(read.vui->sample_aspect_ratio, (AspectRatio{7, 9}));
  EXPECT_EQ(read.conformance_window, (WindowOffsets{1, 2, 3, 4}));
  EXPECT_EQ(read.num_extra_sh_bits, 9);
  EXPECT_EQ(read.ladf_intervals[1].lower_bound, 200);
  EXPECT_EQ(write_sps(read), bytes);
}

TEST(Sps, WritingInfersWhatIsAbsent) {
  Sps sps = plain_sps();
  sps.sbtmvp_enabled_flag = true;
  write_sps(sps);
  EXPECT_FALSE(sps.sbtmvp_enabled_flag);
  EXPECT_EQ(sps.subpictures[0].ctus, (Rect{0, 0, 8, 4}));
  for (int qp = 0; qp <= kMaxQp; ++qp) EXPECT_EQ(sps.chroma_qp(2, qp), qp);
}

TEST(Sps, ChromaQpsFollowTheirKnots) {
  Sps sps = plain_sps();
  sps.chroma_qp_mappings[0] = {-9, {{9, 5}, {4, 1}, {11, 12}}};
  const Sps read = read_sps(write_sps(sps));
  for (const auto& [qp, mapped] : {std::pair{10, 10}, {22, 23}, {27, 29}, {37, 37}, {63, 60}}) {
    EXPECT_EQ(read.chroma_qp(1, qp), mapped);
  }
}

TEST(Sps, AValueOutOfRangeIsNamed) {
  Sps sps = plain_sps();
  Bytes bytes = write_sps(sps);
  bytes[1] |= 0b110;
  EXPECT_TRUE(fails(Fault::BadStream, "sps_log2_ctu_size_minus5 is 3, outside 0..2", [&] { read_sps(bytes); }));
  sps.six_minus_max_num_merge_cand = 6;
  EXPECT_TRUE(fails(Fault::BadArgument, "sps_six_minus_max_num_merge_cand is 6", [&] { write_sps(sps); }));
}

TEST(Sps, AWindowThatLeavesNothingIsRefused) {
  Sps sps = plain_sps();
  sps.conformance_window.left = sps.pic_width_max_in_luma_samples / 2;
  EXPECT_TRUE(fails(Fault::BadArgument, "window of the SPS is empty", [&] { write_sps(sps); }));
  sps.conformance_window = {.bottom = kMaxPictureSide};
  EXPECT_TRUE(fails(Fault::BadArgument, "window of the SPS is empty", [&] { write_sps(sps); }));
}

TEST(PictureLayout, LaysOutTilesAndSlices) {
  Pps pps = tiled_pps();
  const PictureLayout layout(rich_sps(), read_pps(write_pps(pps)));
  EXPECT_EQ(layout.tile_columns.boundaries, (std::vector{0, 2, 5, 8}));
  EXPECT_EQ(layout.subpictures[0].slices, (std::vector<Rect>{{0, 0, 2, 2}, {0, 2, 2, 1}, {2, 0, 6, 3}, {0, 3, 8, 1}}));
  EXPECT_EQ(layout.conformance_window, (Rect{2, 6, 250, 106}));
  EXPECT_EQ(layout.scaling_window, layout.conformance_window);
  std::vector<int> addresses;
  layout.append_ctu_addresses({0, 2, 5, 2}, addresses);
  EXPECT_EQ(addresses, (std::vector{16, 17, 18, 19, 20, 24, 25, 26, 27, 28}));
}

TEST(PictureLayout, RefusesContradictions) {
  const auto refuses = [](std::string_view words, const Pps& pps) {
    return fails(Fault::BadStream, words, [&] { const PictureLayout layout(plain_sps(), pps); });
  };
  Pps pps = plain_pps();
  pps.pic_width_in_luma_samples = 264;
  EXPECT_TRUE(refuses("larger picture", pps));
  pps = plain_pps();
  pps.conformance_window = {64, 64, 0, 0};
  EXPECT_TRUE(refuses("window is empty", pps));
  pps = tiled_pps();
  pps.slice_rectangles[1].tiles = {0, 0, 3, 1};
  EXPECT_TRUE(refuses("overlap", pps));
  pps = tiled_pps();
  pps.slice_rectangles.pop_back();
  EXPECT_TRUE(refuses("do not cover", pps));
}

TEST(SliceHeader, ComesBackWithListsWeightsAndEntryPoints) {
  const Sps sps = rich_sps();
  Pps pps = tiled_pps();
  pps.weighted_bipred_flag = true;
  pps.deblocking.beta_offset_div2[kLuma] = -3;
  write_pps(pps);
  const PictureLayout layout(sps, pps);
  const SliceHeaderContext context{sps, pps, layout, NalType::Trail};

  PictureHeader picture;
  picture.inter_slice_allowed_flag = true;
  const Bytes picture_bytes = write_picture_header(picture, sps, pps);
  SliceHeader slice;
  slice.slice_address = 3;
  slice.slice_type = SliceType::B;
  slice.ref_pic_lists[0].entries.push_back({.delta_poc = -2});
  slice.ref_pic_lists[0].entries.push_back({.delta_poc = 0});
  slice.ref_pic_lists[1].entries.push_back({RefKind::LongTerm, 0, 13, true, 2});
  slice.num_ref_idx_active = {2, 1};
  slice.pred_weight_table = {5, 6, {}, {}};
  slice.pred_weight_table.weights[0][1] = {true, true, {20, 70, 50}, {-7, 3, -128}};
  slice.entry_point_offsets = {70000, 1};
  const Bytes bytes = write_slice_header(slice, context, picture);

  BitReader picture_reader(picture_bytes);
  BitReader reader(bytes);
  EXPECT_FALSE(reader.flag());
  const SliceHeader read = read_slice_header(reader, context, read_picture_header(picture_reader, sps, pps), false);
  EXPECT_EQ(reader.bits_left(), 0U);
  EXPECT_EQ(read.ctu_addresses.size(), 8U);
  EXPECT_EQ(read.num_ref_idx_active, (std::array{2, 1}));
  EXPECT_EQ(read.ref_pic_lists[0].entries[0].delta_poc, -2);
  EXPECT_EQ(read.ref_pic_lists[1].entries[0].poc_lsb_lt, 13);
  EXPECT_EQ(read.ref_pic_lists[1].entries[0].delta_poc_msb_cycle_lt, 2);
  EXPECT_EQ(read.pred_weight_table.weights[0][0].weight, (std::array{32, 64, 64}));
  EXPECT_EQ(read.pred_weight_table.weights[0][1].weight, (std::array{20, 70, 50}));
  EXPECT_EQ(read.pred_weight_table.weights[0][1].offset, (std::array{-7, 3, -128}));
  EXPECT_EQ(read.deblocking.beta_offset_div2, (std::array{-3, -3, -3}));
  EXPECT_EQ(read.entry_point_offsets, (std::vector<uint32_t>{70000, 1}));
}

TEST(Aps, AlfFiltersComeBack) {
  AlfAps alf;
  alf.luma.push_back({{-128, 127, 3}, {}});
  alf.luma.push_back({{0, -1}, {3, 1}});
  alf.luma_coeff_delta_idx[24] = 1;
  alf.chroma.push_back({{5, -6}, {}});
  alf.cross_component[1].push_back({-64, 64, 1, 0, -2});
  const AlfAps read = round_trip(alf);
  EXPECT_EQ(read.luma_filter(0), alf.luma[0]);
  EXPECT_EQ(read.luma_filter(24), alf.luma[1]);
  EXPECT_EQ(read.chroma[0], alf.chroma[0]);
  EXPECT_TRUE(read.cross_component[0].empty());
  EXPECT_EQ(read.cross_component[1][0], alf.cross_component[1][0]);
}

TEST(Aps, ALumaMappingComesBackAndIsCheckedAgainstTheDepth) {
  const LmcsAps read = round_trip(LmcsAps{1, 13, {0, 20, -40}, -7});
  EXPECT_EQ(read.codewords(2, 10), 24);
  EXPECT_EQ(read.codewords(14, 10), 0);
  EXPECT_EQ(read.delta_crs, -7);
  EXPECT_NO_THROW(read.check(10));
  EXPECT_TRUE(fails(Fault::BadStream, "codewords", [&] { read.check(8); }));
  EXPECT_TRUE(fails(Fault::BadStream, "1024 codewords", [] { LmcsAps{}.check(10); }));
}

TEST(Aps, ScalingMatricesComeBack) {
  constexpr int kFirstSizeOf64 = 26;
  Random random(2);
  ScalingListAps lists;
  for (int id = 0; id < kFirstSizeOf64; ++id) {
    ScalingMatrix& matrix = lists.matrices[id];
    for (int i = 0; i < ScalingListAps::side(id) * ScalingListAps::side(id); ++i) {
      matrix.values[i] = random.between(1, 255);
    }
    matrix.dc = ScalingListAps::has_dc(id) ? random.between(1, 255) : matrix.values[0];
  }
  lists.matrices[26] = lists.matrices[20];
  lists.matrices[27] = lists.matrices[9];
  EXPECT_EQ(round_trip(lists).matrices, lists.matrices);
}

// Whatever a reader accepts, the writer must accept too and keep as it is.
template <class Structure>
void check_mutations(Structure structure, Structure (*read)(ByteSpan), Bytes (*write)(Structure&)) {
  const Bytes original = write(structure);
  Random random(3);
  int accepted = 0;
  for (int round = 0; round < 3000; ++round) {
    Bytes bytes = original;
    for (int i = random.between(1, 3); i > 0; --i) bytes[random.next() % bytes.size()] ^= 1 << random.between(0, 7);
    try {
      structure = read(bytes);
    } catch (const Error&) {
      continue;
    }
    ++accepted;
    const Bytes once = write(structure);
    structure = read(once);
    ASSERT_EQ(write(structure), once);
  }
  EXPECT_GT(accepted, 100);
}

TEST(ParameterSets, DamagedOnesAreRefusedOrWrittenBackUnchanged) {
  check_mutations(
      rich_sps(), +[](ByteSpan rbsp) { return read_sps(rbsp); }, write_sps);
  check_mutations(tiled_pps(), read_pps, write_pps);
}

}  // namespace
}  // namespace quintet::testing
