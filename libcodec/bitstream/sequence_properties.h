// The parts of an SPS that describe a sequence without affecting its samples: profile, buffers, timing and display.
#pragma once

#include <array>
#include <cstdint>

namespace quintet {

inline constexpr int kMaxSublayers = 7;
inline constexpr int kMaxDpbSize = 16;

// Values of general_profile_idc.
inline constexpr int kProfileMain10 = 1;
inline constexpr int kProfileMain10_444 = 33;

// General constraints, sublayer levels and sub-profiles are skipped when read and left out when written.
struct ProfileTierLevel {
  int general_profile_idc = kProfileMain10;
  bool general_tier_flag = false;
  int general_level_idc = 255;
  bool frame_only_constraint_flag = true;
  bool multilayer_enabled_flag = false;

  friend bool operator==(const ProfileTierLevel&, const ProfileTierLevel&) = default;
};

// Those of the highest sublayer, which hold for the lower ones too.
struct DpbParameters {
  int max_dec_pic_buffering_minus1 = kMaxDpbSize - 1;
  int max_num_reorder_pics = kMaxDpbSize - 1;
  uint32_t max_latency_increase_plus1 = 0;

  friend bool operator==(const DpbParameters&, const DpbParameters&) = default;
};

struct CpbParameters {
  uint32_t bit_rate_value_minus1 = 0;
  uint32_t cpb_size_value_minus1 = 0;
  bool cbr_flag = false;

  friend bool operator==(const CpbParameters&, const CpbParameters&) = default;
};

// Those of the highest sublayer and its first buffer.
struct TimingHrd {
  uint32_t num_units_in_tick = 1;
  uint32_t time_scale = 25;
  bool nal_hrd_params_present_flag = false;
  bool vcl_hrd_params_present_flag = false;
  int bit_rate_scale = 0;
  int cpb_size_scale = 0;
  bool fixed_pic_rate_general_flag = false;
  bool fixed_pic_rate_within_cvs_flag = false;
  int elemental_duration_in_tc_minus1 = 0;
  bool low_delay_hrd_flag = false;
  CpbParameters nal;
  CpbParameters vcl;

  friend bool operator==(const TimingHrd&, const TimingHrd&) = default;
};

struct AspectRatio {
  int width = 0;  // 0: unknown.
  int height = 0;

  friend bool operator==(AspectRatio, AspectRatio) = default;
};

// Video usability information (ITU-T H.274).
struct Vui {
  static constexpr int kUnspecifiedColour = 2;
  static constexpr int kUnspecifiedChromaLocation = 6;

  bool progressive_source_flag = true;
  bool interlaced_source_flag = false;
  bool non_packed_constraint_flag = false;
  bool non_projected_constraint_flag = false;
  AspectRatio sample_aspect_ratio;  // Coded as an index where there is one. Each part is at most 65535.
  bool overscan_info_present_flag = false;
  bool overscan_appropriate_flag = false;
  bool colour_description_present_flag = false;  // Writing sets it if one of the next four is not at its default.
  int colour_primaries = kUnspecifiedColour;
  int transfer_characteristics = kUnspecifiedColour;
  int matrix_coeffs = kUnspecifiedColour;
  bool full_range_flag = false;
  int chroma_sample_loc_type = kUnspecifiedChromaLocation;  // Of the frame, or of the top field.

  friend bool operator==(const Vui&, const Vui&) = default;
};

}  // namespace quintet
