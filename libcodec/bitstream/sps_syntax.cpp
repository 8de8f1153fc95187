// Clauses 7.3.2.4 and 7.4.3.4.
#include <algorithm>

#include "base/error.h"
#include "bitstream/header_syntax.h"
#include "bitstream/part_syntax.h"

namespace quintet {
namespace {

Size size_in_ctus(const Sps& sps) {
  return {ceil_div(sps.pic_width_max_in_luma_samples, sps.ctu_size()),
          ceil_div(sps.pic_height_max_in_luma_samples, sps.ctu_size())};
}

void code_picture_size(Syntax& s, Sps& sps) {
  int64_t width = sps.pic_width_max_in_luma_samples;
  int64_t height = sps.pic_height_max_in_luma_samples;
  s.ue("sps_pic_width_max_in_luma_samples", width, Syntax::kMaxGolomb);
  s.ue("sps_pic_height_max_in_luma_samples", height, Syntax::kMaxGolomb);
  if (std::max(width, height) > kMaxPictureSide) {
    fail(Fault::Unsupported, "the picture size ", width, "x", height, " is beyond the limit of ", kMaxPictureSide,
         " samples a side");
  }
  if (width == 0 || height == 0) s.reject("the SPS has an empty picture");
  sps.pic_width_max_in_luma_samples = static_cast<int>(width);
  sps.pic_height_max_in_luma_samples = static_cast<int>(height);
  if (s.coded_flag(sps.conformance_window != WindowOffsets{})) code_conformance_window(s, sps.conformance_window);
  // Hosts size their output by it before any PPS is seen.
  const Rect window = window_in(sps, sps.max_picture_size(), sps.conformance_window);
  if (window.width <= 0 || window.height <= 0) s.reject("the conformance window of the SPS is empty");
}

void code_subpicture_area(Syntax& s, Sps& sps, int index) {
  const Size picture = size_in_ctus(sps);
  Rect& area = sps.subpictures[index].ctus;
  if (index > 0 && sps.subpic_same_size_flag) {
    const Size size = sps.subpictures[0].ctus.size();
    const int columns = picture.width / size.width;
    area = {index % columns * size.width, index / columns * size.height, size.width, size.height};
    if (area.bottom() > picture.height) s.reject("the subpictures do not fit the picture");
    return;
  }
  const int x_bits = ceil_log2(picture.width);
  const int y_bits = ceil_log2(picture.height);
  s.u_if(index > 0, "sps_subpic_ctu_top_left_x", area.x, x_bits, picture.width - 1);
  s.u_if(index > 0, "sps_subpic_ctu_top_left_y", area.y, y_bits, picture.height - 1);
  const Size room{picture.width - area.x, picture.height - area.y};
  const bool last = index == sps.subpicture_count() - 1;
  area.width = last ? room.width : s.u_minus1("sps_subpic_width_minus1", area.width, x_bits, room.width);
  area.height = last ? room.height : s.u_minus1("sps_subpic_height_minus1", area.height, y_bits, room.height);
}

void code_subpictures(Syntax& s, Sps& sps) {
  const bool present = s.flag(sps.subpic_info_present_flag);
  const int count = present ? s.ue_minus1("sps_num_subpics_minus1", sps.subpicture_count(), kMaxSlicesPerPicture) : 1;
  sps.subpictures.resize(count);
  s.flag_if(count > 1, sps.independent_subpics_flag, true);
  s.flag_if(count > 1, sps.subpic_same_size_flag);
  for (int i = 0; i < count; ++i) {
    code_subpicture_area(s, sps, i);
    s.flag_if(!sps.independent_subpics_flag, sps.subpictures[i].treated_as_pic_flag, true);
    s.flag_if(!sps.independent_subpics_flag, sps.subpictures[i].loop_filter_across_subpic_enabled_flag);
  }
  s.ue_if(present, "sps_subpic_id_len_minus1", sps.subpic_id_len_minus1, 15);
  s.flag_if(present, sps.subpic_id_mapping_explicitly_signalled_flag);
  if (s.flag_if(sps.subpic_id_mapping_explicitly_signalled_flag, sps.subpic_id_mapping_present_flag)) {
    for (Subpicture& subpicture : sps.subpictures) s.u("sps_subpic_id", subpicture.id, sps.subpic_id_len_minus1 + 1);
  }
}

// Only the number of extra header bits matters.
int code_extra_bits(Syntax& s, int count) {
  int bytes = ceil_div(count, 8);
  s.u("sps_num_extra_bytes", bytes, 2);
  int present = 0;
  for (int i = 0; i < 8 * bytes; ++i) present += s.coded_flag(i < count) ? 1 : 0;
  return present;
}

// The version comes first, since a later one may change all that follows.
void code_extensions(Syntax& s, Extensions& extensions) {
  const int version = s.ue_minus1("ext_version_minus1", kExtendedFormatVersion, INT_MAX);
  if (version > kExtendedFormatVersion) {
    fail(Fault::Unsupported, "the stream has version ", version,
         " of the extended format, and this release reads only up to version ", kExtendedFormatVersion);
  }
  const auto choice = [&](const char* name, auto& field, auto last) { s.ue(name, field, static_cast<int>(last)); };
  choice("ext_ibc_area", extensions.block_copy_area, BlockCopyArea::Picture);
  if (extensions.block_copy_area == BlockCopyArea::Units) {
    choice("ext_ibc_correction", extensions.correction, CorrectionMethod::Rectangles);
  }
  choice("ext_mode_list", extensions.mode_list, ModeList::FiveNeighbours);
  choice("ext_qp_predictor", extensions.qp_predictor, QpPredictor::E);
  s.flag(extensions.planar_motion);
  choice("ext_subblock_length_rule", extensions.length_rule, LengthRule::E4Six);
}

void code_format(Syntax& s, Sps& sps) {
  s.u("sps_seq_parameter_set_id", sps.seq_parameter_set_id, 4);
  s.u("sps_video_parameter_set_id", sps.video_parameter_set_id, 4);
  if (sps.format == StreamFormat::Extended) code_extensions(s, sps.extensions);
  s.u("sps_max_sublayers_minus1", sps.max_sublayers_minus1, 3, kMaxSublayers - 1);
  s.u("sps_chroma_format_idc", sps.chroma_format_idc, 2);
  s.u("sps_log2_ctu_size_minus5", sps.log2_ctu_size_minus5, 2, 2);
  if (s.flag(sps.ptl_dpb_hrd_params_present_flag)) {
    code_profile_tier_level(s, sps.profile_tier_level, sps.max_sublayers_minus1);
  }
  s.flag(sps.gdr_enabled_flag);
  s.flag_if(s.flag(sps.ref_pic_resampling_enabled_flag), sps.res_change_in_clvs_allowed_flag);
  code_picture_size(s, sps);
  code_subpictures(s, sps);
  s.ue("sps_bitdepth_minus8", sps.bitdepth_minus8, 8);
  s.flag(sps.entropy_coding_sync_enabled_flag);
  s.flag(sps.entry_point_offsets_present_flag);
  s.u("sps_log2_max_pic_order_cnt_lsb_minus4", sps.log2_max_pic_order_cnt_lsb_minus4, 4, 12);
  s.ue_if(s.flag(sps.poc_msb_cycle_flag), "sps_poc_msb_cycle_len_minus1", sps.poc_msb_cycle_len_minus1,
          31 - sps.poc_lsb_bits());
  sps.num_extra_ph_bits = code_extra_bits(s, sps.num_extra_ph_bits);
  sps.num_extra_sh_bits = code_extra_bits(s, sps.num_extra_sh_bits);
  if (sps.ptl_dpb_hrd_params_present_flag) code_dpb_parameters(s, sps.dpb, sps.max_sublayers_minus1);
}

void code_partitioning(Syntax& s, Sps& sps) {
  s.ue("sps_log2_min_luma_coding_block_size_minus2", sps.log2_min_luma_coding_block_size_minus2,
       std::min(4, sps.log2_ctu_size() - 2));
  s.flag(sps.partition_constraints_override_enabled_flag);
  code_partition_limits(s, sps.intra_slice_luma, sps, TreeKind::IntraLuma);
  if (s.flag_if(sps.has_chroma(), sps.qtbtt_dual_tree_intra_flag)) {
    code_partition_limits(s, sps.intra_slice_chroma, sps, TreeKind::IntraChroma);
  } else {
    sps.intra_slice_chroma = {};
  }
  code_partition_limits(s, sps.inter_slice, sps, TreeKind::Inter);
}

void code_transforms(Syntax& s, Sps& sps) {
  s.flag_if(sps.ctu_size() > 32, sps.max_luma_transform_size_64_flag);
  s.ue_if(s.flag(sps.transform_skip_enabled_flag), "sps_log2_transform_skip_max_size_minus2",
          sps.log2_transform_skip_max_size_minus2, 3);
  s.flag_if(sps.transform_skip_enabled_flag, sps.bdpcm_enabled_flag);
  s.flag(sps.mts_enabled_flag);
  s.flag_if(sps.mts_enabled_flag, sps.explicit_mts_intra_enabled_flag);
  s.flag_if(sps.mts_enabled_flag, sps.explicit_mts_inter_enabled_flag);
  s.flag(sps.lfnst_enabled_flag);
  s.flag_if(sps.has_chroma(), sps.joint_cbcr_enabled_flag);
}

int coded_chroma_qp_tables(const Sps& sps) {
  return sps.same_qp_table_for_chroma_flag ? 1 : (sps.joint_cbcr_enabled_flag ? 3 : 2);
}

void code_chroma_qp_mapping(Syntax& s, ChromaQpMapping& mapping, int qp_bd_offset) {
  constexpr int kMaxStep = 127;
  s.se("sps_qp_table_start_minus26", mapping.qp_table_start_minus26, -26 - qp_bd_offset, 36);
  mapping.steps.resize(
      s.ue_minus1("sps_num_points_in_qp_table_minus1", count_of(mapping.steps), 37 - mapping.qp_table_start_minus26));
  for (ChromaQpMapping::Step& step : mapping.steps) {
    s.ue("sps_delta_qp_in_val_minus1", step.delta_qp_in_val_minus1, kMaxStep);
    s.ue("sps_delta_qp_diff_val", step.delta_qp_diff_val, kMaxStep);
  }
}

void code_chroma_qp_mappings(Syntax& s, Sps& sps) {
  s.flag_if(sps.has_chroma(), sps.same_qp_table_for_chroma_flag, true);
  for (int i = 0; sps.has_chroma() && i < coded_chroma_qp_tables(sps); ++i) {
    code_chroma_qp_mapping(s, sps.chroma_qp_mappings[i], sps.qp_bd_offset());
  }
  sps.derive_chroma_qp_tables();
}

void code_references(Syntax& s, Sps& sps) {
  s.flag(sps.weighted_pred_flag);
  s.flag(sps.weighted_bipred_flag);
  s.flag(sps.long_term_ref_pics_flag);
  s.flag_if(sps.video_parameter_set_id > 0, sps.inter_layer_prediction_enabled_flag);
  s.flag(sps.idr_rpl_present_flag);
  s.flag(sps.rpl1_same_as_rpl0_flag);
  for (int i = 0; i < (sps.rpl1_same_as_rpl0_flag ? 1 : 2); ++i) {
    size_t count = sps.ref_pic_lists[i].size();
    s.ue("sps_num_ref_pic_lists", count, 64);
    sps.ref_pic_lists[i].resize(count);
    for (RefPicListStruct& list : sps.ref_pic_lists[i]) code_ref_pic_list_struct(s, list, sps, true);
  }
  if (sps.rpl1_same_as_rpl0_flag) sps.ref_pic_lists[1] = sps.ref_pic_lists[0];
}

void code_inter_tools(Syntax& s, Sps& sps) {
  s.flag(sps.ref_wraparound_enabled_flag);
  s.flag_if(s.flag(sps.temporal_mvp_enabled_flag), sps.sbtmvp_enabled_flag);
  s.flag(sps.amvr_enabled_flag);
  s.flag_if(s.flag(sps.bdof_enabled_flag), sps.bdof_control_present_in_ph_flag);
  s.flag(sps.smvd_enabled_flag);
  s.flag_if(s.flag(sps.dmvr_enabled_flag), sps.dmvr_control_present_in_ph_flag);
  s.flag_if(s.flag(sps.mmvd_enabled_flag), sps.mmvd_fullpel_only_enabled_flag);
  s.ue("sps_six_minus_max_num_merge_cand", sps.six_minus_max_num_merge_cand, 5);
  s.flag(sps.sbt_enabled_flag);

  const bool affine = s.flag(sps.affine_enabled_flag);
  s.ue_if(affine, "sps_five_minus_max_num_subblock_merge_cand", sps.five_minus_max_num_subblock_merge_cand,
          length_code_of(sps.extensions, sps.sbtmvp_enabled_flag).max_code);
  s.flag_if(affine, sps.six_param_affine_enabled_flag);
  s.flag_if(affine && sps.amvr_enabled_flag, sps.affine_amvr_enabled_flag);
  s.flag_if(affine, sps.affine_prof_enabled_flag);
  s.flag_if(sps.affine_prof_enabled_flag, sps.prof_control_present_in_ph_flag);

  s.flag(sps.bcw_enabled_flag);
  s.flag(sps.ciip_enabled_flag);
  s.flag_if(sps.max_merge_candidates() >= 2, sps.gpm_enabled_flag);
  s.ue_if(sps.gpm_enabled_flag && sps.max_merge_candidates() >= 3, "sps_max_num_merge_cand_minus_max_num_gpm_cand",
          sps.max_num_merge_cand_minus_max_num_gpm_cand, sps.max_merge_candidates() - 2);
  s.ue("sps_log2_parallel_merge_level_minus2", sps.log2_parallel_merge_level_minus2, sps.log2_ctu_size() - 2);
}

void code_intra_tools(Syntax& s, Sps& sps) {
  s.flag(sps.isp_enabled_flag);
  s.flag(sps.mrl_enabled_flag);
  s.flag(sps.mip_enabled_flag);
  s.flag_if(sps.has_chroma(), sps.cclm_enabled_flag);
  s.flag_if(sps.chroma_format() == ChromaFormat::Yuv420, sps.chroma_horizontal_collocated_flag, true);
  s.flag_if(sps.chroma_format() == ChromaFormat::Yuv420, sps.chroma_vertical_collocated_flag, true);
  s.flag(sps.palette_enabled_flag);
  s.flag_if(sps.chroma_format() == ChromaFormat::Yuv444 && !sps.max_luma_transform_size_64_flag, sps.act_enabled_flag);
  s.ue_if(sps.transform_skip_enabled_flag || sps.palette_enabled_flag, "sps_min_qp_prime_ts", sps.min_qp_prime_ts, 8);
  s.ue_if(s.flag(sps.ibc_enabled_flag), "sps_six_minus_max_num_ibc_merge_cand", sps.six_minus_max_num_ibc_merge_cand,
          sps.extensions.corrects_block_vectors() ? 3 : 5);
}

void code_luma_adaptive_deblocking(Syntax& s, Sps& sps) {
  if (!s.flag(sps.ladf_enabled_flag)) return;
  resize(sps.ladf_intervals, s.u_minus1("sps_num_ladf_intervals_minus2", sps.ladf_intervals.size(), 2, 4));
  s.se("sps_ladf_lowest_interval_qp_offset", sps.ladf_lowest_interval_qp_offset, -63, 63);
  int bound = 0;
  for (LadfInterval& interval : sps.ladf_intervals) {
    s.se("sps_ladf_qp_offset", interval.qp_offset, -63, 63);
    bound +=
        s.ue_minus1("sps_ladf_delta_threshold_minus1", interval.lower_bound - bound, max_sample(sps.bit_depth()) - 1);
    interval.lower_bound = bound;
  }
}

void code_quantisation(Syntax& s, Sps& sps) {
  const bool lists = s.flag(sps.explicit_scaling_list_enabled_flag);
  s.flag_if(lists && sps.lfnst_enabled_flag, sps.scaling_matrix_for_lfnst_disabled_flag);
  s.flag_if(lists && sps.act_enabled_flag, sps.scaling_matrix_for_alternative_colour_space_disabled_flag);
  s.flag_if(sps.scaling_matrix_for_alternative_colour_space_disabled_flag,
            sps.scaling_matrix_designated_colour_space_flag);
  s.flag(sps.dep_quant_enabled_flag);
  s.flag(sps.sign_data_hiding_enabled_flag);
}

void code_sps(Syntax& s, Sps& sps) {
  code_format(s, sps);
  code_partitioning(s, sps);
  code_transforms(s, sps);
  code_chroma_qp_mappings(s, sps);
  s.flag(sps.sao_enabled_flag);
  s.flag_if(s.flag(sps.alf_enabled_flag) && sps.has_chroma(), sps.ccalf_enabled_flag);
  s.flag(sps.lmcs_enabled_flag);
  code_references(s, sps);
  code_inter_tools(s, sps);
  code_intra_tools(s, sps);
  code_luma_adaptive_deblocking(s, sps);
  code_quantisation(s, sps);
  if (s.flag_if(s.flag(sps.virtual_boundaries_enabled_flag), sps.virtual_boundaries_present_flag)) {
    code_virtual_boundaries(s, sps.virtual_boundaries, sps.max_picture_size());
  } else {
    sps.virtual_boundaries = {};
  }
  if (sps.ptl_dpb_hrd_params_present_flag && s.presence(sps.timing)) {
    code_timing_hrd(s, *sps.timing, sps.max_sublayers_minus1);
  }
  s.flag(sps.field_seq_flag);
  if (s.presence(sps.vui)) code_vui_payload(s, *sps.vui);
  s.extension_and_stop();
}

}  // namespace

void Sps::derive_chroma_qp_tables() {
  for (int i = 0; i < 3; ++i) {
    const ChromaQpMapping& mapping = chroma_qp_mappings[i < coded_chroma_qp_tables(*this) ? i : 0];
    const auto set = [&](int qp, int mapped) {
      if (qp <= kMaxQp) chroma_qp_tables[i][qp + kMaxQpBdOffset] = static_cast<int8_t>(std::min(mapped, kMaxQp));
    };
    Point knot{mapping.qp_table_start_minus26 + 26, mapping.qp_table_start_minus26 + 26};
    for (int qp = -kMaxQpBdOffset; qp <= knot.x; ++qp) set(qp, qp);
    for (const ChromaQpMapping::Step& step : mapping.steps) {
      const int run = step.delta_qp_in_val_minus1 + 1;
      const int rise = step.delta_qp_in_val_minus1 ^ step.delta_qp_diff_val;
      for (int m = 1; m <= run; ++m) set(knot.x + m, knot.y + (rise * m + run / 2) / run);
      knot = {knot.x + run, knot.y + rise};
    }
    for (int qp = knot.x + 1; qp <= kMaxQp; ++qp) set(qp, knot.y + qp - knot.x);
  }
}

Sps read_sps(ByteSpan rbsp, StreamFormat format) {
  BitReader reader(rbsp);
  Syntax s(reader);
  Sps sps;
  sps.format = format;
  code_sps(s, sps);
  return sps;
}

Bytes write_sps(Sps& sps) {
  return write_with(code_sps, sps);
}

}  // namespace quintet
