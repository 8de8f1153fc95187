// When the syntax elements of a coding unit are sent (clause 7.3.11). Each test reads only what precedes its element.
#pragma once

#include <algorithm>
#include <span>

#include "coding/coding_unit.h"
#include "coding/partition/transform_layout.h"
#include "coding/slice.h"
#include "entropy/residual_rules.h"

namespace quintet {

// Block copy and palette units are at most this large. Larger units send their QP even if nothing else is coded.
inline constexpr int kPipelineUnitSize = 64;

// Prediction mode.

inline bool inter_allowed(const Slice& slice, const CodingUnit& cu) {
  return !slice.is_intra() && cu.tree != Tree::Chroma && cu.mode_type != ModeType::Intra && cu.area.area() > 16;
}

inline bool block_copy_allowed(const Slice& slice, const CodingUnit& cu) {
  return slice.sps->ibc_enabled_flag && cu.tree != Tree::Chroma && cu.mode_type != ModeType::Inter &&
         cu.area.longer_side() <= kPipelineUnitSize;
}

inline bool palette_allowed(const Slice& slice, const CodingUnit& cu) {
  if (!slice.sps->palette_enabled_flag || cu.area.longer_side() > kPipelineUnitSize) return false;
  if (cu.tree != Tree::Chroma) return cu.area.area() > 16;
  return cu.mode_type != ModeType::Intra && in_component(cu.area, slice.sps->chroma_format(), kCb).area() > 16;
}

inline bool colour_transform_allowed(const Slice& slice, const CodingUnit& cu) {
  return slice.sps->act_enabled_flag && cu.tree == Tree::Single;
}

// Intra.

inline bool bdpcm_allowed(const Slice& slice, const CodingUnit& cu, int component) {
  const Sps& sps = *slice.sps;
  return sps.bdpcm_enabled_flag &&
         in_component(cu.area, sps.chroma_format(), component).longer_side() <= sps.max_transform_skip_size();
}

inline bool reference_line_allowed(const Slice& slice, const CodingUnit& cu) {
  return slice.sps->mrl_enabled_flag && (cu.area.y & (slice.sps->ctu_size() - 1)) != 0;
}

inline bool isp_allowed(const Slice& slice, const CodingUnit& cu) {
  return slice.sps->isp_enabled_flag && cu.intra.reference_line == 0 && cu.area.area() > 16 &&
         cu.area.longer_side() <= slice.sps->max_transform_size() && !cu.colour_transform;
}

// Merge.

inline bool subblock_merge_allowed(const Slice& slice, const CodingUnit& cu) {
  return slice.max_subblock_merge_candidates > 0 && cu.area.shorter_side() >= 8;
}

inline bool ciip_allowed(const Slice& slice, const CodingUnit& cu) {
  return slice.sps->ciip_enabled_flag && !cu.skip && cu.area.area() >= 64 && cu.area.longer_side() < 128;
}

inline bool gpm_allowed(const Slice& slice, const CodingUnit& cu) {
  const int shorter = cu.area.shorter_side();
  const int longer = cu.area.longer_side();
  return slice.sps->gpm_enabled_flag && slice.is_b() && shorter >= 8 && longer <= 64 && longer < 8 * shorter;
}

// Explicit motion.

inline bool bi_prediction_allowed(const Slice& slice, const CodingUnit& cu) {
  return slice.is_b() && cu.area.width + cu.area.height > 12;
}

inline bool affine_allowed(const Slice& slice, const CodingUnit& cu) {
  return slice.sps->affine_enabled_flag && cu.area.shorter_side() >= 16;
}

// For a bi-predicted unit.
inline bool symmetric_allowed(const Slice& slice, const CodingUnit& cu) {
  return slice.sps->smvd_enabled_flag && !slice.picture_header->mvd_l1_zero_flag && !cu.is_affine() &&
         slice.symmetric_ref_idx[0] >= 0 && slice.symmetric_ref_idx[1] >= 0;
}

// Whether mvd_coding is sent for a list that the unit uses.
inline bool sends_difference(const Slice& slice, const CodingUnit& cu, int list) {
  return list == 0 || !(cu.syntax.symmetric || (cu.inter.motion.is_bi() && slice.picture_header->mvd_l1_zero_flag));
}

// amvr_flag, or amvr_precision_idx of a block copy. Differences that are not sent must be zero.
inline bool sends_amvr(const Slice& slice, const CodingUnit& cu) {
  if (!(cu.is_affine() ? slice.sps->affine_amvr_enabled_flag : slice.sps->amvr_enabled_flag)) return false;
  return cu.syntax.mvd != std::array<ControlPoints, 2>{};
}

// AmvrShift by amvr_precision_idx.
inline constexpr std::array<uint8_t, 3> kAmvrShifts{3, 4, 6};
inline constexpr std::array<uint8_t, 2> kAffineAmvrShifts{0, 4};
inline constexpr std::array<uint8_t, 2> kBlockCopyAmvrShifts{4, 6};

inline bool bcw_allowed(const Slice& slice, const CodingUnit& cu) {
  const Motion& motion = cu.inter.motion;
  if (!slice.sps->bcw_enabled_flag || !motion.is_bi() || cu.area.area() < 256) return false;
  const auto weighted = [&](int list) {
    const PredWeight& weight = slice.header.pred_weight_table.weights[list][motion.ref_idx[list]];
    return weight.luma_weight_flag || weight.chroma_weight_flag;
  };
  return !weighted(0) && !weighted(1);
}

inline int max_bcw_index(const Slice& slice) {
  return slice.no_backward_prediction ? 4 : 2;
}

// Residual.

inline bool sbt_allowed(const Slice& slice, const CodingUnit& cu) {
  return slice.sps->sbt_enabled_flag && cu.mode == PredMode::Inter && cu.syntax.kind != InterKind::Ciip &&
         cu.area.longer_side() <= slice.sps->max_transform_size() && cu.area.longer_side() >= 8;
}

// The shortest side that a sub-block transform can cut.
constexpr int min_sbt_side(bool quarter) {
  return quarter ? 16 : 8;
}

// tu_y_coded_flag of a unit without sub-partitions; otherwise it is 1.
inline bool sends_luma_coded_flag(const Slice& slice, const CodingUnit& cu, const TransformUnit& tu) {
  return (cu.mode == PredMode::Intra && !cu.colour_transform) || tu.coded[kCb] || tu.coded[kCr] ||
         cu.area.longer_side() > slice.sps->max_transform_size();
}

// Whether the transform unit sends the QP delta, or the chroma QP offset, that its group still lacks.
inline bool carries_qp_delta(const CodingUnit& cu, const TransformUnit& tu) {
  return cu.tree != Tree::Chroma && (tu.any_coded() || cu.area.longer_side() > kPipelineUnitSize);
}
inline bool carries_chroma_qp_offset(const CodingUnit& cu, const TransformUnit& tu) {
  return cu.tree != Tree::Luma && (tu.coded[kCb] || tu.coded[kCr] || cu.area.longer_side() > kPipelineUnitSize);
}

inline bool joint_chroma_allowed(const Slice& slice, const CodingUnit& cu, const TransformUnit& tu) {
  return slice.sps->joint_cbcr_enabled_flag &&
         (cu.mode == PredMode::Intra ? tu.coded[kCb] || tu.coded[kCr] : tu.coded[kCb] && tu.coded[kCr]);
}

inline bool sends_levels(const TransformUnit& tu, int component) {
  return tu.coded[component] && !(component == kCr && tu.joint_chroma && tu.coded[kCb]);
}

// transform_skip_flag of a block of that size in its own samples; otherwise it is 1 just with BDPCM.
inline bool sends_transform_skip(const Slice& slice, const CodingUnit& cu, int component, Size block) {
  return slice.sps->transform_skip_enabled_flag && !cu.intra.bdpcm(component) && !cu.sbt.used &&
         std::max(block.width, block.height) <= slice.sps->max_transform_skip_size() &&
         !(component == kLuma && uses_isp(cu));
}

// Whether the block's coded area is at most 16x16.
inline bool sbt_zero_out(const Slice& slice, const CodingUnit& cu, int component, Size block) {
  return cu.sbt.used && component == kLuma && slice.sps->mts_enabled_flag && std::max(block.width, block.height) <= 32;
}

// What the modes and size of a unit say about lfnst_idx.
inline bool lfnst_allowed(const Slice& slice, const CodingUnit& cu) {
  const Sps& sps = *slice.sps;
  if (!sps.lfnst_enabled_flag || cu.mode != PredMode::Intra || cu.area.longer_side() > sps.max_transform_size()) {
    return false;
  }
  if (cu.tree == Tree::Chroma) return in_component(cu.area, sps.chroma_format(), kCb).shorter_side() >= 4;
  if (cu.intra.isp == IspSplit::None) return !cu.intra.mip || cu.area.shorter_side() >= 16;
  return (cu.intra.isp == IspSplit::Horizontal ? cu.area.height : cu.area.width) >= 4 * isp_part_count(cu.area);
}

inline bool sends_lfnst_index(const Slice& slice, const CodingUnit& cu, std::span<const TransformUnit> units,
                              const ResidualExtent& extent) {
  if (!extent.lfnst_zero_out || (extent.lfnst_dc_only && !uses_isp(cu)) || !lfnst_allowed(slice, cu)) return false;
  for (const TransformUnit& tu : units) {
    for (int component = 0; component < kMaxComponents; ++component) {
      if (tu.coded[component] && tu.transform_skip[component]) return false;
    }
  }
  return true;
}

// What the modes and size of a unit say about mts_idx.
inline bool mts_allowed(const Slice& slice, const CodingUnit& cu) {
  const bool enabled = (cu.mode == PredMode::Intra && slice.sps->explicit_mts_intra_enabled_flag) ||
                       (cu.mode == PredMode::Inter && slice.sps->explicit_mts_inter_enabled_flag);
  return enabled && cu.tree != Tree::Chroma && cu.area.longer_side() <= 32 && !uses_isp(cu) && !cu.sbt.used;
}

inline bool sends_mts_index(const Slice& slice, const CodingUnit& cu, std::span<const TransformUnit> units,
                            const ResidualExtent& extent) {
  return !extent.mts_dc_only && extent.mts_zero_out && cu.lfnst_idx == 0 && mts_allowed(slice, cu) &&
         !units.front().transform_skip[kLuma];
}

// Loop filters.

constexpr int max_sao_offset(int bit_depth) {
  return (1 << (std::min(bit_depth, 10) - 5)) - 1;
}

}  // namespace quintet
