#include "decoder/block_export.h"

#include <algorithm>
#include <optional>

namespace quintet {
namespace {

constexpr int kPartSize = 8;

std::optional<Rect> visible_part(const Rect& area, const Rect& window) {
  const int left = std::max(area.x, window.x);
  const int top = std::max(area.y, window.y);
  const Rect part{left - window.x, top - window.y, std::min(area.right(), window.right()) - left,
                  std::min(area.bottom(), window.bottom()) - top};
  return part.width > 0 && part.height > 0 ? std::optional(part) : std::nullopt;
}

void add_motion(std::vector<BlockMotion>& blocks, const CodedPicture& picture, const Slice& slice, PredMode mode,
                const Rect& area) {
  const std::optional<Rect> visible = visible_part(area, picture.layout->conformance_window);
  if (!visible) return;
  const Motion& motion = picture.motion.cells.at(area.origin());
  if (mode == PredMode::BlockCopy) return blocks.push_back({*visible, motion.mv[0], 0});
  for (int list = 0; list < 2; ++list) {
    if (motion.uses(list)) {
      blocks.push_back({*visible, motion.mv[list], -slice.poc_distance(list, motion.ref_idx[list])});
    }
  }
}

}  // namespace

std::vector<BlockMotion> export_motion(const CodedPicture& picture) {
  std::vector<BlockMotion> blocks;
  for (const Ctu& ctu : picture.ctus) {
    for (const CodingUnit& cu : ctu.units) {
      if (cu.mode != PredMode::Inter && cu.mode != PredMode::BlockCopy) continue;
      const bool has_parts = cu.has_subblock_motion() || cu.is_inter(InterKind::Gpm);
      const Size part = has_parts ? Size{kPartSize, kPartSize} : cu.area.size();
      for (int y = cu.area.y; y < cu.area.bottom(); y += part.height) {
        for (int x = cu.area.x; x < cu.area.right(); x += part.width) {
          add_motion(blocks, picture, picture.slice_of(ctu), cu.mode, {x, y, part.width, part.height});
        }
      }
    }
  }
  return blocks;
}

std::vector<BlockQp> export_qps(const CodedPicture& picture) {
  std::vector<BlockQp> blocks;
  for (const Ctu& ctu : picture.ctus) {
    for (const CodingUnit& cu : ctu.units) {
      const std::optional<Rect> visible = visible_part(cu.area, picture.layout->conformance_window);
      if (visible && cu.has_luma()) blocks.push_back({*visible, cu.qp});
    }
  }
  return blocks;
}

}  // namespace quintet
