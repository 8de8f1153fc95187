// Which coding tools the encoder may use, and how hard it looks for the best use of them. A preset is one value of
// this.
#pragma once

#include <cstdint>

namespace quintet {

enum class Preset : uint8_t { Ultrafast, Superfast, Veryfast, Faster, Fast, Medium, Slow, Slower, Veryslow };

enum class Quantisation : uint8_t { DeadZone, Rdoq, Dependent };

struct Tools {
  // Block sizes, in luma samples. The smallest coding block is always 4x4.
  int ctu_size = 128;
  int intra_min_quad_size = 8;  // Chroma trees use the same limits.
  int intra_max_mtt_size = 32;  // The largest node for binary and ternary splits.
  int intra_mtt_depth = 2;
  int inter_min_quad_size = 8;
  int inter_max_mtt_size = 64;
  int inter_mtt_depth = 2;
  bool dual_tree = true;

  // Intra prediction.
  bool cclm = true;
  bool mrl = true;
  bool mip = true;
  bool isp = true;

  // Inter prediction.
  int references = 2;  // Active, in each list.
  int merge_candidates = 6;
  int subblock_merge_candidates = 5;
  bool tmvp = true;
  bool sbtmvp = true;
  bool affine = true;  // With four and six parameters.
  bool prof = true;
  bool dmvr = true;
  bool bdof = true;
  bool mmvd = true;
  bool ciip = true;
  bool gpm = true;
  bool smvd = true;
  bool amvr = true;
  bool bcw = true;

  // Residuals.
  Quantisation quantisation = Quantisation::Dependent;
  bool sign_hiding = false;  // Dependent quantisation excludes it.
  bool implicit_mts = true;  // sps_mts_enabled_flag is this or explicit_mts.
  bool explicit_mts = true;  // For intra blocks.
  bool lfnst = true;
  bool sbt = true;
  bool joint_chroma = true;

  // Loop filters.
  bool deblocking = true;
  bool sao = true;
  bool alf = true;
  bool cross_component_alf = true;

  // Effort.
  int split_effort = 50;     // 0..100: how unlikely a split may look and still be tried.
  int intra_effort = 2;      // 0..5
  int inter_effort = 2;      // 0..5
  int affine_effort = 1;     // 0: merge only; 1..2: motion search too.
  int filter_effort = 1;     // 0..2
  int lookahead_effort = 1;  // 0..2, for the temporal filter too.
};

Tools tools_of(Preset preset);

}  // namespace quintet
