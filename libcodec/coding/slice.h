// One slice with everything that governs its blocks, for decoding and encoding alike.
#pragma once

#include <array>
#include <memory>

#include "bitstream/aps.h"
#include "bitstream/picture_header.h"
#include "bitstream/pps.h"
#include "bitstream/slice_header.h"
#include "bitstream/sps.h"
#include "coding/partition/coding_tree.h"
#include "coding/references/decoded_picture.h"

namespace quintet {

struct BlockMaps;
struct MotionField;

inline constexpr int kUnscaled = 1 << 14;

struct ReferenceScale {
  int x = kUnscaled;  // RefPicScale
  int y = kUnscaled;
  bool resampled = false;  // RprConstraintsActiveFlag
};

struct Slice {
  // Set by whoever makes the slice. The picture keeps the first three alive.
  const Sps* sps = nullptr;
  const Pps* pps = nullptr;
  const PictureHeader* picture_header = nullptr;
  SliceHeader header;  // With every inferred and inherited value filled in.
  int poc = 0;
  std::array<ReferenceList, 2> references;
  FixedVector<std::shared_ptr<const AlfAps>, 8> alf_luma;
  std::shared_ptr<const AlfAps> alf_chroma;
  std::array<std::shared_ptr<const AlfAps>, 2> alf_cross_component;

  // Those of its picture, which sets them with the CTUs.
  const BlockMaps* blocks = nullptr;
  const MotionField* motion = nullptr;

  // Set by derive(), from the above.
  int qp = 0;  // SliceQpY
  TreeRules tree_rules;
  Rect motion_region;  // The subpicture if it is treated as a picture, otherwise the picture.
  Rect scaling_window;
  std::array<std::array<ReferenceScale, kMaxActiveReferences>, 2> scales{};
  const DecodedPicture* collocated = nullptr;       // Null without temporal motion prediction.
  bool no_backward_prediction = false;              // NoBackwardPredFlag
  std::array<int8_t, 2> symmetric_ref_idx{-1, -1};  // RefIdxSymL0 and RefIdxSymL1; both -1 if the mode is off.
  int max_subblock_merge_candidates = 0;            // MaxNumSubblockMergeCand

  void derive();

  bool is_intra() const { return references[0].empty(); }
  bool is_b() const { return !references[1].empty(); }
  int list_count() const { return is_b() ? 2 : 1; }
  int poc_distance(int list, int ref_idx) const { return poc - references[list][ref_idx].poc; }
};

}  // namespace quintet
