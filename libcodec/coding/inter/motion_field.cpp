#include "coding/inter/motion_field.h"

#include "coding/inter/affine_model.h"
#include "coding/inter/gpm.h"
#include "coding/inter/subblock_motion.h"
#include "coding/slice.h"

namespace quintet {
namespace {

enum class Extent : uint8_t { Whole, FarEdges };

// Sets cells of the area to value(column, row).
template <Extent kExtent, class T, class Value>
void set_cells(Grid<T, 2>& grid, const Rect& area, Value value) {
  const View<T> cells = grid.view(area.origin());
  const int columns = area.width >> 2;
  const int rows = area.height >> 2;
  for (int row = 0; row < rows; ++row) {
    const int first = kExtent == Extent::Whole || row == rows - 1 ? 0 : columns - 1;
    for (int column = first; column < columns; ++column) cells.at(column, row) = value(column, row);
  }
}

template <Extent kExtent>
void store_affine(MotionField& field, const CodingUnit& cu) {
  const Motion indices = cu.inter.motion;
  std::array<AffineField, 2> lists{};
  for (int list = 0; list < 2; ++list) {
    if (indices.uses(list)) lists[list] = subblock_field(cu.inter, list, cu.area.size());
  }
  set_cells<kExtent>(field.cells, cu.area, [&](int column, int row) {
    return Motion{
        {lists[0].of_subblock(column, row), lists[1].of_subblock(column, row)}, indices.ref_idx, indices.bcw_idx};
  });
}

template <Extent kExtent>
void store_unit(MotionField& field, const Slice& slice, const CodingUnit& cu) {
  if (cu.mode != PredMode::Inter && cu.mode != PredMode::BlockCopy) return;
  if (cu.is_inter(InterKind::Gpm)) {
    const GpmCellMotion parts(cu.inter, cu.syntax.gpm_partition, cu.area.size());
    return set_cells<kExtent>(field.cells, cu.area, [&](int column, int row) { return parts.at(column, row); });
  }
  if (!cu.has_subblock_motion()) {
    return set_cells<kExtent>(field.cells, cu.area, [motion = cu.inter.motion](int, int) { return motion; });
  }
  field.affine_blocks.at(cu.area.origin()) = {cu.area, cu.inter.model, cu.inter.control_points};
  set_cells<Extent::FarEdges>(field.origins, cu.area, [](int column, int row) {
    return OriginOffset{static_cast<uint8_t>(column), static_cast<uint8_t>(row)};
  });
  if (cu.is_affine()) return store_affine<kExtent>(field, cu);
  const SubblockMotion subblocks(slice, cu);
  set_cells<kExtent>(field.cells, cu.area, [&](int column, int row) { return subblocks.at(column >> 1, row >> 1); });
}

}  // namespace

void MotionField::store(const Slice& slice, const CodingUnit& cu) {
  store_unit<Extent::Whole>(*this, slice, cu);
}

void MotionField::store_far_edges(const Slice& slice, const CodingUnit& cu) {
  store_unit<Extent::FarEdges>(*this, slice, cu);
}

}  // namespace quintet
