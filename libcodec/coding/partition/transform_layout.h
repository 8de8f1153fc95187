// The division of a coding unit into transform units (clause 7.3.11.9), which takes no bits.
#pragma once

#include "base/fixed_vector.h"
#include "coding/coding_unit.h"

namespace quintet {

using TransformUnits = FixedVector<TransformUnit, 16>;

// The units in order, with their areas and neighbourhoods and nothing coded.
TransformUnits transform_layout(const CodingUnit& cu, int max_transform_size);

// NumIntraSubPartitions.
inline int isp_part_count(const Rect& area) {
  return area.area() == 32 ? 2 : 4;
}

inline bool uses_isp(const CodingUnit& cu) {
  return cu.mode == PredMode::Intra && cu.intra.isp != IspSplit::None;
}

// Whether chroma blocks belong to this transform unit.
inline bool carries_chroma(const CodingUnit& cu, const TransformUnit& tu, ChromaFormat format) {
  return cu.has_chroma(format) &&
         (!uses_isp(cu) || (tu.area.right() == cu.area.right() && tu.area.bottom() == cu.area.bottom()));
}

// The transform block of a component, in that component's samples.
inline Rect transform_block(const CodingUnit& cu, const TransformUnit& tu, ChromaFormat format, int component) {
  return component == kLuma ? tu.area : in_component(uses_isp(cu) ? cu.area : tu.area, format, component);
}

}  // namespace quintet
