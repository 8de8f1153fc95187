#include "encoder/writer/unit_residual.h"

#include <algorithm>
#include <cstring>

#include "entropy/presence.h"

namespace quintet {
namespace {

bool has_level(View<const int16_t> levels) {
  uint64_t any = 0;
  for (int y = 0; y < 4; ++y) {
    uint64_t row = 0;
    std::memcpy(&row, levels.row(y), sizeof(row));
    any |= row;
  }
  return any != 0;
}

// For a block with 4x4 sub-blocks. The others matter to neither index.
void note_block(ResidualExtent& extent, const CodedArea& area, bool luma, const int16_t* buffer, LevelBox box) {
  const View<const int16_t> levels{buffer + box.offset, box.width};
  int last_subblock = 0;
  for (int y = 0; y < box.height; y += 4) {
    for (int x = y == 0 ? 4 : 0; x < box.width; x += 4) {
      if (!has_level(levels.offset(x, y))) continue;
      last_subblock = std::max(last_subblock, area.subblock_of({x, y}));
      if (luma) extent.note_luma_subblock({static_cast<uint8_t>(x / 4), static_cast<uint8_t>(y / 4)});
    }
  }
  const View<const int16_t> last = levels.offset(area.subblock_origin(last_subblock));
  const auto& points = area.level_scan().points;
  int place = area.subblock_levels() - 1;
  while (place > 0 && last.at(points[place].x, points[place].y) == 0) --place;
  extent.note_last_level(area, luma, false, last_subblock, place);
}

}  // namespace

ResidualExtent extent_of(const Slice& slice, const CodingUnit& cu, const UnitResidual& residual) {
  ResidualExtent extent;
  const bool lfnst = lfnst_allowed(slice, cu);
  if (!lfnst && !mts_allowed(slice, cu)) return extent;
  for (const TransformUnit& tu : residual.units) {
    for (int component = 0; component < (lfnst ? kMaxComponents : 1); ++component) {
      if (!sends_levels(tu, component) || tu.transform_skip[component]) continue;
      const Rect block = transform_block(cu, tu, slice.sps->chroma_format(), component);
      if (block.shorter_side() < 4) continue;
      note_block(extent, CodedArea(block.size()), component == kLuma, residual.levels, tu.levels[component]);
    }
  }
  return extent;
}

bool can_signal_transforms(const Slice& slice, const CodingUnit& cu, const UnitResidual& residual) {
  if (cu.lfnst_idx == 0 && cu.mts_idx == 0) return true;
  const ResidualExtent extent = extent_of(slice, cu, residual);
  return cu.mts_idx != 0 ? sends_mts_index(slice, cu, residual.units, extent)
                         : sends_lfnst_index(slice, cu, residual.units, extent);
}

bool carries_qp_delta(const CodingUnit& cu, std::span<const TransformUnit> units) {
  return cu.has_residual &&
         std::any_of(units.begin(), units.end(), [&](const TransformUnit& tu) { return carries_qp_delta(cu, tu); });
}

}  // namespace quintet
