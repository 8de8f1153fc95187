#include "encoder/search/split_features.h"

#include "encoder/search/feature_writer.h"

namespace quintet {
namespace {

using Writer = FeatureWriter<kNodeFeatureCount>;

void add_shape(Writer& out, const TreeRules& rules, const TreeNode& node, SplitSet allowed) {
  const int depth_left = rules.luma.max_mtt_depth + node.depth_offset - node.mtt_depth;
  out.add(node.area.log2_width() - 4, node.area.log2_height() - 4, node.mtt_depth, std::min(depth_left, 3),
          node.tree == Tree::Chroma, allowed.has(Split::Quad), allowed.has(Split::BinaryHorizontal),
          allowed.has(Split::BinaryVertical));
}

// How the units beside the block compare with it in size, at a quarter and three quarters of each side.
void add_neighbours(Writer& out, const Grid<BlockInfo, 2>& blocks, const TreeNode& node) {
  const Rect& area = node.area;
  int deeper = 0;
  for (const int quarter : {1, 3}) {
    int left = 0;
    int above = 0;
    if (node.neighbours.has_left()) {
      const BlockInfo& info = blocks.at(area.x - 1, area.y + area.height * quarter / 4);
      left = clip3(-2, 3, area.log2_height() - info.log2_height);
      deeper += sign(info.quad_depth - node.quad_depth);
    }
    if (node.neighbours.has_above()) {
      const BlockInfo& info = blocks.at(area.x + area.width * quarter / 4, area.y - 1);
      above = clip3(-2, 3, area.log2_width() - info.log2_width);
      deeper += sign(info.quad_depth - node.quad_depth);
    }
    out.add(left, above);
  }
  out.add(static_cast<float>(deeper) / 2);
}

void add_unit(Writer& out, const CodedUnit& unit) {
  const CodingUnit& cu = unit.cu;
  const auto log2_area = static_cast<float>(floor_log2(cu.area.area()));
  out.add(rough_log2(unit.bits + 1) - 4, rough_log2(unit.error + 1) - 5, rough_log2(unit.cost() + 1) - log2_area + 2,
          rough_log2(static_cast<float>(unit.level_count) / 16 + 0.5F), cu.skip, cu.mode == PredMode::Intra,
          cu.mode != PredMode::Intra && !cu.syntax.is_merge(), cu.has_subblock_motion(), cu.is_inter(InterKind::Gpm));
}

// Where the prediction fails: by rows, columns and quadrants of a grid of up to 4x4 cells.
template <class Pixel>
void add_error_spread(Writer& out, const SearchContext<Pixel>& context, View<const Pixel> prediction) {
  const int component = context.first_component();
  const Size size = context.size_of(component);
  const Size cell{std::max(size.width / 4, std::min(size.width, 4)),
                  std::max(size.height / 4, std::min(size.height, 4))};
  const int columns = size.width / cell.width;
  const int rows = size.height / cell.height;
  std::array<float, 4> by_row{};
  std::array<float, 4> by_column{};
  std::array<float, 4> by_quadrant{};
  float largest = 0;
  float total = 0;
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      const Point origin{column * cell.width, row * cell.height};
      const uint64_t squares =
          context.distortion.sse(context.source[component].offset(origin), prediction.offset(origin), cell);
      const float error = static_cast<float>(squares) * context.error_weight[component];
      for (int i = row * 4 / rows; i < (row + 1) * 4 / rows; ++i) by_row[i] += error;
      for (int i = column * 4 / columns; i < (column + 1) * 4 / columns; ++i) by_column[i] += error;
      by_quadrant[row * 2 / rows * 2 + column * 2 / columns] += error;
      largest = std::max(largest, error);
      total += error;
    }
  }
  for (const auto& parts : {by_row, by_column, by_quadrant}) out.add_shares(parts, 1);
  out.add(rough_log2(total + 1) - 5,
          rough_log2(largest * static_cast<float>(rows * columns) + 1) - rough_log2(total + 1));
}

// How much the source changes across and down, in the halves of the block.
template <class Pixel>
void add_gradients(Writer& out, const SearchContext<Pixel>& context) {
  const int component = context.first_component();
  const Size size = context.size_of(component);
  const View<const Pixel> source = context.source[component];
  const auto change = [&](Point from, Point to, Size part) {
    const uint32_t sad = context.distortion.sad(source.offset(from), source.offset(to), part);
    return rough_log2(static_cast<float>(sad) * context.rough_weight / static_cast<float>(part.area()) + 0.03F);
  };
  // The second half looks backwards, so that nothing outside the block is read.
  const Size column{size.width / 2, size.height};
  const Size row{size.width, size.height / 2};
  const float left = change({0, 0}, {1, 0}, column);
  const float right = change({column.width, 0}, {column.width - 1, 0}, column);
  const float top = change({0, 0}, {0, 1}, row);
  const float bottom = change({0, row.height}, {0, row.height - 1}, row);
  out.add((left + right + top + bottom) / 4 + 1, left + right - top - bottom, std::abs(left - right),
          std::abs(top - bottom));
}

}  // namespace

template <class Pixel>
NodeFeatures describe_node(const SearchContext<Pixel>& context, SplitSet allowed, const CodedUnit& unit,
                           View<const Pixel> prediction) {
  const TreeNode& node = *context.node;
  Writer out;
  add_shape(out, context.slice->tree_rules, node, allowed);
  add_neighbours(out, context.picture->blocks.of(node.tree), node);
  add_unit(out, unit);
  add_error_spread(out, context, prediction);
  add_gradients(out, context);
  const int distance = context.slice->is_intra() ? 1 : std::abs(context.slice->poc_distance(0, 0));
  out.add(static_cast<float>(clip3(10, 55, int{unit.cu.qp}) - 32) / 8, floor_log2(std::min(distance, 32)) - 2,
          context.plan->screen_content, node.mode_type != ModeType::All);
  return out.finished();
}

template NodeFeatures describe_node(const SearchContext<uint8_t>&, SplitSet, const CodedUnit&, View<const uint8_t>);
template NodeFeatures describe_node(const SearchContext<uint16_t>&, SplitSet, const CodedUnit&, View<const uint16_t>);

}  // namespace quintet
