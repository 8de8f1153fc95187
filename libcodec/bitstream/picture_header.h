// The picture header (clause 7.3.2.8). Fields have the standard's names without their prefix.
#pragma once

#include "bitstream/header_parts.h"

namespace quintet {

// Reading and writing both fill in the fields that are inferred or inherited.
struct PictureHeader {
  bool gdr_or_irap_pic_flag = false;
  bool non_ref_pic_flag = false;
  bool gdr_pic_flag = false;
  bool inter_slice_allowed_flag = false;
  bool intra_slice_allowed_flag = true;
  int pic_parameter_set_id = 0;
  int pic_order_cnt_lsb = 0;
  int recovery_poc_cnt = 0;
  bool poc_msb_cycle_present_flag = false;
  int poc_msb_cycle_val = 0;

  AlfParameters alf;
  bool lmcs_enabled_flag = false;
  int lmcs_aps_id = 0;
  bool chroma_residual_scale_flag = false;
  bool explicit_scaling_list_enabled_flag = false;
  int scaling_list_aps_id = 0;
  bool virtual_boundaries_present_flag = false;
  VirtualBoundaries virtual_boundaries;  // Those in force, whether from here or from the SPS.
  bool pic_output_flag = true;
  RefPicLists ref_pic_lists;

  bool partition_constraints_override_flag = false;
  PartitionLimits intra_slice_luma;
  PartitionLimits intra_slice_chroma;
  PartitionLimits inter_slice;
  int cu_qp_delta_subdiv_intra_slice = 0;
  int cu_chroma_qp_offset_subdiv_intra_slice = 0;
  int cu_qp_delta_subdiv_inter_slice = 0;
  int cu_chroma_qp_offset_subdiv_inter_slice = 0;

  bool temporal_mvp_enabled_flag = false;
  bool collocated_from_l0_flag = true;
  int collocated_ref_idx = 0;
  bool mmvd_fullpel_only_flag = false;
  bool mvd_l1_zero_flag = true;
  bool bdof_disabled_flag = true;
  bool dmvr_disabled_flag = true;
  bool prof_disabled_flag = true;
  PredWeightTable pred_weight_table;

  int qp_delta = 0;
  bool joint_cbcr_sign_flag = false;
  bool sao_luma_enabled_flag = false;
  bool sao_chroma_enabled_flag = false;
  DeblockingParameters deblocking;
};

}  // namespace quintet
