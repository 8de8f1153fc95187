#include "coding/residual/block_qp.h"

#include <algorithm>

#include "coding/residual/transform_block.h"
#include "coding/slice.h"

namespace quintet {

int chroma_qp(const Slice& slice, ChromaQpKind kind, int luma_qp, int cu_offset) {
  const int table = static_cast<int>(kind);
  const int lowest = -slice.sps->qp_bd_offset();
  const int mapped = slice.sps->chroma_qp(table, clip3(lowest, kMaxQp, luma_qp));
  const int offset = slice.pps->chroma_qp_offsets[table] + slice.header.chroma_qp_offsets[table] + cu_offset;
  return clip3(lowest, kMaxQp, mapped + offset) - lowest;
}

int component_qp(const Slice& slice, const CodingUnit& cu, int component, int joint_mode) {
  if (component == kLuma) return cu.qp + slice.sps->qp_bd_offset();
  const auto kind = joint_mode == 2 ? ChromaQpKind::Joint : static_cast<ChromaQpKind>(component - kCb);
  return chroma_qp(slice, kind, cu.qp, cu.chroma_qp_offset[static_cast<int>(kind)]);
}

int block_qp(const Slice& slice, const CodingUnit& cu, const TransformUnit& tu, int component) {
  constexpr std::array<int, kMaxComponents> kColourTransformOffsets{-5, 1, 3};
  int qp = component_qp(slice, cu, component, tu.joint_mode());
  if (cu.colour_transform) qp += kColourTransformOffsets[component];
  const int lowest = tu.transform_skip[component] ? slice.sps->min_transform_skip_qp() : 0;
  return clip3(lowest, kMaxQp + slice.sps->qp_bd_offset(), qp);
}

int palette_escape_sample(const Slice& slice, const CodingUnit& cu, int component, int escape_value) {
  const int qp = std::max(slice.sps->min_transform_skip_qp(), component_qp(slice, cu, component));
  return clip3<int>(0, max_sample(slice.sps->bit_depth()),
                    scale_level(escape_value, kLevelScale[0][qp % 6], 6 - qp / 6));
}

}  // namespace quintet
