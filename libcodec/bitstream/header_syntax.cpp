// The picture header (clause 7.3.2.8) and the slice header (clause 7.3.7).
#include "bitstream/header_syntax.h"

#include <algorithm>
#include <bit>

#include "base/error.h"
#include "bitstream/part_syntax.h"

namespace quintet {
namespace {

void code_alf(Syntax& s, AlfParameters& alf, const Sps& sps) {
  const bool enabled = s.flag(alf.enabled_flag);
  int luma_sets = alf.aps_id_luma.size();
  s.u_if(enabled, "num_alf_aps_ids_luma", luma_sets, 3);
  resize(alf.aps_id_luma, luma_sets);
  for (int& id : alf.aps_id_luma) s.u("alf_aps_id_luma", id, 3);
  for (bool& flag : alf.chroma_enabled_flag) s.flag_if(enabled && sps.has_chroma(), flag);
  s.u_if(alf.chroma_enabled_flag[0] || alf.chroma_enabled_flag[1], "alf_aps_id_chroma", alf.aps_id_chroma, 3);
  for (int i = 0; i < 2; ++i) {
    s.u_if(s.flag_if(enabled && sps.ccalf_enabled_flag, alf.cc_enabled_flag[i]), "alf_cc_aps_id", alf.cc_aps_id[i], 3);
  }
}

void code_deblocking(Syntax& s, DeblockingParameters& own, bool may_override, const DeblockingParameters& inherited,
                     const Pps& pps) {
  if (!s.flag_if(may_override, own.params_present_flag)) {
    own = inherited;
    own.params_present_flag = false;
  } else if (s.flag_if(!pps.deblocking.filter_disabled_flag, own.filter_disabled_flag)) {
    own.beta_offset_div2 = inherited.beta_offset_div2;
    own.tc_offset_div2 = inherited.tc_offset_div2;
  } else {
    code_deblocking_offsets(s, own, pps);
  }
}

void code_qp_delta(Syntax& s, int& delta, const Sps& sps, const Pps& pps) {
  const int initial_qp = 26 + pps.init_qp_minus26;
  s.se("qp_delta", delta, -sps.qp_bd_offset() - initial_qp, kMaxQp - initial_qp);
}

void code_extension_bytes(Syntax& s, bool present) {
  int length = 0;
  s.ue_if(present, "a header's extension length", length, 256);
  s.reserved(8 * length);
}

// The fields that need no parameter set.
void code_picture_kind(Syntax& s, PictureHeader& ph) {
  s.flag(ph.gdr_or_irap_pic_flag);
  s.flag(ph.non_ref_pic_flag);
  s.flag_if(ph.gdr_or_irap_pic_flag, ph.gdr_pic_flag);
  s.flag_if(s.flag(ph.inter_slice_allowed_flag), ph.intra_slice_allowed_flag, true);
  s.ue("ph_pic_parameter_set_id", ph.pic_parameter_set_id, kPpsIdCount - 1);
}

void code_order_count(Syntax& s, PictureHeader& ph, const Sps& sps) {
  s.u("ph_pic_order_cnt_lsb", ph.pic_order_cnt_lsb, sps.poc_lsb_bits());
  s.ue_if(ph.gdr_pic_flag, "ph_recovery_poc_cnt", ph.recovery_poc_cnt, sps.max_poc_lsb());
  s.reserved(sps.num_extra_ph_bits);
  s.flag_if(sps.poc_msb_cycle_flag, ph.poc_msb_cycle_present_flag);
  s.u_if(ph.poc_msb_cycle_present_flag, "ph_poc_msb_cycle_val", ph.poc_msb_cycle_val, sps.poc_msb_cycle_len_minus1 + 1);
}

void code_picture_tools(Syntax& s, PictureHeader& ph, const Sps& sps, const Pps& pps) {
  if (sps.alf_enabled_flag && pps.alf_info_in_ph_flag) {
    code_alf(s, ph.alf, sps);
  } else {
    ph.alf = {};
  }
  s.u_if(s.flag_if(sps.lmcs_enabled_flag, ph.lmcs_enabled_flag), "ph_lmcs_aps_id", ph.lmcs_aps_id, 2);
  s.flag_if(ph.lmcs_enabled_flag && sps.has_chroma(), ph.chroma_residual_scale_flag);
  s.flag_if(sps.explicit_scaling_list_enabled_flag, ph.explicit_scaling_list_enabled_flag);
  s.u_if(ph.explicit_scaling_list_enabled_flag, "ph_scaling_list_aps_id", ph.scaling_list_aps_id, 3);
  if (s.flag_if(sps.virtual_boundaries_enabled_flag && !sps.virtual_boundaries_present_flag,
                ph.virtual_boundaries_present_flag)) {
    code_virtual_boundaries(s, ph.virtual_boundaries, pps.picture_size());
  } else {
    ph.virtual_boundaries = sps.virtual_boundaries;
  }
}

void code_picture_partitioning(Syntax& s, PictureHeader& ph, const Sps& sps, const Pps& pps) {
  const bool overrides =
      s.flag_if(sps.partition_constraints_override_enabled_flag, ph.partition_constraints_override_flag);
  const auto code_limits = [&](bool used, PartitionLimits& limits, const PartitionLimits& inherited, TreeKind kind) {
    if (used && overrides) {
      code_partition_limits(s, limits, sps, kind, inherited);
    } else {
      limits = inherited;
    }
  };
  const auto code_subdivisions = [&](bool used, const PartitionLimits& limits, int& of_qp, int& of_chroma_qp) {
    const int quad_depth = sps.log2_ctu_size() - sps.log2_min_cb_size() - limits.log2_diff_min_qt_min_cb;
    const int max = 2 * (quad_depth + limits.max_mtt_hierarchy_depth);
    s.ue_if(used && pps.cu_qp_delta_enabled_flag, "ph_cu_qp_delta_subdiv", of_qp, max);
    s.ue_if(used && pps.cu_chroma_qp_offset_list_enabled_flag, "ph_cu_chroma_qp_offset_subdiv", of_chroma_qp, max);
  };

  const bool intra = ph.intra_slice_allowed_flag;
  code_limits(intra, ph.intra_slice_luma, sps.intra_slice_luma, TreeKind::IntraLuma);
  code_limits(intra && sps.qtbtt_dual_tree_intra_flag, ph.intra_slice_chroma, sps.intra_slice_chroma,
              TreeKind::IntraChroma);
  code_subdivisions(intra, ph.intra_slice_luma, ph.cu_qp_delta_subdiv_intra_slice,
                    ph.cu_chroma_qp_offset_subdiv_intra_slice);
  const bool inter = ph.inter_slice_allowed_flag;
  code_limits(inter, ph.inter_slice, sps.inter_slice, TreeKind::Inter);
  code_subdivisions(inter, ph.inter_slice, ph.cu_qp_delta_subdiv_inter_slice,
                    ph.cu_chroma_qp_offset_subdiv_inter_slice);
}

std::array<int, 2> entry_counts(const RefPicLists& lists) {
  return {lists[0].entries.size(), lists[1].entries.size()};
}

void code_picture_inter_tools(Syntax& s, PictureHeader& ph, const Sps& sps, const Pps& pps) {
  const bool inter = ph.inter_slice_allowed_flag;
  const std::array<int, 2> entries = entry_counts(ph.ref_pic_lists);
  s.flag_if(inter && sps.temporal_mvp_enabled_flag, ph.temporal_mvp_enabled_flag);
  s.flag_if(ph.temporal_mvp_enabled_flag && entries[1] > 0, ph.collocated_from_l0_flag, true);
  const int choices = entries[ph.collocated_from_l0_flag ? 0 : 1];
  s.ue_if(ph.temporal_mvp_enabled_flag && choices > 1, "ph_collocated_ref_idx", ph.collocated_ref_idx, choices - 1);
  s.flag_if(inter && sps.mmvd_fullpel_only_enabled_flag, ph.mmvd_fullpel_only_flag);

  const bool two_lists = inter && (!pps.rpl_info_in_ph_flag || entries[1] > 0);
  s.flag_if(two_lists, ph.mvd_l1_zero_flag, true);
  s.flag_if(two_lists && sps.bdof_control_present_in_ph_flag, ph.bdof_disabled_flag,
            sps.bdof_control_present_in_ph_flag || !sps.bdof_enabled_flag);
  s.flag_if(two_lists && sps.dmvr_control_present_in_ph_flag, ph.dmvr_disabled_flag,
            sps.dmvr_control_present_in_ph_flag || !sps.dmvr_enabled_flag);
  s.flag_if(inter && sps.prof_control_present_in_ph_flag, ph.prof_disabled_flag, !sps.affine_prof_enabled_flag);
  if (inter && pps.wp_info_in_ph_flag) code_pred_weight_table(s, ph.pred_weight_table, sps, pps, entries);
}

void code_picture_header(Syntax& s, PictureHeader& ph, const Sps& sps, const Pps& pps) {
  code_picture_kind(s, ph);
  code_order_count(s, ph, sps);
  code_picture_tools(s, ph, sps, pps);
  s.flag_if(pps.output_flag_present_flag && !ph.non_ref_pic_flag, ph.pic_output_flag, true);
  if (pps.rpl_info_in_ph_flag) {
    code_ref_pic_lists(s, ph.ref_pic_lists, sps, pps);
  } else {
    ph.ref_pic_lists = {};
  }
  code_picture_partitioning(s, ph, sps, pps);
  code_picture_inter_tools(s, ph, sps, pps);
  if (pps.qp_delta_info_in_ph_flag) code_qp_delta(s, ph.qp_delta, sps, pps);
  s.flag_if(sps.joint_cbcr_enabled_flag, ph.joint_cbcr_sign_flag);
  const bool sao = sps.sao_enabled_flag && pps.sao_info_in_ph_flag;
  s.flag_if(sao, ph.sao_luma_enabled_flag);
  s.flag_if(sao && sps.has_chroma(), ph.sao_chroma_enabled_flag);
  code_deblocking(s, ph.deblocking, pps.dbf_info_in_ph_flag, pps.deblocking, pps);
  code_extension_bytes(s, pps.picture_header_extension_present_flag);
}

// Holds what the parts of a slice header depend on.
class SliceSyntax {
 public:
  SliceSyntax(Syntax& syntax, SliceHeader& header, const SliceHeaderContext& context, const PictureHeader& picture)
      : s(syntax),
        sh(header),
        sps(context.sps),
        pps(context.pps),
        layout(context.layout),
        nal_type(context.nal_type),
        ph(picture) {}

  void code() {
    code_address();
    code_type();
    s.flag_if(is_irap_or_gdr(nal_type), sh.no_output_of_prior_pics_flag);
    code_tool_switches();
    code_references();
    s.flag_if(!is_intra() && pps.cabac_init_present_flag, sh.cabac_init_flag);
    code_collocated_picture();
    code_weights();
    code_qps();
    code_filters();
    code_residual_coding();
    code_extension_bytes(s, pps.slice_header_extension_present_flag);
    code_entry_points();
    s.stop();
  }

 private:
  bool is_intra() const { return sh.slice_type == SliceType::I; }
  bool uses_list(int list) const { return list == 0 ? !is_intra() : sh.slice_type == SliceType::B; }

  int subpicture_index() const {
    if (!sps.subpic_info_present_flag) return 0;
    for (int i = 0; i < count_of(layout.subpictures); ++i) {
      if (layout.subpictures[i].id == sh.subpic_id) return i;
    }
    s.reject(text("no subpicture has the id ", sh.subpic_id));
  }

  void code_address() {
    s.u_if(sps.subpic_info_present_flag, "sh_subpic_id", sh.subpic_id, sps.subpic_id_len_minus1 + 1);
    sh.subpicture_index = subpicture_index();
    const std::vector<Rect>& rectangles = layout.subpictures[sh.subpicture_index].slices;
    const int addresses = pps.rect_slice_flag ? count_of(rectangles) : layout.tile_count();
    s.u("sh_slice_address", sh.slice_address, ceil_log2(addresses), addresses - 1);
    s.reserved(sps.num_extra_sh_bits);
    const int further_tiles = pps.rect_slice_flag ? 0 : addresses - sh.slice_address - 1;
    s.ue_if(further_tiles > 0, "sh_num_tiles_in_slice_minus1", sh.num_tiles_in_slice_minus1, further_tiles);

    sh.ctu_addresses.clear();
    for (int i = sh.slice_address; i <= sh.slice_address + sh.num_tiles_in_slice_minus1; ++i) {
      layout.append_ctu_addresses(pps.rect_slice_flag ? rectangles[i] : layout.tile(i), sh.ctu_addresses);
    }
  }

  void code_type() {
    if (ph.inter_slice_allowed_flag) {
      s.ue("sh_slice_type", sh.slice_type, static_cast<int>(ph.intra_slice_allowed_flag ? SliceType::I : SliceType::P));
    } else {
      sh.slice_type = SliceType::I;
    }
  }

  void code_tool_switches() {
    if (sps.alf_enabled_flag && !pps.alf_info_in_ph_flag) {
      code_alf(s, sh.alf, sps);
    } else {
      sh.alf = ph.alf;
    }
    const bool own_switches = !sh.picture_header_in_slice_header_flag;
    s.flag_if(ph.lmcs_enabled_flag && own_switches, sh.lmcs_used_flag, ph.lmcs_enabled_flag);
    s.flag_if(ph.explicit_scaling_list_enabled_flag && own_switches, sh.explicit_scaling_list_used_flag,
              ph.explicit_scaling_list_enabled_flag);
  }

  void code_references() {
    if (!pps.rpl_info_in_ph_flag && (!is_idr(nal_type) || sps.idr_rpl_present_flag)) {
      code_ref_pic_lists(s, sh.ref_pic_lists, sps, pps);
    } else {
      sh.ref_pic_lists = ph.ref_pic_lists;
    }

    const std::array<int, 2> entries = entry_counts(sh.ref_pic_lists);
    std::array<int, 2> defaults{};
    for (int i = 0; i < 2; ++i) {
      if (!uses_list(i)) continue;
      if (entries[i] == 0) s.reject("an inter slice has an empty reference list");
      defaults[i] = std::min(entries[i], pps.num_ref_idx_default_active_minus1[i] + 1);
    }
    const auto has_choice = [&](int i) { return uses_list(i) && entries[i] > 1; };
    const bool overrides = (has_choice(0) || has_choice(1)) && s.coded_flag(sh.num_ref_idx_active != defaults);
    for (int i = 0; i < 2; ++i) {
      int& active = sh.num_ref_idx_active[i];
      active = overrides && has_choice(i)
                   ? s.ue_minus1("sh_num_ref_idx_active_minus1", active, std::min(entries[i], kMaxWeights))
                   : defaults[i];
    }
  }

  void code_collocated_picture() {
    const bool present = ph.temporal_mvp_enabled_flag && !pps.rpl_info_in_ph_flag;
    s.flag_if(present && uses_list(1), sh.collocated_from_l0_flag, !uses_list(1) || ph.collocated_from_l0_flag);
    const int choices = sh.num_ref_idx_active[sh.collocated_from_l0_flag ? 0 : 1];
    if (present && choices > 1) {
      s.ue("sh_collocated_ref_idx", sh.collocated_ref_idx, choices - 1);
    } else {
      sh.collocated_ref_idx = ph.collocated_ref_idx;
    }
  }

  void code_weights() {
    if (!sh.uses_weights(pps)) {
      sh.pred_weight_table = {};
    } else if (pps.wp_info_in_ph_flag) {
      sh.pred_weight_table = ph.pred_weight_table;
    } else {
      code_pred_weight_table(s, sh.pred_weight_table, sps, pps, sh.num_ref_idx_active);
    }
  }

  void code_qps() {
    if (pps.qp_delta_info_in_ph_flag) {
      sh.qp_delta = ph.qp_delta;
    } else {
      code_qp_delta(s, sh.qp_delta, sps, pps);
    }
    for (int i = 0; i < 3; ++i) {
      const bool present = pps.slice_chroma_qp_offsets_present_flag && (i < 2 || sps.joint_cbcr_enabled_flag);
      s.se_if(present, "a slice's chroma QP offset", sh.chroma_qp_offsets[i], -12, 12);
      s.check("the sum of the chroma QP offsets", sh.chroma_qp_offsets[i] + pps.chroma_qp_offsets[i], -12, 12);
    }
    s.flag_if(pps.cu_chroma_qp_offset_list_enabled_flag, sh.cu_chroma_qp_offset_enabled_flag);
  }

  void code_filters() {
    const bool sao = sps.sao_enabled_flag && !pps.sao_info_in_ph_flag;
    s.flag_if(sao, sh.sao_luma_used_flag, ph.sao_luma_enabled_flag);
    s.flag_if(sao && sps.has_chroma(), sh.sao_chroma_used_flag, ph.sao_chroma_enabled_flag);
    code_deblocking(s, sh.deblocking, pps.deblocking_filter_override_enabled_flag && !pps.dbf_info_in_ph_flag,
                    ph.deblocking, pps);
  }

  void code_residual_coding() {
    s.flag_if(sps.dep_quant_enabled_flag, sh.dep_quant_used_flag);
    s.flag_if(sps.sign_data_hiding_enabled_flag && !sh.dep_quant_used_flag, sh.sign_data_hiding_used_flag);
    s.flag_if(sps.transform_skip_enabled_flag && !sh.dep_quant_used_flag && !sh.sign_data_hiding_used_flag,
              sh.ts_residual_coding_disabled_flag);
  }

  void code_entry_points() {
    size_t count = 0;
    for (size_t i = 1; sps.entry_point_offsets_present_flag && i < sh.ctu_addresses.size(); ++i) {
      count += layout.starts_substream(sh.ctu_addresses[i - 1], sh.ctu_addresses[i]) ? 1 : 0;
    }
    std::vector<uint32_t>& offsets = sh.entry_point_offsets;
    offsets.resize(count, 1);
    if (count == 0) return;
    const auto needed_bits =
        static_cast<int>(std::bit_width((*std::max_element(offsets.begin(), offsets.end()) - 1) | 1));
    const int bits = s.ue_minus1("sh_entry_offset_len_minus1", needed_bits, 32);
    for (uint32_t& offset : offsets) {
      offset = s.u_minus1("sh_entry_point_offset_minus1", static_cast<int>(offset), bits, INT_MAX);
    }
  }

  Syntax& s;
  SliceHeader& sh;
  const Sps& sps;
  const Pps& pps;
  const PictureLayout& layout;
  NalType nal_type;
  const PictureHeader& ph;
};

}  // namespace

Bytes write_delimiter(bool irap_or_gdr) {
  constexpr int kAnySliceType = 2;
  BitWriter writer;
  writer.flag(irap_or_gdr);
  writer.bits(kAnySliceType, 3);
  writer.stop();
  return writer.finish();
}

int peek_pps_id(BitReader reader) {
  Syntax s(reader);
  PictureHeader header;
  code_picture_kind(s, header);
  return header.pic_parameter_set_id;
}

PictureHeader read_picture_header(BitReader& reader, const Sps& sps, const Pps& pps) {
  Syntax s(reader);
  PictureHeader header;
  code_picture_header(s, header, sps, pps);
  return header;
}

Bytes write_picture_header(PictureHeader& header, const Sps& sps, const Pps& pps) {
  BitWriter writer;
  Syntax s(writer);
  code_picture_header(s, header, sps, pps);
  s.stop();
  return writer.finish();
}

SliceHeader read_slice_header(BitReader& reader, const SliceHeaderContext& context, const PictureHeader& picture,
                              bool embedded) {
  Syntax s(reader);
  SliceHeader header;
  header.picture_header_in_slice_header_flag = embedded;
  SliceSyntax(s, header, context, picture).code();
  return header;
}

Bytes write_slice_header(SliceHeader& header, const SliceHeaderContext& context, PictureHeader& picture) {
  BitWriter writer;
  Syntax s(writer);
  if (s.flag(header.picture_header_in_slice_header_flag)) code_picture_header(s, picture, context.sps, context.pps);
  SliceSyntax(s, header, context, picture).code();
  return writer.finish();
}

}  // namespace quintet
