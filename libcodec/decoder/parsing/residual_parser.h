// Reads the levels of transform blocks (clauses 7.3.11.11 and 7.3.11.12).
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "coding/coding_unit.h"
#include "decoder/parsing/element_reader.h"
#include "entropy/residual_rules.h"

namespace quintet {

struct ResidualBlock {
  Size size;
  bool chroma = false;
  bool transform_skip = false;
  bool mts_zero_out = false;
  bool dependent_quantisation = false;
  bool sign_hiding = false;
};

// Working memory of parse_residual.
struct ResidualScratch {
  static constexpr int kMargin = 2;
  static constexpr int kStride = kMaxCodedSide + 8;

  struct Level {
    int32_t value;
    uint16_t cell;      // y * kStride + x
    uint8_t odd_state;  // 1 where QState was 2 or 3.
    uint8_t place;      // In the scan of its sub-block.
  };

  // What the template of each position holds so far. All zero between blocks, but for the margins above and left.
  std::array<uint16_t, (kMaxCodedSide + kMargin) * kStride + kMargin> templates{};
  std::array<Level, kMaxCodedSide * kMaxCodedSide> levels;  // Those that are not zero.
};

// Makes room for a block of zeros.
[[gnu::noinline]] LevelBox append_level_box(std::vector<int16_t>& levels, Size size);

// residual_coding. Appends the block's levels to `levels`.
LevelBox parse_residual(ElementReader& reader, const ResidualBlock& block, ResidualScratch& scratch,
                        ResidualExtent& extent, std::vector<int16_t>& levels);

// residual_ts_coding, likewise.
LevelBox parse_transform_skip_residual(ElementReader& reader, Size size, bool bdpcm, std::vector<int16_t>& levels);

}  // namespace quintet
