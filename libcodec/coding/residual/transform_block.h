// Everything that decides how the levels of one transform block become its residual.
#pragma once

#include <array>
#include <cstdint>

#include "coding/coding_unit.h"
#include "dsp/transform.h"

namespace quintet {

struct CodedPicture;
struct Slice;

inline constexpr int kFlatWeight = 16;

// levelScale, by rectNonTsFlag and qP % 6.
inline constexpr std::array<std::array<int, 6>, 2> kLevelScale{{{40, 45, 51, 57, 64, 72}, {57, 64, 72, 80, 90, 102}}};

// The direction along which levels are summed.
enum class Bdpcm : uint8_t { None, Horizontal, Vertical };

struct Lfnst {
  uint8_t index = 0;  // lfnst_idx; 0 if this block has no secondary transform.
  uint8_t set = 0;    // lfnstTrSetIdx
  bool transposed = false;

  // For predModeIntra after wide-angle mapping.
  static Lfnst for_mode(int index, int wide_mode);
};

// One matrix of a scaling list APS.
struct ScalingWeights {
  const uint8_t* weights = nullptr;  // Row by row without gaps. Null: all weights are flat.
  uint8_t log2_side = 0;
  uint8_t dc = kFlatWeight;
};

// A plain value: an encoder may describe a block once, and vary its fields.
struct TransformBlock : PrimaryTransform {
  Component component = kLuma;
  bool skip = false;
  Bdpcm bdpcm = Bdpcm::None;
  bool dependent_quantisation = false;  // Never with transform skip.
  Lfnst lfnst;
  int qp = 0;  // qP, with QpBdOffset.
  ScalingWeights matrix;

  // For a joint chroma residual, `component` is the one that holds the levels. Of the picture, only the scaling list
  // and (for a chroma tree with CCLM and LFNST) the luma block map are read.
  static TransformBlock of(const CodedPicture& picture, const Slice& slice, const CodingUnit& cu,
                           const TransformUnit& tu, int component);

  int log2_area() const { return floor_log2(size.area()); }

  // A coefficient is level * weight(x, y) * level_scale() * 2^(scaling_qp() / 6) / 2^scaling_shift().
  bool rectangular() const { return !skip && (log2_area() & 1) != 0; }  // rectNonTsFlag
  int scaling_qp() const { return qp + static_cast<int>(dependent_quantisation); }
  int level_scale() const { return kLevelScale[static_cast<int>(rectangular())][scaling_qp() % 6]; }
  int scaling_shift() const {  // bdShift
    return skip ? 10 : bit_depth + (log2_area() + 1) / 2 - 5 + static_cast<int>(dependent_quantisation);
  }
  bool is_flat() const { return matrix.weights == nullptr; }
  int weight(int x, int y) const {
    if (is_flat()) return kFlatWeight;
    if ((x | y) == 0) return matrix.dc;
    const int column = (x << matrix.log2_side) >> floor_log2(size.width);
    const int row = (y << matrix.log2_side) >> floor_log2(size.height);
    return matrix.weights[(row << matrix.log2_side) + column];
  }

  // With LFNST, how many positions of the first 4x4 diagonal scan may hold a level.
  int lfnst_coefficients() const { return size.width == size.height && size.width <= 8 ? 8 : 16; }
};

// Sets the transform types for a value of mts_idx.
void set_explicit_transform(PrimaryTransform& transform, int mts_idx);

}  // namespace quintet
