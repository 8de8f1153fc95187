// All that the slice data says about one CTU.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "coding/coding_unit.h"
#include "coding/partition/split.h"

namespace quintet {

enum class SaoType : uint8_t { Off, Band, Edge };

struct SaoComponent {
  SaoType type = SaoType::Off;
  uint8_t position = 0;             // sao_band_position or SaoEoClass.
  std::array<int8_t, 4> offsets{};  // SaoOffsetVal[1..4], with their signs.

  friend bool operator==(const SaoComponent&, const SaoComponent&) = default;
};

enum class SaoMerge : uint8_t { None, Left, Above };

struct SaoParameters {
  SaoMerge merge = SaoMerge::None;  // The components hold the copied values.
  std::array<SaoComponent, kMaxComponents> components{};
};

inline constexpr int kAlfFixedFilterSets = 16;

struct AlfChoice {
  std::array<bool, kMaxComponents> enabled{};
  uint8_t luma_filter_set = 0;  // AlfCtbFiltSetIdxY: a fixed set, or 16 + an index into the slice's APSs.
  std::array<uint8_t, 2> chroma_alternative{};
  std::array<uint8_t, 2> cross_component{};  // alf_ctb_cc_cb_idc and alf_ctb_cc_cr_idc; 0 is off.
};

// A palette unit needs nothing from its neighbours, so the parser leaves its finished samples in the level buffer.
struct PaletteBlock {
  std::array<uint32_t, kMaxComponents> offset{};  // Of each component's samples, row by row without gaps.
};

struct Ctu {
  Rect area;                 // Cut off at the picture's edges.
  Neighbourhood neighbours;  // Of the whole CTU.
  int slice_index = -1;      // -1: no slice has covered it.
  int qp = 0;                // Only with the QP predictors that start from a QP of the whole CTU.
  SaoParameters sao;
  AlfChoice alf;

  // All in decoding order.
  std::vector<CodingUnit> units;
  std::vector<TransformUnit> transform_units;
  std::vector<PaletteBlock> palette_blocks;
  std::vector<int16_t> levels;
  std::vector<Split> splits;  // Only for writing: one for each node of the coding trees, parents first.

  std::span<const TransformUnit> transform_units_of(const CodingUnit& cu) const {
    return std::span(transform_units).subspan(cu.first_tu, cu.tu_count);
  }

  void clear_units() {
    units.clear();
    transform_units.clear();
    palette_blocks.clear();
    levels.clear();
    splits.clear();
  }
};

}  // namespace quintet
