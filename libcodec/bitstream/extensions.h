// The extended format: H.266 with the parts of the inventions that the standard left out. See docs/extended-format.md.
#pragma once

#include <cstdint>

namespace quintet {

enum class StreamFormat : uint8_t { H266, Extended };

inline constexpr int kExtendedFormatVersion = 1;

// The enumerations are numbered as their fields in the SPS. `Standard` is the rule of H.266.

// WO2020/256102. The last two bring position correction and the published candidate lists.
enum class BlockCopyArea : uint8_t { Standard, Units, Picture };
// Its methods 2 and 3, for an area of units in CTUs of 128.
enum class CorrectionMethod : uint8_t { Notch, Rectangles };

// WO2012/096095.
enum class ModeList : uint8_t { Standard, FiveNeighbours };

// WO2011/152518: the CTU's QP, the previous unit's, the slice's, or the previous unit's with a fresh start in each CTU
// from the slice's or the CTU's.
enum class QpPredictor : uint8_t { Standard, A, B, C, D, E };

// VN 1-2021-01555: its embodiments, the last with K = 6.
enum class LengthRule : uint8_t { Standard, E1, E2, E3, E4, E4Six };

// The default is H.266.
struct Extensions {
  BlockCopyArea block_copy_area = BlockCopyArea::Standard;
  CorrectionMethod correction = CorrectionMethod::Notch;
  ModeList mode_list = ModeList::Standard;
  QpPredictor qp_predictor = QpPredictor::Standard;
  bool planar_motion = false;
  LengthRule length_rule = LengthRule::Standard;

  bool corrects_block_vectors() const { return block_copy_area != BlockCopyArea::Standard; }

  friend bool operator==(const Extensions&, const Extensions&) = default;
};

// What a length rule makes of the SPS field F while affine motion is on: the list holds `longest` - F candidates.
struct LengthCode {
  int longest;
  int max_code;
};

constexpr LengthCode length_code_of(const Extensions& extensions, bool sbtmvp) {
  const int without_temporal = sbtmvp ? 0 : 1;
  const int without_planar = extensions.planar_motion ? 0 : 1;
  switch (extensions.length_rule) {
    case LengthRule::Standard: return {5, 4 + without_temporal};
    case LengthRule::E2: return {5 - without_temporal, 3};
    case LengthRule::E4: return {5 - without_temporal - without_planar, 2};
    case LengthRule::E4Six: return {6 - without_temporal - without_planar, 3};
    default: return {5, 4};
  }
}

}  // namespace quintet
