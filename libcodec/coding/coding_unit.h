// The coding and transform units of a CTU: what the parser and the encoder's search produce, and all later stages read.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "base/geometry.h"
#include "coding/motion.h"
#include "coding/partition/neighbourhood.h"

namespace quintet {

inline constexpr int kMaxCtuSize = 128;
inline constexpr int kMaxTransformSize = 64;

// treeType: the components that a coding unit covers.
enum class Tree : uint8_t { Single, Luma, Chroma };

// modeType: the prediction modes left to small blocks.
enum class ModeType : uint8_t { All, Inter, Intra };

// CuPredMode.
enum class PredMode : uint8_t { Inter, Intra, BlockCopy, Palette };

// Intra mode numbers. 2..66 are directions.
inline constexpr int kPlanarMode = 0;
inline constexpr int kDcMode = 1;
inline constexpr int kHorizontalMode = 18;
inline constexpr int kDiagonalMode = 34;
inline constexpr int kVerticalMode = 50;
inline constexpr int kLastAngularMode = 66;
inline constexpr int kIntraModeCount = 67;
inline constexpr int kCclmMode = 81;
inline constexpr int kCclmLeftMode = 82;
inline constexpr int kCclmTopMode = 83;

// How the chroma mode is sent: intra_chroma_pred_mode 0..4, then cclm_mode_idx 0..2.
enum class ChromaChoice : uint8_t { Planar, Vertical, Horizontal, Dc, AsLuma, Cclm, CclmLeft, CclmTop };

// Horizontal cuts divide the height.
enum class IspSplit : uint8_t { None, Horizontal, Vertical };

struct IntraModes {
  uint8_t luma_mode = kPlanarMode;    // IntraPredModeY before wide-angle mapping: planar with MIP, 18 or 50 with BDPCM.
  uint8_t chroma_mode = kPlanarMode;  // IntraPredModeC after the 4:2:2 table, likewise.
  ChromaChoice chroma_choice = ChromaChoice::AsLuma;
  uint8_t reference_line = 0;
  IspSplit isp = IspSplit::None;
  bool mip = false;
  bool mip_transposed = false;
  uint8_t mip_mode = 0;
  bool luma_bdpcm = false;
  bool chroma_bdpcm = false;

  bool bdpcm(int component) const { return component == kLuma ? luma_bdpcm : chroma_bdpcm; }
  friend bool operator==(const IntraModes&, const IntraModes&) = default;
};

// Block copy uses Amvp and Merge, with its vector in list 0.
enum class InterKind : uint8_t { Amvp, Merge, Mmvd, Ciip, Gpm, SubblockMerge };

// How the motion is sent. With Amvp, the reference indices, weight index and motion model are in InterMotion.
struct InterSyntax {
  InterKind kind = InterKind::Amvp;
  uint8_t merge_index = 0;         // Of any merge kind; mmvd_cand_flag; the first candidate of a geometric partition.
  uint8_t second_merge_index = 0;  // The second candidate of a geometric partition, as a place in the merge list.
  uint8_t gpm_partition = 0;
  uint8_t mmvd_distance = 0;
  uint8_t mmvd_direction = 0;
  uint8_t amvr_shift = 2;  // AmvrShift.
  bool symmetric = false;
  std::array<uint8_t, 2> mvp_index{};
  std::array<ControlPoints, 2> mvd{};  // By list and control point, as sent: before the shift by amvr_shift.

  bool is_merge() const { return kind != InterKind::Amvp; }
};

// The motion that the syntax stands for.
struct InterMotion {
  Motion motion;  // Of an affine unit, only the indices count. Of a geometric partition, the first part's.
  Motion second;  // The second part of a geometric partition.
  MotionModel model = MotionModel::Translation;  // SubblockMerge with Translation is SbTMVP,
  bool planar = false;                           // or with this, planar motion.
  std::array<ControlPoints, 2> control_points{};
  Point displacement;  // Of SbTMVP in the collocated picture. `motion` is then that of subblocks which find none there.
};

// Sub-block transform: one part of an inter unit has a residual.
struct Sbt {
  bool used = false;
  bool quarter = false;
  bool horizontal = false;
  bool second_part = false;
};

// Where the levels of one transform block lie in a level buffer: the top-left width x height of the block, row by row
// without gaps. All others are zero. Each side is a multiple of 4 or the whole side of the block. Values are
// TransCoeffLevel: doubled under dependent quantisation, differences under BDPCM.
struct LevelBox {
  uint32_t offset = 0;
  uint8_t width = 0;
  uint8_t height = 0;

  int count() const { return width * height; }
};

struct TransformUnit {
  Rect area;  // Luma samples. The chroma of a unit with sub-partitions is whole, and rides on the last.
  Neighbourhood neighbours;
  std::array<bool, kMaxComponents> coded{};  // tu_y_coded_flag, tu_cb_coded_flag, tu_cr_coded_flag.
  std::array<bool, kMaxComponents> transform_skip{};
  bool joint_chroma = false;  // One residual, in the levels of Cb if that is coded and otherwise of Cr.
  std::array<LevelBox, kMaxComponents> levels{};

  bool any_coded() const { return coded[kLuma] || coded[kCb] || coded[kCr]; }

  // TuCResMode.
  int joint_mode() const {
    if (!joint_chroma) return 0;
    return coded[kCb] ? 1 + static_cast<int>(coded[kCr]) : 3;
  }
};

struct CodingUnit {
  Rect area;  // Luma samples, in a chroma tree too.
  Neighbourhood neighbours;
  Tree tree = Tree::Single;
  ModeType mode_type = ModeType::All;
  uint8_t quad_depth = 0;
  PredMode mode = PredMode::Intra;
  bool skip = false;
  bool has_residual = false;  // cu_coded_flag: 1 for every intra unit, 0 for palette.
  bool colour_transform = false;
  uint8_t lfnst_idx = 0;
  uint8_t mts_idx = 0;
  Sbt sbt;
  int8_t qp = 0;                             // QpY.
  std::array<int8_t, 3> chroma_qp_offset{};  // CuQpOffsetCb, CuQpOffsetCr, CuQpOffsetCbCr.
  // Its transform units. A unit without residual has none, although deblocking sees it tiled by MaxTbSizeY.
  uint8_t tu_count = 0;
  uint16_t first_tu = 0;
  uint16_t palette = 0;  // Its place among the CTU's palette blocks.
  IntraModes intra;
  InterSyntax syntax;
  InterMotion inter;

  bool has_luma() const { return tree != Tree::Chroma; }
  bool has_chroma(ChromaFormat format) const { return tree != Tree::Luma && format != ChromaFormat::Gray; }
  bool is_inter(InterKind kind) const { return mode == PredMode::Inter && syntax.kind == kind; }
  bool is_affine() const { return mode == PredMode::Inter && inter.model != MotionModel::Translation; }
  bool has_subblock_motion() const { return is_affine() || is_inter(InterKind::SubblockMerge); }
};

}  // namespace quintet
