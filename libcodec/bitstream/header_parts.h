// Structures that occur in more than one parameter set or header.
#pragma once

#include <array>
#include <cstdint>

#include "base/fixed_vector.h"
#include "base/geometry.h"

namespace quintet {

// Distances from the picture's edges, in chroma samples.
struct WindowOffsets {
  int left = 0;
  int right = 0;
  int top = 0;
  int bottom = 0;

  friend bool operator==(const WindowOffsets&, const WindowOffsets&) = default;
};

struct PartitionLimits {
  int log2_diff_min_qt_min_cb = 0;
  int max_mtt_hierarchy_depth = 0;
  int log2_diff_max_bt_min_qt = 0;
  int log2_diff_max_tt_min_qt = 0;

  friend bool operator==(const PartitionLimits&, const PartitionLimits&) = default;
};

// VirtualBoundaryPosX and VirtualBoundaryPosY, in luma samples.
struct VirtualBoundaries {
  FixedVector<int, 3> x{};
  FixedVector<int, 3> y{};

  bool empty() const { return x.empty() && y.empty(); }
};

// A header without params_present_flag has the values of the level above it.
struct DeblockingParameters {
  bool params_present_flag = false;  // In the PPS: pps_deblocking_filter_control_present_flag.
  bool filter_disabled_flag = false;
  std::array<int, kMaxComponents> beta_offset_div2{};
  std::array<int, kMaxComponents> tc_offset_div2{};

  friend bool operator==(const DeblockingParameters&, const DeblockingParameters&) = default;
};

// The arrays of two are for Cb and Cr.
struct AlfParameters {
  bool enabled_flag = false;
  FixedVector<int, 7> aps_id_luma{};
  std::array<bool, 2> chroma_enabled_flag{};
  int aps_id_chroma = 0;
  std::array<bool, 2> cc_enabled_flag{};
  std::array<int, 2> cc_aps_id{};
};

inline constexpr int kMaxRefEntries = 29;
inline constexpr int kMaxWeights = 15;

enum class RefKind : uint8_t { ShortTerm, LongTerm, InterLayer };

struct RefEntry {
  RefKind kind = RefKind::ShortTerm;
  // DeltaPocValSt: this entry's POC minus that of the previous short-term entry, or of the current picture.
  int delta_poc = 0;
  int poc_lsb_lt = 0;
  bool delta_poc_msb_cycle_present_flag = false;  // These two are in headers only.
  int delta_poc_msb_cycle_lt = 0;                 // As coded: to be summed over the list.
  int ilrp_idx = 0;
};

struct RefPicListStruct {
  bool ltrp_in_header_flag = true;
  FixedVector<RefEntry, kMaxRefEntries> entries{};
};

// One list of ref_pic_lists(). `entries` is filled in also where it comes from the SPS.
struct RefPicList : RefPicListStruct {
  bool rpl_sps_flag = false;
  int rpl_idx = 0;
};
using RefPicLists = std::array<RefPicList, 2>;

// The derived weights and offsets of one reference. Without its flag a component has unit weight and no offset.
struct PredWeight {
  bool luma_weight_flag = false;
  bool chroma_weight_flag = false;
  std::array<int, kMaxComponents> weight{1, 1, 1};  // LumaWeightLX and ChromaWeightLX.
  std::array<int, kMaxComponents> offset{};         // For 8 bits: to be shifted left by BitDepth - 8.
};

struct PredWeightTable {
  int luma_log2_weight_denom = 0;
  int chroma_log2_weight_denom = 0;
  std::array<int, 2> num_weights{};
  std::array<std::array<PredWeight, kMaxWeights>, 2> weights{};  // By list and reference index.

  int log2_denominator(int component) const {
    return component == kLuma ? luma_log2_weight_denom : chroma_log2_weight_denom;
  }
};

}  // namespace quintet
