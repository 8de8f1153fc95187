// A block to be predicted from its neighbours, in the samples of its own component.
#pragma once

#include <algorithm>

#include "base/frame.h"
#include "coding/coding_unit.h"
#include "coding/partition/transform_layout.h"

namespace quintet {

inline constexpr int kMinPredictionWidth = 4;

struct IntraBlock {
  Rect area;
  int above = 0;  // How many samples are available in the row above, from the block's left edge on.
  int left = 0;   // Likewise in the column to the left.
  Size isp_unit;  // The coding unit of a luma sub-partition; otherwise empty.
  int line = 0;   // refIdx
  int bit_depth = 8;
  bool luma = true;

  bool is_sub_partition() const { return isp_unit.width != 0; }

  // The block of a component at a luma area, with the nearest reference line.
  static IntraBlock at(const FrameFormat& format, const Rect& luma_area, Neighbourhood neighbours, int component) {
    IntraBlock block;
    block.area = in_component(luma_area, format.chroma, component);
    block.above = std::max(neighbours.above_end - luma_area.x, 0) >> shift_x(format.chroma, component);
    block.left = std::max(neighbours.left_end - luma_area.y, 0) >> shift_y(format.chroma, component);
    block.bit_depth = format.bit_depth;
    block.luma = component == kLuma;
    return block;
  }

  // What is predicted for a transform unit. For luma, starts_prediction() must hold.
  static IntraBlock of(const FrameFormat& format, const CodingUnit& cu, const TransformUnit& tu, int component) {
    if (component != kLuma && uses_isp(cu)) return at(format, cu.area, cu.neighbours, component);
    IntraBlock block = at(format, tu.area, tu.neighbours, component);
    if (component != kLuma) return block;
    block.line = cu.intra.reference_line;
    if (uses_isp(cu)) {
      block.isp_unit = cu.area.size();
      block.area.width = std::max(block.area.width, kMinPredictionWidth);
    }
    return block;
  }
};

// Sub-partitions narrower than 4 share one luma prediction, which is made with the first of them.
inline bool starts_prediction(const TransformUnit& tu) {
  return tu.area.x % kMinPredictionWidth == 0;
}

}  // namespace quintet
