// The QPs that scale the blocks of a coding unit (clauses 8.7.1 and 8.7.3). All include QpBdOffset.
#pragma once

#include "coding/coding_unit.h"

namespace quintet {

struct Slice;

// Indexes the chroma QP tables and offsets.
enum class ChromaQpKind : uint8_t { Cb, Cr, Joint };

// Qp'Cb, Qp'Cr or Qp'CbCr for a QpY.
int chroma_qp(const Slice& slice, ChromaQpKind kind, int luma_qp, int cu_offset = 0);

// Qp'Y, Qp'Cb or Qp'Cr of a unit; Qp'CbCr for chroma with TuCResMode 2.
int component_qp(const Slice& slice, const CodingUnit& cu, int component, int joint_mode = 0);

// qP of a transform block: with the offset of the colour transform and the floor of transform skip.
int block_qp(const Slice& slice, const CodingUnit& cu, const TransformUnit& tu, int component);

// The sample that palette_escape_val stands for.
int palette_escape_sample(const Slice& slice, const CodingUnit& cu, int component, int escape_value);

}  // namespace quintet
