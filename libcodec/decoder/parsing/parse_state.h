// What the parts of the slice data parser share, and the parts themselves.
#pragma once

#include <array>
#include <cstdint>

#include "base/fixed_vector.h"
#include "coding/block_maps.h"
#include "coding/ctu.h"
#include "coding/slice.h"
#include "decoder/parsing/element_reader.h"
#include "decoder/parsing/residual_parser.h"
#include "entropy/unit_contexts.h"

namespace quintet {

// The luma and chroma quantisation groups that are open.
struct QpGroups {
  int previous_qp = 0;  // Of the last luma unit.
  int qp = 0;           // The prediction, and from the delta on the sum.
  bool ctu_has_deltas = true;
  bool awaits_delta = false;
  bool awaits_chroma_offset = false;
  std::array<int8_t, 3> chroma_offsets{};
};

inline constexpr int kMaxPalettePredictorSize = 63;
using PaletteEntry = std::array<uint16_t, kMaxComponents>;
using Palette = FixedVector<PaletteEntry, kMaxPalettePredictorSize>;
// The second is that of the chroma trees of a dual-tree slice.
using PalettePredictors = std::array<Palette, 2>;

struct ParseState {
  ParseState(const Slice& parsed_slice, BlockMaps& block_maps)
      : slice(parsed_slice), sps(*slice.sps), maps(block_maps) {}

  const Slice& slice;
  const Sps& sps;
  BlockMaps& maps;
  Ctu* ctu = nullptr;
  ElementReader reader;
  QpGroups groups;
  PalettePredictors palette_predictors{};
  ResidualScratch residual;
};

// The CTUs to the left and above are null unless they are available.
void parse_filter_choices(ParseState& state, const Ctu* left, const Ctu* above);
// What the published QP predictors send at the start of a CTU, if anything.
void parse_ctu_qp(ParseState& state, int predicted_qp);
void parse_coding_trees(ParseState& state);
void parse_coding_unit(ParseState& state, const TreeNode& leaf, const Adjacent& near);

// The parts of a coding unit.
void parse_intra_modes(ParseState& state, CodingUnit& cu, const TreeNode& leaf, const Adjacent& near);
void parse_motion(ParseState& state, CodingUnit& cu, const Adjacent& near);
void parse_palette(ParseState& state, CodingUnit& cu);
void parse_transform_tree(ParseState& state, CodingUnit& cu);

// Each reads its elements if the group still awaits them, and gives the unit the result.
void parse_qp_delta(ParseState& state, CodingUnit& cu);
void parse_chroma_qp_offset(ParseState& state, CodingUnit& cu);

}  // namespace quintet
