// The sequence parameter set (clause 7.3.2.4). Fields have the standard's names without their prefix.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "bitstream/extensions.h"
#include "bitstream/header_parts.h"
#include "bitstream/sequence_properties.h"

namespace quintet {

inline constexpr int kSpsIdCount = 16;
inline constexpr int kMaxQp = 63;
inline constexpr int kMaxQpBdOffset = 48;
inline constexpr int kMaxSlicesPerPicture = 1000;  // That of the highest level.
inline constexpr int kMaxPictureSide = 32768;      // Beyond every level; keeps all areas within an int.

struct Subpicture {
  Rect ctus;  // Counted in CTUs of the largest picture.
  bool treated_as_pic_flag = true;
  bool loop_filter_across_subpic_enabled_flag = false;
  int id = 0;  // sps_subpic_id
};

// The default is the identity.
struct ChromaQpMapping {
  struct Step {
    int delta_qp_in_val_minus1 = 0;
    int delta_qp_diff_val = 1;
  };
  int qp_table_start_minus26 = 0;
  std::vector<Step> steps = std::vector<Step>(1);
};

struct LadfInterval {
  int qp_offset = 0;
  int lower_bound = 0;  // SpsLadfIntervalLowerBound: the offset holds for luma levels above it.
};

struct Sps {
  int seq_parameter_set_id = 0;
  int video_parameter_set_id = 0;
  StreamFormat format = StreamFormat::H266;
  Extensions extensions;  // All off in H.266.
  int max_sublayers_minus1 = 0;
  int chroma_format_idc = 1;
  int log2_ctu_size_minus5 = 0;
  bool ptl_dpb_hrd_params_present_flag = true;
  ProfileTierLevel profile_tier_level;
  bool gdr_enabled_flag = false;
  bool ref_pic_resampling_enabled_flag = false;
  bool res_change_in_clvs_allowed_flag = false;
  int pic_width_max_in_luma_samples = 0;
  int pic_height_max_in_luma_samples = 0;
  WindowOffsets conformance_window;

  bool subpic_info_present_flag = false;
  bool independent_subpics_flag = true;
  bool subpic_same_size_flag = false;
  std::vector<Subpicture> subpictures = std::vector<Subpicture>(1);
  int subpic_id_len_minus1 = 0;
  bool subpic_id_mapping_explicitly_signalled_flag = false;
  bool subpic_id_mapping_present_flag = false;

  int bitdepth_minus8 = 0;
  bool entropy_coding_sync_enabled_flag = false;
  bool entry_point_offsets_present_flag = false;
  int log2_max_pic_order_cnt_lsb_minus4 = 0;
  bool poc_msb_cycle_flag = false;
  int poc_msb_cycle_len_minus1 = 0;
  int num_extra_ph_bits = 0;
  int num_extra_sh_bits = 0;
  DpbParameters dpb;

  int log2_min_luma_coding_block_size_minus2 = 0;
  bool partition_constraints_override_enabled_flag = false;
  bool qtbtt_dual_tree_intra_flag = false;
  PartitionLimits intra_slice_luma;
  PartitionLimits intra_slice_chroma;
  PartitionLimits inter_slice;

  bool max_luma_transform_size_64_flag = false;
  bool transform_skip_enabled_flag = false;
  int log2_transform_skip_max_size_minus2 = 0;
  bool bdpcm_enabled_flag = false;
  bool mts_enabled_flag = false;
  bool explicit_mts_intra_enabled_flag = false;
  bool explicit_mts_inter_enabled_flag = false;
  bool lfnst_enabled_flag = false;
  bool joint_cbcr_enabled_flag = false;
  bool same_qp_table_for_chroma_flag = true;
  std::array<ChromaQpMapping, 3> chroma_qp_mappings;

  bool sao_enabled_flag = false;
  bool alf_enabled_flag = false;
  bool ccalf_enabled_flag = false;
  bool lmcs_enabled_flag = false;

  bool weighted_pred_flag = false;
  bool weighted_bipred_flag = false;
  bool long_term_ref_pics_flag = false;
  bool inter_layer_prediction_enabled_flag = false;
  bool idr_rpl_present_flag = false;
  bool rpl1_same_as_rpl0_flag = false;
  std::array<std::vector<RefPicListStruct>, 2> ref_pic_lists;

  bool ref_wraparound_enabled_flag = false;
  bool temporal_mvp_enabled_flag = false;
  bool sbtmvp_enabled_flag = false;
  bool amvr_enabled_flag = false;
  bool bdof_enabled_flag = false;
  bool bdof_control_present_in_ph_flag = false;
  bool smvd_enabled_flag = false;
  bool dmvr_enabled_flag = false;
  bool dmvr_control_present_in_ph_flag = false;
  bool mmvd_enabled_flag = false;
  bool mmvd_fullpel_only_enabled_flag = false;
  int six_minus_max_num_merge_cand = 0;
  bool sbt_enabled_flag = false;
  bool affine_enabled_flag = false;
  int five_minus_max_num_subblock_merge_cand = 0;
  bool six_param_affine_enabled_flag = false;
  bool affine_amvr_enabled_flag = false;
  bool affine_prof_enabled_flag = false;
  bool prof_control_present_in_ph_flag = false;
  bool bcw_enabled_flag = false;
  bool ciip_enabled_flag = false;
  bool gpm_enabled_flag = false;
  int max_num_merge_cand_minus_max_num_gpm_cand = 0;
  int log2_parallel_merge_level_minus2 = 0;

  bool isp_enabled_flag = false;
  bool mrl_enabled_flag = false;
  bool mip_enabled_flag = false;
  bool cclm_enabled_flag = false;
  bool chroma_horizontal_collocated_flag = true;
  bool chroma_vertical_collocated_flag = true;
  bool palette_enabled_flag = false;
  bool act_enabled_flag = false;
  int min_qp_prime_ts = 0;
  bool ibc_enabled_flag = false;
  int six_minus_max_num_ibc_merge_cand = 0;

  bool ladf_enabled_flag = false;
  int ladf_lowest_interval_qp_offset = 0;
  FixedVector<LadfInterval, 4> ladf_intervals{};  // Those above the lowest, rising.

  bool explicit_scaling_list_enabled_flag = false;
  bool scaling_matrix_for_lfnst_disabled_flag = false;
  bool scaling_matrix_for_alternative_colour_space_disabled_flag = false;
  bool scaling_matrix_designated_colour_space_flag = false;
  bool dep_quant_enabled_flag = false;
  bool sign_data_hiding_enabled_flag = false;
  bool virtual_boundaries_enabled_flag = false;
  bool virtual_boundaries_present_flag = false;
  VirtualBoundaries virtual_boundaries;  // Those in force are in the picture header.

  std::optional<TimingHrd> timing;
  bool field_seq_flag = false;
  std::optional<Vui> vui;

  // ChromaQpTable, from QP -kMaxQpBdOffset. Reading and writing fill it in, as does derive_chroma_qp_tables().
  std::array<std::array<int8_t, kMaxQpBdOffset + kMaxQp + 1>, 3> chroma_qp_tables{};
  void derive_chroma_qp_tables();
  // Table 0 is for Cb, 1 for Cr and 2 for joint residuals. `qp` is in -QpBdOffset..63.
  int chroma_qp(int table, int qp) const { return chroma_qp_tables[table][qp + kMaxQpBdOffset]; }

  ChromaFormat chroma_format() const { return static_cast<ChromaFormat>(chroma_format_idc); }
  bool has_chroma() const { return chroma_format_idc != 0; }
  int bit_depth() const { return bitdepth_minus8 + 8; }
  int qp_bd_offset() const { return 6 * bitdepth_minus8; }
  Size max_picture_size() const { return {pic_width_max_in_luma_samples, pic_height_max_in_luma_samples}; }
  int log2_ctu_size() const { return log2_ctu_size_minus5 + 5; }
  int ctu_size() const { return 1 << log2_ctu_size(); }
  int log2_min_cb_size() const { return log2_min_luma_coding_block_size_minus2 + 2; }
  int min_cb_size() const { return 1 << log2_min_cb_size(); }
  int max_transform_size() const { return max_luma_transform_size_64_flag ? 64 : 32; }
  int max_transform_skip_size() const { return 4 << log2_transform_skip_max_size_minus2; }
  int min_transform_skip_qp() const { return 4 + 6 * min_qp_prime_ts; }  // QpPrimeTsMin
  int poc_lsb_bits() const { return log2_max_pic_order_cnt_lsb_minus4 + 4; }
  int max_poc_lsb() const { return 1 << poc_lsb_bits(); }
  int max_merge_candidates() const { return 6 - six_minus_max_num_merge_cand; }
  int max_gpm_candidates() const {
    return gpm_enabled_flag ? max_merge_candidates() - max_num_merge_cand_minus_max_num_gpm_cand : 0;
  }
  int max_ibc_merge_candidates() const { return ibc_enabled_flag ? 6 - six_minus_max_num_ibc_merge_cand : 0; }
  // Whether blocks copy from CTU rows above their own, so that no row may be filtered before all are reconstructed.
  bool copies_across_rows() const { return ibc_enabled_flag && extensions.block_copy_area == BlockCopyArea::Picture; }
  int log2_parallel_merge_level() const { return log2_parallel_merge_level_minus2 + 2; }
  int subpicture_count() const { return static_cast<int>(subpictures.size()); }
  // A rectangle of CTUs in luma samples.
  Rect luma_area(const Rect& ctus) const {
    return {ctus.x * ctu_size(), ctus.y * ctu_size(), ctus.width * ctu_size(), ctus.height * ctu_size()};
  }
};

}  // namespace quintet
