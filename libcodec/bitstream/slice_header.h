// The slice header (clause 7.3.7). Fields have the standard's names without their prefix.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "bitstream/header_parts.h"
#include "bitstream/pps.h"

namespace quintet {

// Numbered as sh_slice_type.
enum class SliceType : uint8_t { B, P, I };

// Reading and writing both fill in what is inferred, derived, or inherited from the picture header and the PPS.
struct SliceHeader {
  bool picture_header_in_slice_header_flag = false;
  int subpic_id = 0;
  int slice_address = 0;
  int num_tiles_in_slice_minus1 = 0;
  SliceType slice_type = SliceType::I;
  bool no_output_of_prior_pics_flag = false;
  AlfParameters alf;
  bool lmcs_used_flag = false;
  bool explicit_scaling_list_used_flag = false;

  RefPicLists ref_pic_lists;
  std::array<int, 2> num_ref_idx_active{};  // NumRefIdxActive; the override flag is written where it is needed.
  bool cabac_init_flag = false;
  bool collocated_from_l0_flag = true;
  int collocated_ref_idx = 0;
  PredWeightTable pred_weight_table;  // Has no flag set where the slice does not use weights.

  int qp_delta = 0;                     // From whichever header carries it.
  ChromaQpOffsets chroma_qp_offsets{};  // To be added to those of the PPS.
  bool cu_chroma_qp_offset_enabled_flag = false;
  bool sao_luma_used_flag = false;
  bool sao_chroma_used_flag = false;
  DeblockingParameters deblocking;
  bool dep_quant_used_flag = false;
  bool sign_data_hiding_used_flag = false;
  bool ts_residual_coding_disabled_flag = false;

  // The size of each substream but the last, in bytes of the NAL unit: emulation prevention bytes count. Empty without
  // sps_entry_point_offsets_present_flag.
  std::vector<uint32_t> entry_point_offsets;

  // Derived from the slice's address.
  int subpicture_index = 0;        // CurrSubpicIdx
  std::vector<int> ctu_addresses;  // CtbAddrInCurrSlice: raster addresses in decoding order.

  // weightedPredFlag
  bool uses_weights(const Pps& pps) const {
    return slice_type == SliceType::P ? pps.weighted_pred_flag : slice_type == SliceType::B && pps.weighted_bipred_flag;
  }
};

}  // namespace quintet
