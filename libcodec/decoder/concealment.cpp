#include "decoder/concealment.h"

#include <algorithm>

#include "coding/partition/transform_layout.h"

namespace quintet {
namespace {

void conceal_node(CodedPicture& picture, Ctu& ctu, const TreeNode& node) {
  const Slice& slice = picture.slice_of(ctu);
  if (node.area.clipped_to(slice.tree_rules.picture) != node.area) {
    for (const TreeNode& part : split_node(slice.tree_rules, node, Split::Quad, ModeType::All)) {
      conceal_node(picture, ctu, part);
    }
    return;
  }
  CodingUnit cu = node.make_unit();
  cu.qp = static_cast<int8_t>(slice.qp);
  if (slice.is_intra()) {
    cu.has_residual = true;
    cu.first_tu = static_cast<uint16_t>(ctu.transform_units.size());
    for (const TransformUnit& tu : transform_layout(cu, slice.sps->max_transform_size())) {
      ctu.transform_units.push_back(tu);
      ++cu.tu_count;
    }
  } else {
    cu.mode = PredMode::Inter;
    cu.skip = true;
    cu.syntax.kind = InterKind::Merge;
  }
  ctu.units.push_back(cu);
  picture.blocks.store(cu);
}

}  // namespace

void conceal_ctu(CodedPicture& picture, Ctu& ctu) {
  ctu.clear_units();
  ctu.sao = {};
  ctu.alf = {};
  for (const TreeNode& root : tree_roots(picture.slice_of(ctu).tree_rules, ctu.area.origin(), ctu.neighbours)) {
    conceal_node(picture, ctu, root);
  }
}

void blank_picture(const DecodedPicture& picture) {
  const Frame& frame = picture.frame;
  const Size size = frame.format.size;
  const auto below = [&](const Progress& published) {
    const int top = std::min(published.value(), size.height);
    return Rect{0, top, size.width, size.height - top};
  };
  if (const Rect rest = below(picture.motion_rows); picture.temporal_motion && rest.height > 0) {
    picture.temporal_motion->fill(rest, {});
  }
  const Rect rest = below(picture.sample_rows);
  if (rest.height == 0) return;
  with_sample_type(frame.format.bit_depth, [&]<class Pixel>(Pixel) {
    for (int component = 0; component < frame.format.components(); ++component) {
      fill_block(frame.at_luma<Pixel>(component, rest.origin()),
                 in_component(rest, frame.format.chroma, component).size(), 1 << (frame.format.bit_depth - 1));
    }
  });
  extend_borders(frame, rest.y, rest.bottom());
}

}  // namespace quintet
