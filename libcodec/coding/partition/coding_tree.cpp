#include "coding/partition/coding_tree.h"

#include <algorithm>

namespace quintet {
namespace {

// Hardware works through a CTU in squares of this size, which no block may straddle partly.
constexpr int kPipelineSize = 64;

struct Overhang {
  bool right;
  bool bottom;

  Overhang(const TreeRules& rules, const Rect& area)
      : right(area.right() > rules.picture.width), bottom(area.bottom() > rules.picture.height) {}
  bool any() const { return right || bottom; }
};

void add_binary_splits(SplitSet& set, const TreeRules& rules, const TreeLimits& limits, const TreeNode& node) {
  const int width = node.area.width;
  const int height = node.area.height;
  const Overhang out(rules, node.area);
  const Rect chroma = in_component(node.area, rules.chroma_format, kCb);
  const bool chroma_tree = node.tree == Tree::Chroma;
  if (node.area.longer_side() > limits.max_binary_size) return;
  if (node.mode_type == ModeType::Inter && width * height == 32) return;
  if (chroma_tree && chroma.area() <= 16) return;
  if (out.right && out.bottom && width > limits.min_quad_size) return;

  const bool wide = width > kPipelineSize;
  const bool tall = height > kPipelineSize;
  if (width > rules.min_block_size && !out.bottom && !(tall && (!wide || out.right)) &&
      !(chroma_tree && chroma.width <= 4)) {
    set.add(Split::BinaryVertical);
  }
  if (height > rules.min_block_size && !(out.right && !out.bottom) && !(wide && (!tall || out.bottom))) {
    set.add(Split::BinaryHorizontal);
  }
  if (node.redundant_split != Split::None) set.remove(node.redundant_split);
}

void add_ternary_splits(SplitSet& set, const TreeRules& rules, const TreeLimits& limits, const TreeNode& node) {
  const Rect chroma = in_component(node.area, rules.chroma_format, kCb);
  const bool chroma_tree = node.tree == Tree::Chroma;
  if (node.area.longer_side() > std::min(kPipelineSize, limits.max_ternary_size)) return;
  if (node.mode_type == ModeType::Inter && node.area.area() == 64) return;
  if (chroma_tree && chroma.area() <= 32) return;
  if (node.area.width > 2 * rules.min_block_size && !(chroma_tree && chroma.width == 8)) {
    set.add(Split::TernaryVertical);
  }
  if (node.area.height > 2 * rules.min_block_size) set.add(Split::TernaryHorizontal);
}

CclmByTree cclm_after(CclmByTree state, Split split) {
  switch (state) {
    case CclmByTree::AtRoot:
      if (split == Split::BinaryHorizontal) return CclmByTree::InHalf;
      return split == Split::Quad ? CclmByTree::Allowed : CclmByTree::Forbidden;
    case CclmByTree::InHalf: return split == Split::BinaryVertical ? CclmByTree::Allowed : CclmByTree::Forbidden;
    default: return state;
  }
}

bool starts_in_picture(const TreeRules& rules, const Rect& area) {
  return area.x < rules.picture.width && area.y < rules.picture.height;
}

void add_quarters(FixedVector<TreeNode, 4>& parts, const TreeRules& rules, const TreeNode& node, TreeNode part) {
  ++part.quad_depth;
  part.mtt_depth = 0;
  part.depth_offset = 0;
  part.subdivision += 2;
  const int side = node.area.width / 2;
  for (int i = 0; i < 4; ++i) {
    part.area = {node.area.x + (i & 1) * side, node.area.y + (i >> 1) * side, side, side};
    part.neighbours = node.neighbours.of_quarter(node.area, part.area, rules.picture);
    if (starts_in_picture(rules, part.area)) parts.push_back(part);
  }
}

void add_strips(FixedVector<TreeNode, 4>& parts, const TreeRules& rules, const TreeNode& node, TreeNode part,
                Split split) {
  const bool vertical = is_vertical(split);
  const bool ternary = is_ternary(split);
  const Overhang out(rules, node.area);
  ++part.mtt_depth;
  if (vertical ? out.right : out.bottom) ++part.depth_offset;
  if (ternary) {
    part.qp_group_on = node.qp_group_on && node.subdivision + 2 <= rules.qp_subdivision;
    part.chroma_qp_group_on = node.chroma_qp_group_on && node.subdivision + 2 <= rules.chroma_qp_subdivision;
  }
  int& start = vertical ? part.area.x : part.area.y;
  int& length = vertical ? part.area.width : part.area.height;
  const int whole_length = length;
  for (int i = 0; i < (ternary ? 3 : 2); ++i) {
    const int halvings = ternary && i != 1 ? 2 : 1;
    length = whole_length >> halvings;
    part.subdivision = node.subdivision + halvings;
    part.neighbours = node.neighbours.of_part(node.area, part.area, rules.picture);
    const Split parallel_binary = vertical ? Split::BinaryVertical : Split::BinaryHorizontal;
    part.redundant_split = ternary && i == 1 ? parallel_binary : Split::None;
    if (starts_in_picture(rules, part.area)) parts.push_back(part);
    start += length;
  }
}

void add_dual_roots(FixedVector<TreeNode, 8>& roots, TreeNode root) {
  root.tree = Tree::Luma;
  root.qp_group_on = true;
  root.chroma_qp_group_on = false;
  roots.push_back(root);
  root.tree = Tree::Chroma;
  root.qp_group_on = false;
  root.chroma_qp_group_on = true;
  if (root.area.width == kPipelineSize) root.cclm = CclmByTree::AtRoot;
  roots.push_back(root);
}

}  // namespace

FixedVector<TreeNode, 8> tree_roots(const TreeRules& rules, Point ctu, Neighbourhood neighbours) {
  const TreeNode whole{{ctu.x, ctu.y, rules.ctu_size, rules.ctu_size}, neighbours};
  FixedVector<TreeNode, 8> roots;
  if (!rules.dual_tree) {
    roots.push_back(whole);
  } else if (rules.ctu_size <= kPipelineSize) {
    add_dual_roots(roots, whole);
  } else {
    for (const TreeNode& quarter : split_node(rules, whole, Split::Quad, ModeType::All)) add_dual_roots(roots, quarter);
  }
  return roots;
}

SplitSet allowed_splits(const TreeRules& rules, const TreeNode& node) {
  const bool chroma_tree = node.tree == Tree::Chroma;
  const TreeLimits& limits = chroma_tree ? rules.chroma : rules.luma;
  const bool inside = !Overhang(rules, node.area).any();
  SplitSet set;
  if (inside) set.add(Split::None);
  if (chroma_tree && node.mode_type == ModeType::Intra) return set;

  const int chroma_width = node.area.width >> shift_x(rules.chroma_format, kCb);
  if (node.mtt_depth == 0 && node.area.width > limits.min_quad_size && !(chroma_tree && chroma_width <= 4)) {
    set.add(Split::Quad);
  }
  if (node.mtt_depth < limits.max_mtt_depth + node.depth_offset) {
    add_binary_splits(set, rules, limits, node);
    if (inside) add_ternary_splits(set, rules, limits, node);
  }
  if (!inside && !set.can_divide()) set.add(Split::Quad);
  return set;
}

ModeLimit mode_limit(const TreeRules& rules, const TreeNode& node, Split split) {
  const int area = node.area.area();
  if (rules.dual_tree || node.mode_type != ModeType::All || shift_x(rules.chroma_format, kCb) == 0) {
    return ModeLimit::None;
  }
  if (area == (is_binary(split) ? 32 : 64)) return ModeLimit::IntraOnly;

  const bool few_samples = rules.chroma_format == ChromaFormat::Yuv420 && area == (is_binary(split) ? 64 : 128);
  const bool narrow = is_vertical(split) && node.area.width == (is_binary(split) ? 8 : 16);
  if (!few_samples && !narrow) return ModeLimit::None;
  return rules.intra_slice ? ModeLimit::IntraOnly : ModeLimit::Signalled;
}

FixedVector<TreeNode, 4> split_node(const TreeRules& rules, const TreeNode& node, Split split, ModeType mode_type) {
  TreeNode part = node;
  part.mode_type = mode_type;
  if (mode_type == ModeType::Intra) part.tree = Tree::Luma;
  part.redundant_split = Split::None;
  part.cclm = cclm_after(node.cclm, split);
  FixedVector<TreeNode, 4> parts;
  if (split == Split::Quad) {
    add_quarters(parts, rules, node, part);
  } else {
    add_strips(parts, rules, node, part, split);
  }
  return parts;
}

TreeNode local_chroma_node(const TreeNode& node) {
  TreeNode chroma = node;
  chroma.tree = Tree::Chroma;
  chroma.mode_type = ModeType::Intra;
  chroma.qp_group_on = false;
  return chroma;
}

}  // namespace quintet
