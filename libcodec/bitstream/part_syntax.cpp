#include "bitstream/part_syntax.h"

#include <algorithm>
#include <cstdlib>

namespace quintet {
namespace {

void code_boundaries_of_one_direction(Syntax& s, FixedVector<int, 3>& positions, int extent) {
  int count = positions.size();
  s.ue("num_virtual_boundaries", count, extent > 8 ? 3 : 0);
  resize(positions, count);
  for (int& position : positions) {
    position = 8 * s.ue_minus1("virtual_boundary_pos_minus1", position / 8, ceil_div(extent, 8) - 1);
  }
}

void code_delta_poc(Syntax& s, int& delta_poc, bool may_be_zero) {
  const int least = may_be_zero ? 0 : 1;
  int coded = std::abs(delta_poc) - least;
  s.ue("abs_delta_poc_st", coded, (1 << 15) - 1);
  const int magnitude = coded + least;
  delta_poc = magnitude > 0 && s.coded_flag(delta_poc < 0) ? -magnitude : magnitude;
}

RefKind code_ref_kind(Syntax& s, RefKind kind, const Sps& sps) {
  if (sps.inter_layer_prediction_enabled_flag && s.coded_flag(kind == RefKind::InterLayer)) return RefKind::InterLayer;
  if (sps.long_term_ref_pics_flag && !s.coded_flag(kind == RefKind::ShortTerm)) return RefKind::LongTerm;
  return RefKind::ShortTerm;
}

// Takes a list from the SPS, and keeps what a header adds to its long-term entries.
void adopt(RefPicList& list, const RefPicListStruct& source) {
  list.ltrp_in_header_flag = source.ltrp_in_header_flag;
  resize(list.entries, source.entries.size());
  for (int i = 0; i < source.entries.size(); ++i) {
    RefEntry& entry = list.entries[i];
    entry.kind = source.entries[i].kind;
    entry.delta_poc = source.entries[i].delta_poc;
    entry.ilrp_idx = source.entries[i].ilrp_idx;
    if (!source.ltrp_in_header_flag) entry.poc_lsb_lt = source.entries[i].poc_lsb_lt;
  }
}

void code_long_term_entries(Syntax& s, RefPicList& list, const Sps& sps) {
  for (RefEntry& entry : list.entries) {
    if (entry.kind != RefKind::LongTerm) continue;
    if (list.ltrp_in_header_flag) s.u("poc_lsb_lt", entry.poc_lsb_lt, sps.poc_lsb_bits());
    s.ue_if(s.flag(entry.delta_poc_msb_cycle_present_flag), "delta_poc_msb_cycle_lt", entry.delta_poc_msb_cycle_lt,
            1 << (32 - sps.poc_lsb_bits()));
  }
}

void code_weight(Syntax& s, PredWeight& entry, int component, int log2_denominator) {
  const bool present = component == kLuma ? entry.luma_weight_flag : entry.chroma_weight_flag;
  int& weight = entry.weight[component];
  int& offset = entry.offset[component];
  int delta_weight = weight - (1 << log2_denominator);
  s.se_if(present, "delta_weight", delta_weight, -128, 127);
  weight = (1 << log2_denominator) + delta_weight;
  if (component == kLuma) return s.se_if(present, "luma_offset", offset, -128, 127);

  const int predicted_offset = 128 - ((128 * weight) >> log2_denominator);
  int delta_offset = offset - predicted_offset;
  s.se_if(present, "delta_chroma_offset", delta_offset, -512, 511);
  offset = clip3(-128, 127, predicted_offset + delta_offset);
}

}  // namespace

void code_conformance_window(Syntax& s, WindowOffsets& window) {
  for (int* offset : {&window.left, &window.right, &window.top, &window.bottom}) {
    s.ue("conf_win_offset", *offset, kMaxPictureSide);
  }
}

void code_partition_limits(Syntax& s, PartitionLimits& limits, const Sps& sps, TreeKind kind,
                           PartitionLimits inherited) {
  const int ctu_range = sps.log2_ctu_size() - sps.log2_min_cb_size();
  const int range_to_64 = std::min(6, sps.log2_ctu_size()) - sps.log2_min_cb_size();
  s.ue("log2_diff_min_qt_min_cb", limits.log2_diff_min_qt_min_cb, range_to_64);
  s.ue("max_mtt_hierarchy_depth", limits.max_mtt_hierarchy_depth, int64_t{2} * ctu_range);
  if (limits.max_mtt_hierarchy_depth == 0) {
    limits.log2_diff_max_bt_min_qt = inherited.log2_diff_max_bt_min_qt;
    limits.log2_diff_max_tt_min_qt = inherited.log2_diff_max_tt_min_qt;
    return;
  }
  const int binary_range = kind == TreeKind::IntraChroma ? range_to_64 : ctu_range;
  s.ue("log2_diff_max_bt_min_qt", limits.log2_diff_max_bt_min_qt, binary_range - limits.log2_diff_min_qt_min_cb);
  s.ue("log2_diff_max_tt_min_qt", limits.log2_diff_max_tt_min_qt, range_to_64 - limits.log2_diff_min_qt_min_cb);
}

void code_virtual_boundaries(Syntax& s, VirtualBoundaries& boundaries, Size picture) {
  code_boundaries_of_one_direction(s, boundaries.x, picture.width);
  code_boundaries_of_one_direction(s, boundaries.y, picture.height);
}

void code_deblocking_offsets(Syntax& s, DeblockingParameters& deblocking, const Pps& pps) {
  for (int c = 0; c < kMaxComponents; ++c) {
    if (c == kLuma || pps.chroma_tool_offsets_present_flag) {
      s.se("beta_offset_div2", deblocking.beta_offset_div2[c], -12, 12);
      s.se("tc_offset_div2", deblocking.tc_offset_div2[c], -12, 12);
    } else {
      deblocking.beta_offset_div2[c] = deblocking.beta_offset_div2[kLuma];
      deblocking.tc_offset_div2[c] = deblocking.tc_offset_div2[kLuma];
    }
  }
}

void code_ref_pic_list_struct(Syntax& s, RefPicListStruct& list, const Sps& sps, bool in_sps) {
  int count = list.entries.size();
  s.ue("num_ref_entries", count, kMaxRefEntries);
  resize(list.entries, count);
  s.flag_if(sps.long_term_ref_pics_flag && in_sps && count > 0, list.ltrp_in_header_flag, true);
  for (int i = 0; i < count; ++i) {
    RefEntry& entry = list.entries[i];
    entry.kind = code_ref_kind(s, entry.kind, sps);
    if (entry.kind == RefKind::ShortTerm) {
      code_delta_poc(s, entry.delta_poc, i > 0 && (sps.weighted_pred_flag || sps.weighted_bipred_flag));
    } else if (entry.kind == RefKind::InterLayer) {
      s.ue("ilrp_idx", entry.ilrp_idx, 63);
    } else if (!list.ltrp_in_header_flag) {
      s.u("rpls_poc_lsb_lt", entry.poc_lsb_lt, sps.poc_lsb_bits());
    }
  }
}

void code_ref_pic_lists(Syntax& s, RefPicLists& lists, const Sps& sps, const Pps& pps) {
  for (int i = 0; i < 2; ++i) {
    RefPicList& list = lists[i];
    const int choices = count_of(sps.ref_pic_lists[i]);
    const bool own_choice = i == 0 || pps.rpl1_idx_present_flag;
    if (s.flag_if(choices > 0 && own_choice, list.rpl_sps_flag, choices > 0 && lists[0].rpl_sps_flag)) {
      if (choices > 1 && own_choice) {
        s.u("rpl_idx", list.rpl_idx, ceil_log2(choices));
      } else {
        list.rpl_idx = choices > 1 ? lists[0].rpl_idx : 0;
      }
      s.check("rpl_idx", list.rpl_idx, 0, choices - 1);
      adopt(list, sps.ref_pic_lists[i][list.rpl_idx]);
    } else {
      code_ref_pic_list_struct(s, list, sps, false);
    }
    code_long_term_entries(s, list, sps);
  }
}

void code_pred_weight_table(Syntax& s, PredWeightTable& table, const Sps& sps, const Pps& pps,
                            std::array<int, 2> counts) {
  s.ue("luma_log2_weight_denom", table.luma_log2_weight_denom, 7);
  int chroma_delta = table.chroma_log2_weight_denom - table.luma_log2_weight_denom;
  s.se_if(sps.has_chroma(), "delta_chroma_log2_weight_denom", chroma_delta, -table.luma_log2_weight_denom,
          7 - table.luma_log2_weight_denom);
  table.chroma_log2_weight_denom = table.luma_log2_weight_denom + chroma_delta;

  if (!pps.weighted_bipred_flag) counts[1] = 0;
  for (int list = 0; list < 2; ++list) {
    int& count = table.num_weights[list];
    if (pps.wp_info_in_ph_flag) {
      s.ue_if(list == 0 || counts[1] > 0, "num_weights", count, std::min(kMaxWeights, counts[list]));
    } else {
      count = counts[list];
    }
    std::array<PredWeight, kMaxWeights>& weights = table.weights[list];
    for (int i = 0; i < kMaxWeights; ++i) s.flag_if(i < count, weights[i].luma_weight_flag);
    for (int i = 0; i < kMaxWeights; ++i) s.flag_if(i < count && sps.has_chroma(), weights[i].chroma_weight_flag);
    for (PredWeight& weight : weights) {
      for (int c = 0; c < kMaxComponents; ++c) code_weight(s, weight, c, table.log2_denominator(c));
    }
  }
}

}  // namespace quintet
