// The rules of the coding tree (clauses 6.4.1 to 6.4.3 and 7.3.11.4): its roots, the allowed splits, and their parts.
#pragma once

#include <cstdint>

#include "base/fixed_vector.h"
#include "coding/coding_unit.h"
#include "coding/partition/split.h"

namespace quintet {

// In luma samples, for chroma trees too.
struct TreeLimits {
  int min_quad_size = 0;
  int max_binary_size = 0;
  int max_ternary_size = 0;
  int max_mtt_depth = 0;
};

// What a slice fixes about its trees.
struct TreeRules {
  Size picture;
  ChromaFormat chroma_format = ChromaFormat::Yuv420;
  int ctu_size = 0;
  int min_block_size = 0;
  bool intra_slice = false;
  bool dual_tree = false;  // An intra slice with separate trees.
  TreeLimits luma;
  TreeLimits chroma;
  int qp_subdivision = 0;         // CuQpDeltaSubdiv
  int chroma_qp_subdivision = 0;  // CuChromaQpOffsetSubdiv
};

// What the chroma splits of a 64x64 area of a dual tree mean for CclmEnabled.
enum class CclmByTree : uint8_t { Allowed, Forbidden, AtRoot, InHalf };

struct TreeNode {
  Rect area;  // May reach beyond the picture.
  Neighbourhood neighbours;
  Tree tree = Tree::Single;
  ModeType mode_type = ModeType::All;
  uint8_t quad_depth = 0;
  uint8_t mtt_depth = 0;
  uint8_t depth_offset = 0;
  uint8_t subdivision = 0;              // cbSubdiv
  bool qp_group_on = true;              // qgOnY
  bool chroma_qp_group_on = true;       // qgOnC
  Split redundant_split = Split::None;  // The binary split that the middle of a ternary one may not take.
  CclmByTree cclm = CclmByTree::Allowed;

  bool starts_qp_group(const TreeRules& rules) const { return qp_group_on && subdivision <= rules.qp_subdivision; }
  bool starts_chroma_qp_group(const TreeRules& rules) const {
    return chroma_qp_group_on && subdivision <= rules.chroma_qp_subdivision;
  }

  // The coding unit of a leaf, with its place in the tree filled in.
  CodingUnit make_unit() const {
    CodingUnit cu;
    cu.area = area;
    cu.neighbours = neighbours;
    cu.tree = tree;
    cu.mode_type = mode_type;
    cu.quad_depth = quad_depth;
    return cu;
  }
};

// The roots of a CTU in decoding order: one, or a luma and a chroma root for each 64x64 area of a dual tree. Where the
// CTU is split to reach those areas, both kinds of quantisation group start once for the whole CTU as well.
FixedVector<TreeNode, 8> tree_roots(const TreeRules& rules, Point ctu, Neighbourhood neighbours);

// Holds Split::None unless the node crosses the picture's edge. Such a node with no other choice gets the quad split.
SplitSet allowed_splits(const TreeRules& rules, const TreeNode& node);

// ModeTypeCondition: whether a split limits the prediction modes below it, to avoid tiny intra chroma blocks.
enum class ModeLimit : uint8_t { None, IntraOnly, Signalled };
ModeLimit mode_limit(const TreeRules& rules, const TreeNode& node, Split split);

// The parts that lie in the picture. `mode_type` is the node's own unless the split has a mode limit.
FixedVector<TreeNode, 4> split_node(const TreeRules& rules, const TreeNode& node, Split split, ModeType mode_type);

// Whether parts of that mode type are luma only, and followed by the node's local_chroma_node.
inline bool starts_local_dual_tree(const TreeNode& node, ModeType parts) {
  return node.mode_type == ModeType::All && parts == ModeType::Intra;
}

// A leaf with no split syntax.
TreeNode local_chroma_node(const TreeNode& node);

}  // namespace quintet
