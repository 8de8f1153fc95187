// The picture parameter set (clause 7.3.2.5). Fields have the standard's names without their prefix.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "bitstream/header_parts.h"

namespace quintet {

inline constexpr int kPpsIdCount = 64;

// For Cb, Cr and joint residuals.
using ChromaQpOffsets = std::array<int, 3>;

// A rectangle of tiles that is one slice, or one tile that is cut into slices.
struct SliceRectangle {
  Rect tiles;
  std::vector<int> exp_slice_heights_in_ctus;  // Empty if it is not cut. The last one repeats.
};

struct Pps {
  int pic_parameter_set_id = 0;
  int seq_parameter_set_id = 0;
  bool mixed_nalu_types_in_pic_flag = false;
  int pic_width_in_luma_samples = 0;
  int pic_height_in_luma_samples = 0;
  std::optional<WindowOffsets> conformance_window;  // The windows in force are in PictureLayout.
  std::optional<WindowOffsets> scaling_window;
  bool output_flag_present_flag = false;

  bool no_pic_partition_flag = true;
  std::vector<int> subpic_ids;  // Empty without pps_subpic_id_mapping_present_flag.
  int subpic_id_len_minus1 = 0;
  int log2_ctu_size_minus5 = 0;
  std::vector<int> exp_tile_column_widths;  // In CTUs. The last one repeats.
  std::vector<int> exp_tile_row_heights;
  bool loop_filter_across_tiles_enabled_flag = false;
  bool rect_slice_flag = true;
  bool single_slice_per_subpic_flag = true;
  int num_slices_in_pic_minus1 = 0;
  bool tile_idx_delta_present_flag = false;
  std::vector<SliceRectangle> slice_rectangles;  // With rect_slice_flag and without single_slice_per_subpic_flag.
  bool loop_filter_across_slices_enabled_flag = false;

  bool cabac_init_present_flag = false;
  std::array<int, 2> num_ref_idx_default_active_minus1{};
  bool rpl1_idx_present_flag = false;
  bool weighted_pred_flag = false;
  bool weighted_bipred_flag = false;
  bool ref_wraparound_enabled_flag = false;
  int pic_width_minus_wraparound_offset = 0;

  int init_qp_minus26 = 0;
  bool cu_qp_delta_enabled_flag = false;
  bool chroma_tool_offsets_present_flag = false;
  bool joint_cbcr_qp_offset_present_flag = false;
  ChromaQpOffsets chroma_qp_offsets{};
  bool slice_chroma_qp_offsets_present_flag = false;
  bool cu_chroma_qp_offset_list_enabled_flag = false;
  FixedVector<ChromaQpOffsets, 6> chroma_qp_offset_list{};

  bool deblocking_filter_override_enabled_flag = false;
  DeblockingParameters deblocking;

  bool dbf_info_in_ph_flag = false;
  bool rpl_info_in_ph_flag = false;
  bool sao_info_in_ph_flag = false;
  bool alf_info_in_ph_flag = false;
  bool wp_info_in_ph_flag = false;
  bool qp_delta_info_in_ph_flag = false;
  bool picture_header_extension_present_flag = false;
  bool slice_header_extension_present_flag = false;

  Size picture_size() const { return {pic_width_in_luma_samples, pic_height_in_luma_samples}; }
  // PpsRefWraparoundOffset * MinCbSizeY, in luma samples.
  int wraparound_offset(int min_cb_size) const {
    return pic_width_in_luma_samples - pic_width_minus_wraparound_offset * min_cb_size;
  }
};

}  // namespace quintet
