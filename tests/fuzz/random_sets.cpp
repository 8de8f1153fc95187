#include "fuzz/random_sets.h"

#include <algorithm>

namespace quintet::testing {
namespace {

int size_unit(const Sps& sps) {
  return std::max(8, sps.min_cb_size());
}

Size size_in_ctus(const Sps& sps, Size picture) {
  return {ceil_div(picture.width, sps.ctu_size()), ceil_div(picture.height, sps.ctu_size())};
}

// Mostly a few CTUs. Some are so wide that the memory for block copy wraps around.
Size small_size(Dice& dice, const Sps& sps) {
  const int unit = size_unit(sps);
  const int longest = dice.one_in(5) ? 2 * sps.ctu_size() + unit : std::max(96, sps.ctu_size() + unit);
  const int width = unit * dice.between(1, (dice.one_in(40) ? 1100 : longest) / unit);
  const int allowed_width = std::min(width, kMaxFuzzedPixels / unit);
  return {allowed_width, unit * dice.between(1, std::min(longest, kMaxFuzzedPixels / allowed_width) / unit)};
}

void choose_size(Dice& dice, Sps& sps, std::optional<Size> given) {
  const Size size = given ? *given : small_size(dice, sps);
  sps.pic_width_max_in_luma_samples = round_up(size.width, size_unit(sps));
  sps.pic_height_max_in_luma_samples = round_up(size.height, size_unit(sps));
  if (dice.one_in(4)) sps.conformance_window = {dice.in(0, 1), dice.in(0, 2), dice.in(0, 1), dice.in(0, 2)};
}

// A grid, whose last column and row may be smaller.
void choose_subpictures(Dice& dice, Sps& sps) {
  const Size all = size_in_ctus(sps, sps.max_picture_size());
  const Size each{dice.between(1, all.width), dice.between(1, all.height)};
  sps.subpic_info_present_flag = true;
  sps.res_change_in_clvs_allowed_flag = false;
  sps.subpictures.clear();
  for (int y = 0; y < all.height; y += each.height) {
    for (int x = 0; x < all.width; x += each.width) {
      const Rect ctus = Rect{x, y, each.width, each.height}.clipped_to(all);
      sps.subpictures.push_back({ctus, dice.mostly(), dice.coin(), 3 * sps.subpicture_count() + 1});
    }
  }
  sps.subpic_same_size_flag = all.width % each.width == 0 && all.height % each.height == 0 && dice.coin();
  sps.subpic_id_len_minus1 = dice.in(8, 15);
  dice.toss({&sps.independent_subpics_flag, &sps.subpic_id_mapping_explicitly_signalled_flag,
             &sps.subpic_id_mapping_present_flag});
}

Extensions random_extensions(Dice& dice, bool plain) {
  return {static_cast<BlockCopyArea>(dice.below(3)),
          static_cast<CorrectionMethod>(dice.below(2)),
          static_cast<ModeList>(plain ? 0 : dice.below(2)),
          static_cast<QpPredictor>(plain ? 0 : dice.below(6)),
          dice.coin(),
          static_cast<LengthRule>(dice.below(6))};
}

void choose_tools(Dice& dice, Sps& s) {
  // clang-format off
  for (bool* flag : {
      &s.gdr_enabled_flag, &s.transform_skip_enabled_flag, &s.bdpcm_enabled_flag, &s.mts_enabled_flag,
      &s.lfnst_enabled_flag, &s.joint_cbcr_enabled_flag, &s.sao_enabled_flag, &s.alf_enabled_flag,
      &s.ccalf_enabled_flag, &s.temporal_mvp_enabled_flag, &s.sbtmvp_enabled_flag, &s.amvr_enabled_flag,
      &s.bdof_enabled_flag, &s.smvd_enabled_flag, &s.dmvr_enabled_flag, &s.mmvd_enabled_flag, &s.sbt_enabled_flag,
      &s.affine_enabled_flag, &s.six_param_affine_enabled_flag, &s.affine_amvr_enabled_flag,
      &s.affine_prof_enabled_flag, &s.bcw_enabled_flag, &s.ciip_enabled_flag, &s.gpm_enabled_flag, &s.isp_enabled_flag,
      &s.mrl_enabled_flag, &s.mip_enabled_flag, &s.cclm_enabled_flag}) {
    *flag = dice.mostly();
  }
  dice.toss({
      &s.ref_pic_resampling_enabled_flag, &s.res_change_in_clvs_allowed_flag, &s.entry_point_offsets_present_flag,
      &s.poc_msb_cycle_flag, &s.partition_constraints_override_enabled_flag, &s.qtbtt_dual_tree_intra_flag,
      &s.max_luma_transform_size_64_flag, &s.explicit_mts_intra_enabled_flag, &s.explicit_mts_inter_enabled_flag,
      &s.same_qp_table_for_chroma_flag, &s.lmcs_enabled_flag, &s.weighted_pred_flag, &s.weighted_bipred_flag,
      &s.long_term_ref_pics_flag, &s.idr_rpl_present_flag, &s.rpl1_same_as_rpl0_flag, &s.ref_wraparound_enabled_flag,
      &s.bdof_control_present_in_ph_flag, &s.dmvr_control_present_in_ph_flag, &s.mmvd_fullpel_only_enabled_flag,
      &s.prof_control_present_in_ph_flag, &s.chroma_horizontal_collocated_flag, &s.chroma_vertical_collocated_flag,
      &s.ibc_enabled_flag, &s.ladf_enabled_flag, &s.explicit_scaling_list_enabled_flag,
      &s.scaling_matrix_for_lfnst_disabled_flag, &s.scaling_matrix_for_alternative_colour_space_disabled_flag,
      &s.scaling_matrix_designated_colour_space_flag, &s.dep_quant_enabled_flag, &s.sign_data_hiding_enabled_flag,
      &s.virtual_boundaries_enabled_flag, &s.virtual_boundaries_present_flag});
  // clang-format on
  s.log2_transform_skip_max_size_minus2 = dice.in(0, 3);
  s.min_qp_prime_ts = dice.in(0, 8);
  s.six_minus_max_num_merge_cand = dice.in(0, 5);
  s.max_num_merge_cand_minus_max_num_gpm_cand = dice.in(0, std::max(s.max_merge_candidates() - 2, 0));
  s.five_minus_max_num_subblock_merge_cand =
      dice.in(0, length_code_of(s.extensions, s.temporal_mvp_enabled_flag && s.sbtmvp_enabled_flag).max_code);
  s.six_minus_max_num_ibc_merge_cand = dice.in(0, s.extensions.corrects_block_vectors() ? 3 : 5);
  s.log2_parallel_merge_level_minus2 = dice.in(0, s.log2_ctu_size() - 2);
}

void choose_qp_rules(Dice& dice, Sps& sps) {
  for (ChromaQpMapping& mapping : sps.chroma_qp_mappings) {
    mapping.qp_table_start_minus26 = dice.in(-26 - sps.qp_bd_offset(), 30);
    mapping.steps.resize(dice.in(1, 3));
    for (ChromaQpMapping::Step& step : mapping.steps) step = {dice.in(0, 10), dice.in(0, 15)};
  }
  sps.ladf_lowest_interval_qp_offset = dice.in(-63, 63);
  for (int count = dice.in(1, 4), bound = 0; count > 0; --count) {
    sps.ladf_intervals.push_back({dice.in(-63, 63), bound += dice.in(1, 250)});
  }
}

void choose_description(Dice& dice, Sps& sps) {
  sps.max_sublayers_minus1 = dice.in(0, kMaxSublayers - 1);
  sps.num_extra_ph_bits = dice.in(0, 9);
  sps.num_extra_sh_bits = dice.in(0, 9);
  sps.dpb = {dice.in(6, kMaxDpbSize - 1), dice.in(0, 6), static_cast<uint32_t>(dice.in(0, 3))};
  if (dice.one_in(4)) {
    TimingHrd& timing = sps.timing.emplace();
    timing.num_units_in_tick = static_cast<uint32_t>(dice.next()) >> dice.in(0, 31);
    timing.time_scale = static_cast<uint32_t>(dice.next()) >> dice.in(0, 31);
    timing.elemental_duration_in_tc_minus1 = dice.in(0, 2047);
    dice.toss({&timing.nal_hrd_params_present_flag, &timing.vcl_hrd_params_present_flag,
               &timing.fixed_pic_rate_general_flag, &timing.fixed_pic_rate_within_cvs_flag});
  }
  if (dice.one_in(4)) {
    Vui& vui = sps.vui.emplace();
    vui.sample_aspect_ratio = {dice.in(0, 4), dice.in(0, 3)};
    vui.chroma_sample_loc_type = dice.in(0, Vui::kUnspecifiedChromaLocation);
    dice.toss({&vui.interlaced_source_flag, &vui.overscan_info_present_flag, &vui.full_range_flag});
  }
}

// The first holds the previous picture.
void choose_reference_lists(Dice& dice, Sps& sps) {
  for (std::vector<RefPicListStruct>& lists : sps.ref_pic_lists) {
    lists.resize(dice.in(1, 3));
    for (RefPicListStruct& list : lists) {
      const bool long_term = sps.long_term_ref_pics_flag && &list != &lists.front();
      list.ltrp_in_header_flag = dice.coin();
      list.entries.push_back({.kind = long_term ? RefKind::LongTerm : RefKind::ShortTerm, .delta_poc = -1});
    }
  }
}

// Makes one slice of the tiles, or several of a single one.
void add_slices(Dice& dice, Pps& pps, const Rect& tiles, int ctu_rows) {
  SliceRectangle rectangle{tiles, {}};
  if (tiles.area() == 1 && ctu_rows > 1 && dice.coin()) {
    rectangle.exp_slice_heights_in_ctus = {dice.in(1, ctu_rows - 1)};
  }
  pps.num_slices_in_pic_minus1 += count_of(part_boundaries(rectangle.exp_slice_heights_in_ctus, ctu_rows)) - 1;
  pps.slice_rectangles.push_back(rectangle);
}

void choose_tiles_and_slices(Dice& dice, const Sps& sps, Pps& pps) {
  const Size all = size_in_ctus(sps, pps.picture_size());
  const bool has_subpictures = sps.subpicture_count() > 1;
  const Size tile =
      has_subpictures ? sps.subpictures[0].ctus.size() : Size{dice.in(1, all.width), dice.in(1, all.height)};
  pps.no_pic_partition_flag = false;
  pps.exp_tile_column_widths = {tile.width};
  pps.exp_tile_row_heights = {tile.height};
  pps.rect_slice_flag = has_subpictures || dice.coin();
  pps.single_slice_per_subpic_flag = dice.one_in(3);

  const std::vector<int> rows = part_boundaries(pps.exp_tile_row_heights, all.height);
  const Size grid{ceil_div(all.width, tile.width), count_of(rows) - 1};
  const auto span = [&](int room) { return has_subpictures ? 1 : dice.between(1, room); };
  pps.num_slices_in_pic_minus1 = -1;
  for (Rect tiles; tiles.y < grid.height; tiles.y += tiles.height) {
    tiles.height = span(grid.height - tiles.y);
    for (tiles.x = 0; tiles.x < grid.width; tiles.x += tiles.width) {
      tiles.width = span(grid.width - tiles.x);
      add_slices(dice, pps, tiles, rows[tiles.y + 1] - rows[tiles.y]);
    }
  }
}

void choose_geometry(Dice& dice, const Sps& sps, Pps& pps) {
  const auto side = [&](int longest) {
    const int units = longest / size_unit(sps);
    return sps.res_change_in_clvs_allowed_flag ? size_unit(sps) * dice.in(ceil_div(units, 3), units) : longest;
  };
  pps.pic_width_in_luma_samples = side(sps.pic_width_max_in_luma_samples);
  pps.pic_height_in_luma_samples = side(sps.pic_height_max_in_luma_samples);
  if (dice.one_in(4)) pps.conformance_window = {dice.in(0, 2), dice.in(0, 1), dice.in(0, 2), dice.in(0, 1)};
  if (sps.ref_pic_resampling_enabled_flag && dice.coin()) {
    const int reach = dice.coin() ? 4 : std::min(pps.pic_width_in_luma_samples, pps.pic_height_in_luma_samples);
    pps.scaling_window = {dice.in(-reach, 1), dice.in(-reach, 2), dice.in(-reach, 2), dice.in(-reach, 1)};
  }
  const int spare_blocks = (pps.pic_width_in_luma_samples - sps.ctu_size()) / sps.min_cb_size() - 2;
  pps.ref_wraparound_enabled_flag = sps.ref_wraparound_enabled_flag && spare_blocks >= 0;
  pps.pic_width_minus_wraparound_offset = dice.in(0, std::max(spare_blocks, 0));
}

template <class Filters>
void fill_filters(Dice& dice, Filters& filters, int count) {
  const int reach = dice.coin() ? 7 : 127;
  const int clips = dice.coin() ? 4 : 1;
  resize(filters, count);
  for (auto& filter : filters) {
    for (int8_t& coefficient : filter.coeff) coefficient = static_cast<int8_t>(dice.in(-reach - 1, reach));
    for (uint8_t& index : filter.clip_idx) index = dice.below(clips);
  }
}

}  // namespace

PartitionLimits random_limits(Dice& dice, const Sps& sps, TreeKind kind) {
  const int range = sps.log2_ctu_size() - sps.log2_min_cb_size();
  const int range_to_64 = std::min(6, sps.log2_ctu_size()) - sps.log2_min_cb_size();
  const int quad = dice.in(0, range_to_64);
  return {quad, dice.in(0, dice.coin() ? 2 * range : std::min(range, 3)),
          dice.in(0, (kind == TreeKind::IntraChroma ? range_to_64 : range) - quad), dice.in(0, range_to_64 - quad)};
}

VirtualBoundaries random_boundaries(Dice& dice, Size picture) {
  const auto positions = [&](int extent) {
    FixedVector<int, 3> list{};
    for (int count = extent > 8 ? dice.in(0, 3) : 0; count > 0; --count) list.push_back(8 * dice.in(1, extent / 8 - 1));
    return list;
  };
  return {positions(picture.width), positions(picture.height)};
}

DeblockingParameters random_deblocking(Dice& dice) {
  DeblockingParameters deblocking{dice.coin(), dice.one_in(5)};
  for (int& offset : deblocking.beta_offset_div2) offset = dice.in(-12, 12);
  for (int& offset : deblocking.tc_offset_div2) offset = dice.in(-12, 12);
  return deblocking;
}

Sps random_sps(Dice& dice, StreamFormat format, bool plain, std::optional<Size> size) {
  Sps sps;
  sps.format = format;
  if (format == StreamFormat::Extended) sps.extensions = random_extensions(dice, plain);
  sps.chroma_format_idc = dice.in(0, 3);
  sps.bitdepth_minus8 = dice.in(0, 2);
  sps.log2_ctu_size_minus5 = dice.coin() ? 0 : dice.in(0, 2);
  sps.log2_min_luma_coding_block_size_minus2 = dice.mostly() ? 0 : dice.in(0, std::min(4, sps.log2_ctu_size() - 2));
  sps.log2_max_pic_order_cnt_lsb_minus4 = dice.in(3, 12);
  sps.intra_slice_luma = random_limits(dice, sps, TreeKind::IntraLuma);
  sps.intra_slice_chroma = random_limits(dice, sps, TreeKind::IntraChroma);
  sps.inter_slice = random_limits(dice, sps, TreeKind::Inter);
  choose_size(dice, sps, size);
  choose_tools(dice, sps);
  choose_qp_rules(dice, sps);
  choose_description(dice, sps);
  choose_reference_lists(dice, sps);
  sps.virtual_boundaries = random_boundaries(dice, sps.max_picture_size());
  if (plain) return sps;
  dice.toss({&sps.entropy_coding_sync_enabled_flag, &sps.palette_enabled_flag, &sps.act_enabled_flag});
  // Each substream costs the maker of slice data a pass over all before it.
  sps.entropy_coding_sync_enabled_flag &= size_in_ctus(sps, sps.max_picture_size()).height <= 64;
  if (dice.one_in(3)) choose_subpictures(dice, sps);
  return sps;
}

Pps random_pps(Dice& dice, const Sps& sps, bool plain) {
  Pps pps;
  // clang-format off
  dice.toss({
      &pps.output_flag_present_flag, &pps.loop_filter_across_tiles_enabled_flag, &pps.tile_idx_delta_present_flag,
      &pps.loop_filter_across_slices_enabled_flag, &pps.cabac_init_present_flag, &pps.rpl1_idx_present_flag,
      &pps.cu_qp_delta_enabled_flag, &pps.joint_cbcr_qp_offset_present_flag, &pps.slice_chroma_qp_offsets_present_flag,
      &pps.deblocking_filter_override_enabled_flag, &pps.dbf_info_in_ph_flag, &pps.rpl_info_in_ph_flag,
      &pps.sao_info_in_ph_flag, &pps.alf_info_in_ph_flag, &pps.wp_info_in_ph_flag, &pps.qp_delta_info_in_ph_flag,
      &pps.picture_header_extension_present_flag, &pps.slice_header_extension_present_flag});
  // clang-format on
  pps.log2_ctu_size_minus5 = sps.log2_ctu_size_minus5;
  choose_geometry(dice, sps, pps);
  if (sps.subpicture_count() > 1 || (!plain && dice.mostly())) choose_tiles_and_slices(dice, sps, pps);
  if (sps.subpic_id_mapping_explicitly_signalled_flag && !sps.subpic_id_mapping_present_flag) {
    pps.subpic_id_len_minus1 = sps.subpic_id_len_minus1;
    for (const Subpicture& subpicture : sps.subpictures) pps.subpic_ids.push_back(subpicture.id + 1);
  }
  pps.num_ref_idx_default_active_minus1 = {dice.in(0, 3), dice.in(0, 3)};
  pps.weighted_pred_flag = sps.weighted_pred_flag && dice.coin();
  pps.weighted_bipred_flag = sps.weighted_bipred_flag && dice.coin();
  pps.init_qp_minus26 = dice.in(-26 - sps.qp_bd_offset(), 37);
  pps.chroma_tool_offsets_present_flag = sps.has_chroma() && dice.mostly();
  const auto offsets = [&] { return ChromaQpOffsets{dice.in(-12, 12), dice.in(-12, 12), dice.in(-12, 12)}; };
  pps.chroma_qp_offsets = offsets();
  pps.cu_chroma_qp_offset_list_enabled_flag = !plain && dice.coin();
  for (int count = dice.in(1, 6); count > 0; --count) pps.chroma_qp_offset_list.push_back(offsets());
  pps.deblocking = random_deblocking(dice);
  return pps;
}

Aps random_alf(Dice& dice) {
  AlfAps alf;
  fill_filters(dice, alf.luma, dice.in(1, dice.one_in(8) ? kAlfClasses : 2));
  fill_filters(dice, alf.chroma, dice.in(1, dice.one_in(4) ? 8 : 2));
  for (uint8_t& index : alf.luma_coeff_delta_idx) index = dice.below(alf.luma.size());
  for (auto& filters : alf.cross_component) {
    resize(filters, dice.in(1, 4));
    for (AlfCrossComponentFilter& filter : filters) {
      for (int8_t& coefficient : filter) coefficient = static_cast<int8_t>(dice.in(-1, 1) * (1 << dice.in(0, 6)));
    }
  }
  return {0, true, alf};
}

Aps random_luma_mapping(Dice& dice, int bit_depth) {
  const int unchanged = 1 << (bit_depth - 4);
  LmcsAps lmcs;
  lmcs.min_bin_idx = dice.in(0, 7);
  lmcs.max_bin_idx = dice.in(7, kLmcsBins - 1);
  lmcs.delta_crs = dice.in(-7, 7);
  const int fewest = unchanged / 8 + std::max(-lmcs.delta_crs, 0);
  int spare = max_sample(bit_depth) - fewest * (lmcs.max_bin_idx - lmcs.min_bin_idx + 1);
  for (int bin = lmcs.min_bin_idx; bin <= lmcs.max_bin_idx; ++bin) {
    const int extra = dice.in(0, std::min(spare, unchanged * (dice.one_in(8) ? 7 : 1)));
    spare -= extra;
    lmcs.delta_cw[bin] = fewest + extra - unchanged;
  }
  return {0, true, lmcs};
}

// Most matrices repeat the one before, which keeps the set small.
Aps random_scaling_lists(Dice& dice) {
  ScalingListAps lists;
  for (int id = 0; id < kScalingMatrices; ++id) {
    ScalingMatrix& matrix = lists.matrices[id];
    const int side = ScalingListAps::side(id);
    if (id > 0 && side == ScalingListAps::side(id - 1) && !dice.one_in(6)) {
      matrix = lists.matrices[id - 1];
      continue;
    }
    std::fill_n(matrix.values.begin(), side * side, dice.in(1, 255));
    matrix.dc = matrix.values[dice.below(4)] = dice.in(1, 255);
  }
  return {0, true, lists};
}

}  // namespace quintet::testing
