// Clauses 7.3.3 to 7.3.5, and the VUI of ITU-T H.274.
#include <algorithm>

#include "base/error.h"
#include "bitstream/part_syntax.h"

namespace quintet {
namespace {

constexpr int kExplicitAspectRatio = 255;
constexpr std::array<AspectRatio, 17> kAspectRatios = {{
    {0, 0},
    {1, 1},
    {12, 11},
    {10, 11},
    {16, 11},
    {40, 33},
    {24, 11},
    {20, 11},
    {32, 11},
    {80, 33},
    {18, 11},
    {15, 11},
    {64, 33},
    {160, 99},
    {4, 3},
    {3, 2},
    {2, 1},
}};

// A count of items that a reader skips and a writer leaves out.
int code_skipped_count(Syntax& s, const char* name) {
  int count = 0;
  s.u(name, count, 8);
  return count;
}

void code_general_constraints(Syntax& s) {
  constexpr int kVersion1Bits = 71;
  if (s.coded_flag(false)) {
    s.reserved(kVersion1Bits);
    s.reserved(code_skipped_count(s, "gci_num_additional_bits"));
  }
  s.align();
}

// Whether all sublayers have parameters of their own. A writer sends only those of the highest.
int code_sublayer_count(Syntax& s, int max_sublayers_minus1) {
  return max_sublayers_minus1 > 0 && s.coded_flag(false) ? max_sublayers_minus1 + 1 : 1;
}

struct HrdLayout {
  bool decoding_units = false;
  int buffers_minus1 = 0;
};

void code_buffers(Syntax& s, CpbParameters& first, const HrdLayout& layout) {
  for (int i = 0; i <= layout.buffers_minus1; ++i) {
    CpbParameters other;
    CpbParameters& cpb = i == 0 ? first : other;
    s.ue("bit_rate_value_minus1", cpb.bit_rate_value_minus1, Syntax::kMaxGolomb);
    s.ue("cpb_size_value_minus1", cpb.cpb_size_value_minus1, Syntax::kMaxGolomb);
    if (layout.decoding_units) {
      s.ue("cpb_size_du_value_minus1", other.cpb_size_value_minus1, Syntax::kMaxGolomb);
      s.ue("bit_rate_du_value_minus1", other.bit_rate_value_minus1, Syntax::kMaxGolomb);
    }
    s.flag(cpb.cbr_flag);
  }
}

void code_aspect_ratio(Syntax& s, AspectRatio& ratio) {
  if (!s.coded_flag(ratio.width != 0 && ratio.height != 0)) return;
  s.reserved(1, 1);  // vui_aspect_ratio_constant_flag
  size_t index = std::find(kAspectRatios.begin(), kAspectRatios.end(), ratio) - kAspectRatios.begin();
  if (index == kAspectRatios.size()) index = kExplicitAspectRatio;
  s.u("vui_aspect_ratio_idc", index, 8);
  if (index == kExplicitAspectRatio) {
    s.u("vui_sar_width", ratio.width, 16);
    s.u("vui_sar_height", ratio.height, 16);
  } else if (index < kAspectRatios.size()) {
    ratio = kAspectRatios[index];
  }
}

void code_vui(Syntax& s, Vui& vui) {
  s.flag(vui.progressive_source_flag);
  s.flag(vui.interlaced_source_flag);
  s.flag(vui.non_packed_constraint_flag);
  s.flag(vui.non_projected_constraint_flag);
  code_aspect_ratio(s, vui.sample_aspect_ratio);
  s.flag_if(s.flag(vui.overscan_info_present_flag), vui.overscan_appropriate_flag);

  const bool describes_colour = vui.colour_primaries != Vui::kUnspecifiedColour ||
                                vui.transfer_characteristics != Vui::kUnspecifiedColour ||
                                vui.matrix_coeffs != Vui::kUnspecifiedColour || vui.full_range_flag;
  vui.colour_description_present_flag = s.coded_flag(vui.colour_description_present_flag || describes_colour);
  if (vui.colour_description_present_flag) {
    s.u("vui_colour_primaries", vui.colour_primaries, 8);
    s.u("vui_transfer_characteristics", vui.transfer_characteristics, 8);
    s.u("vui_matrix_coeffs", vui.matrix_coeffs, 8);
    s.flag(vui.full_range_flag);
  }
  if (s.coded_flag(vui.chroma_sample_loc_type != Vui::kUnspecifiedChromaLocation)) {
    s.ue("vui_chroma_sample_loc_type", vui.chroma_sample_loc_type, Vui::kUnspecifiedChromaLocation);
    int bottom_field = vui.chroma_sample_loc_type;
    s.ue_if(!vui.progressive_source_flag || vui.interlaced_source_flag, "vui_chroma_sample_loc_type_bottom_field",
            bottom_field, Vui::kUnspecifiedChromaLocation);
  }
  if (!s.is_reading() && !s.writer().is_aligned()) s.stop();
}

}  // namespace

void code_profile_tier_level(Syntax& s, ProfileTierLevel& ptl, int max_sublayers_minus1) {
  s.u("general_profile_idc", ptl.general_profile_idc, 7);
  s.flag(ptl.general_tier_flag);
  s.u("general_level_idc", ptl.general_level_idc, 8);
  s.flag(ptl.frame_only_constraint_flag);
  s.flag(ptl.multilayer_enabled_flag);
  code_general_constraints(s);
  int sublayer_levels = 0;
  for (int i = 0; i < max_sublayers_minus1; ++i) sublayer_levels += s.coded_flag(false) ? 1 : 0;
  s.align();
  s.reserved(8 * sublayer_levels);
  s.reserved(32 * code_skipped_count(s, "ptl_num_sub_profiles"));
}

void code_dpb_parameters(Syntax& s, DpbParameters& dpb, int max_sublayers_minus1) {
  for (int left = code_sublayer_count(s, max_sublayers_minus1); left > 0; --left) {
    s.ue("dpb_max_dec_pic_buffering_minus1", dpb.max_dec_pic_buffering_minus1, kMaxDpbSize - 1);
    s.ue("dpb_max_num_reorder_pics", dpb.max_num_reorder_pics, dpb.max_dec_pic_buffering_minus1);
    s.ue("dpb_max_latency_increase_plus1", dpb.max_latency_increase_plus1, Syntax::kMaxGolomb);
  }
}

void code_timing_hrd(Syntax& s, TimingHrd& timing, int max_sublayers_minus1) {
  s.u("num_units_in_tick", timing.num_units_in_tick, 32);
  s.u("time_scale", timing.time_scale, 32);
  s.flag(timing.nal_hrd_params_present_flag);
  s.flag(timing.vcl_hrd_params_present_flag);
  const bool has_buffers = timing.nal_hrd_params_present_flag || timing.vcl_hrd_params_present_flag;
  HrdLayout layout;
  if (has_buffers) {
    s.reserved(1, 1);                                  // general_same_pic_timing_in_all_ols_flag
    if (s.flag(layout.decoding_units)) s.reserved(8);  // tick_divisor_minus2
    s.u("bit_rate_scale", timing.bit_rate_scale, 4);
    s.u("cpb_size_scale", timing.cpb_size_scale, 4);
    if (layout.decoding_units) s.reserved(4);  // cpb_size_du_scale
    s.ue("hrd_cpb_cnt_minus1", layout.buffers_minus1, 31);
  }
  for (int left = code_sublayer_count(s, max_sublayers_minus1); left > 0; --left) {
    s.flag(timing.fixed_pic_rate_general_flag);
    const bool fixed_rate = s.flag_if(!timing.fixed_pic_rate_general_flag, timing.fixed_pic_rate_within_cvs_flag, true);
    s.ue_if(fixed_rate, "elemental_duration_in_tc_minus1", timing.elemental_duration_in_tc_minus1, 2047);
    s.flag_if(!fixed_rate && has_buffers && layout.buffers_minus1 == 0, timing.low_delay_hrd_flag);
    if (timing.nal_hrd_params_present_flag) code_buffers(s, timing.nal, layout);
    if (timing.vcl_hrd_params_present_flag) code_buffers(s, timing.vcl, layout);
  }
}

void code_vui_payload(Syntax& s, Vui& vui) {
  const std::vector<uint8_t> written = s.is_reading() ? std::vector<uint8_t>() : write_with(code_vui, vui);
  const int size = s.ue_minus1("sps_vui_payload_size_minus1", count_of(written), 1024);
  s.align();
  if (!s.is_reading()) return s.writer().bytes(written);
  const std::span<const uint8_t> payload = s.reader().bytes(size);
  try {
    vui = read_with(code_vui, payload);
  } catch (const Error&) {
    // No sample depends on the VUI, so a faulty one is no reason to refuse the stream.
    vui = {};
  }
}

}  // namespace quintet
