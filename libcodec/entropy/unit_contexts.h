// The contexts of the coding tree, coding unit and transform unit syntax (clause 9.3.4.2), as indices into Contexts.
#pragma once

#include "coding/block_maps.h"
#include "coding/ctu.h"
#include "coding/partition/coding_tree.h"
#include "entropy/context_offsets.h"

namespace quintet {

// The units to the left of and above a block's top-left sample. One that is not available is all zero: inter, with
// no flag set.
struct Adjacent {
  BlockInfo left{};
  BlockInfo above{};
  bool has_left;
  bool has_above;

  Adjacent(const Grid<BlockInfo, 2>& map, const Rect& area, Neighbourhood neighbours)
      : has_left(neighbours.has_left()), has_above(neighbours.has_above()) {
    if (has_left) left = map.at(area.x - 1, area.y);
    if (has_above) above = map.at(area.x, area.y - 1);
  }
  // For the split flags.
  Adjacent(const BlockMaps& maps, const TreeNode& node) : Adjacent(maps.of(node.tree), node.area, node.neighbours) {}
  // For the flags of a unit with luma.
  Adjacent(const BlockMaps& maps, const CodingUnit& cu) : Adjacent(maps.luma, cu.area, cu.neighbours) {}

  int count(PredMode mode) const { return both(left.mode == mode, above.mode == mode); }
  static int both(bool first, bool second) { return static_cast<int>(first) + static_cast<int>(second); }
};

inline int split_flag_context(const Adjacent& near, const TreeNode& node, SplitSet allowed) {
  const int choices = allowed.vertical_count() + allowed.horizontal_count() + (allowed.has(Split::Quad) ? 2 : 0);
  return ctx::kSplitCuFlag + 3 * ((choices - 1) / 2) +
         Adjacent::both(near.has_left && near.left.log2_height < node.area.log2_height(),
                        near.has_above && near.above.log2_width < node.area.log2_width());
}

inline int quad_split_context(const Adjacent& near, const TreeNode& node) {
  return ctx::kSplitQtFlag + (node.quad_depth >= 2 ? 3 : 0) +
         Adjacent::both(near.left.quad_depth > node.quad_depth, near.above.quad_depth > node.quad_depth);
}

inline int vertical_split_context(const Adjacent& near, const TreeNode& node, SplitSet allowed) {
  constexpr int kFirst = ctx::kMttSplitCuVerticalFlag;
  const int surplus = allowed.vertical_count() - allowed.horizontal_count();
  if (surplus != 0) return kFirst + (surplus > 0 ? 4 : 3);
  if (!near.has_left || !near.has_above) return kFirst;
  const int units_above = node.area.width >> near.above.log2_width;
  const int units_left = node.area.height >> near.left.log2_height;
  if (units_above == units_left) return kFirst;
  return kFirst + (units_above < units_left ? 1 : 2);
}

inline int binary_split_context(const TreeNode& node, bool vertical) {
  return ctx::kMttSplitCuBinaryFlag + (vertical ? 2 : 0) + (node.mtt_depth <= 1 ? 1 : 0);
}

inline int non_inter_context(const Adjacent& near) {
  return ctx::kNonInterFlag + (near.count(PredMode::Intra) > 0 ? 1 : 0);
}

inline int skip_context(const Adjacent& near) {
  return ctx::kCuSkipFlag + Adjacent::both(near.left.skip, near.above.skip);
}

inline int pred_mode_context(const Adjacent& near) {
  return ctx::kPredModeFlag + (near.count(PredMode::Intra) > 0 ? 1 : 0);
}

inline int block_copy_context(const Adjacent& near) {
  return ctx::kPredModeIbcFlag + near.count(PredMode::BlockCopy);
}

inline int mip_context(const Adjacent& near, const Rect& area) {
  const bool elongated = area.longer_side() > 2 * area.shorter_side();
  return ctx::kIntraMipFlag + (elongated ? 3 : Adjacent::both(near.left.mip, near.above.mip));
}

inline int not_planar_context(bool isp) {
  return ctx::kIntraLumaNotPlanarFlag + (isp ? 0 : 1);
}

inline int subblock_merge_context(const Adjacent& near) {
  return ctx::kMergeSubblockFlag + Adjacent::both(near.left.subblock_motion, near.above.subblock_motion);
}

inline int affine_context(const Adjacent& near) {
  return ctx::kInterAffineFlag + Adjacent::both(near.left.subblock_motion, near.above.subblock_motion);
}

inline int regular_merge_context(bool skip) {
  return ctx::kRegularMergeFlag + (skip ? 0 : 1);
}

// The two bins of inter_pred_idc: both lists or one, and which one.
inline int bi_prediction_context(const Rect& area) {
  return ctx::kInterPredIdc + 7 - ((area.log2_width() + area.log2_height() + 1) >> 1);
}
inline constexpr int kWhichListContext = ctx::kInterPredIdc + 5;

inline int sbt_context(const Rect& area) {
  return ctx::kCuSbtFlag + (area.area() <= 256 ? 1 : 0);
}

inline int sbt_direction_context(const Rect& area) {
  return ctx::kCuSbtHorizontalFlag + (area.width < area.height ? 1 : 0) + (area.width > area.height ? 2 : 0);
}

// The two bins of lfnst_idx.
inline int lfnst_context(Tree tree) {
  return ctx::kLfnstIdx + (tree == Tree::Single ? 0 : 1);
}
inline constexpr int kSecondLfnstContext = ctx::kLfnstIdx + 2;

// `previous_coded` is the flag of the sub-partition before.
inline int luma_coded_context(bool bdpcm, bool isp, bool previous_coded) {
  if (isp) return ctx::kTuYCodedFlag + (previous_coded ? 3 : 2);
  return ctx::kTuYCodedFlag + (bdpcm ? 1 : 0);
}

inline int cb_coded_context(bool bdpcm) {
  return ctx::kTuCbCodedFlag + (bdpcm ? 1 : 0);
}

inline int cr_coded_context(bool bdpcm, bool cb_coded) {
  return ctx::kTuCrCodedFlag + (bdpcm ? 2 : static_cast<int>(cb_coded));
}

inline int joint_chroma_context(const TransformUnit& tu) {
  return ctx::kTuJointCbcrResidualFlag + (tu.coded[kCb] ? 2 : 0) + (tu.coded[kCr] ? 1 : 0) - 1;
}

inline int transform_skip_context(int component) {
  return ctx::kTransformSkipFlag + (component == kLuma ? 0 : 1);
}

// `length` counts the positions that the run has so far.
inline int palette_run_context(bool copies_above, int length) {
  const int distance = std::min(length - 1, 4);
  return ctx::kRunCopyFlag + (copies_above ? 5 + (distance + 1) / 2 : distance);
}

// The choices of the CTUs to the left and above; all off where there is none.
inline int alf_context(const AlfChoice& left, const AlfChoice& above, int component) {
  return ctx::kAlfCtbFlag + 3 * component + Adjacent::both(left.enabled[component], above.enabled[component]);
}

inline int cross_component_alf_context(const AlfChoice& left, const AlfChoice& above, int component) {
  return (component == kCb ? ctx::kAlfCtbCcCbIdc : ctx::kAlfCtbCcCrIdc) +
         Adjacent::both(left.cross_component[component - 1] != 0, above.cross_component[component - 1] != 0);
}

}  // namespace quintet
