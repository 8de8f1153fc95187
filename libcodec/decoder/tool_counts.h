// How many blocks used each coding tool.
#pragma once

#include <array>
#include <cstdint>

namespace quintet {

struct CodedPicture;
struct Ctu;

enum class Tool : uint8_t {
  Intra,
  WideAngle,
  WideAngle8To1,
  MpmHit,
  MpmRemainder,
  Mrl,
  Isp,
  Mip,
  Cclm,
  Bdpcm,
  Palette,
  Ibc,
  IbcCorrected,
  Inter,
  Skip,
  Merge,
  Mmvd,
  Ciip,
  Gpm,
  Affine,
  SbTmvp,
  PlanarMotion,
  BiPrediction,
  Smvd,
  Amvr,
  Bcw,
  QpDelta,
  Mts,
  Lfnst,
  Sbt,
  TransformSkip,
  JointChroma,
  ColourTransform,
  Sao,
  Alf,
  CcAlf,
};
inline constexpr int kToolCount = static_cast<int>(Tool::CcAlf) + 1;

// The names that users see, in the order of Tool.
inline constexpr std::array<const char*, kToolCount> kToolNames = {
    "intra",
    "wide_angle",
    "wide_angle_8to1",
    "mpm_hit",
    "mpm_remainder",
    "mrl",
    "isp",
    "mip",
    "cclm",
    "bdpcm",
    "palette",
    "ibc",
    "ibc_corrected",
    "inter",
    "skip",
    "merge",
    "mmvd",
    "ciip",
    "gpm",
    "affine",
    "sbtmvp",
    "planar_motion",
    "bi_prediction",
    "smvd",
    "amvr",
    "bcw",
    "qp_delta",
    "mts",
    "lfnst",
    "sbt",
    "transform_skip",
    "joint_chroma",
    "colour_transform",
    "sao",
    "alf",
    "cc_alf",
};

struct ToolCounts {
  std::array<int64_t, kToolCount> blocks{};  // In the order of Tool.

  void add(Tool tool, bool used = true) { blocks[static_cast<int>(tool)] += used ? 1 : 0; }
  int64_t operator[](Tool tool) const { return blocks[static_cast<int>(tool)]; }

  ToolCounts& operator+=(const ToolCounts& other) {
    for (int i = 0; i < kToolCount; ++i) blocks[i] += other.blocks[i];
    return *this;
  }
};

// Adds the blocks of a CTU whose motion is derived. Loop filters count CTUs, and qp_delta counts the units whose QP is
// not the slice's. A unit keeps no sign of a corrected block vector, so those are left to the caller.
void count_tools(ToolCounts& counts, const CodedPicture& picture, const Ctu& ctu);

}  // namespace quintet
