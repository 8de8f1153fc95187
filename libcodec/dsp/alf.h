// The sample operations of the adaptive loop filter and its cross-component part (clause 8.8.5).
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "base/plane.h"
#include "bitstream/aps.h"
#include "dsp/cpu_level.h"

namespace quintet {

inline constexpr int kAlfTransposes = 4;

// Each coefficient weighs the two samples at plus and minus its offset.
inline constexpr std::array<Point, 12> kAlfLumaShape{
    {{0, 3}, {1, 2}, {0, 2}, {-1, 2}, {2, 1}, {1, 1}, {0, 1}, {-1, 1}, {-2, 1}, {3, 0}, {2, 0}, {1, 0}}};
inline constexpr std::array<Point, 6> kAlfChromaShape{{{0, 2}, {1, 1}, {0, 1}, {-1, 1}, {2, 0}, {1, 0}}};
// Each coefficient weighs one luma sample.
inline constexpr std::array<Point, 7> kAlfCrossShape{{{0, -1}, {-1, 0}, {1, 0}, {-1, 1}, {0, 1}, {1, 1}, {0, 2}}};

// By transposeIdx: the coefficient that each luma tap takes.
inline constexpr std::array<std::array<uint8_t, 12>, kAlfTransposes> kAlfTransposedOrder{{
    {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11},
    {9, 4, 10, 8, 1, 5, 11, 7, 3, 0, 2, 6},
    {0, 3, 2, 1, 8, 7, 6, 5, 4, 9, 10, 11},
    {9, 8, 10, 4, 3, 7, 11, 5, 1, 0, 2, 6},
}};

// The input of the filters: a block of at most one CTB with its padded surroundings. The line boundary near the bottom
// of each CTB never runs through it, but may run along its top or bottom. Luma sides are multiples of 4.
struct AlfTile {
  static constexpr int kMaxSide = 128;
  static constexpr int kBorder = 3;
  // The slack between rows takes the borders, and whatever whole vectors read and write beyond them.
  static constexpr int kSlack = 32;
  static constexpr int kStride = kMaxSide + kSlack;

  alignas(64) std::array<int16_t, size_t{kStride} * (kMaxSide + 2 * kBorder + 1)> storage{};
  Size size;
  bool line_above = false;
  bool line_below = false;

  int16_t* row(int y) { return storage.data() + kSlack + ptrdiff_t{y + kBorder} * kStride; }
  const int16_t* row(int y) const { return storage.data() + kSlack + ptrdiff_t{y + kBorder} * kStride; }

  // How many rows up and down the filters may look from a row.
  int reach(int y) const {
    return std::min({kBorder, line_above ? y : kBorder, line_below ? size.height - 1 - y : kBorder});
  }
  static int shift_at_reach(int reach) { return reach == 0 ? 10 : 7; }

  // How far an offset leads in `storage`, from a row with that reach.
  static ptrdiff_t distance(Point offset, int reach) { return clip3(-reach, reach, offset.y) * kStride + offset.x; }

  // Without vertical subsampling, the two chroma rows below the luma line boundary get no cross-component filter.
  int first_cross_component_row(ChromaFormat format) const { return line_above && shift_y(format, kCb) == 0 ? 2 : 0; }
};

// By row and column of the 4x4 blocks of a luma tile: kAlfTransposes * filtIdx + transposeIdx.
using AlfClassMap = std::array<std::array<uint8_t, AlfTile::kMaxSide / 4>, AlfTile::kMaxSide / 4>;

// A luma or chroma filter in the form that the kernels read.
struct alignas(16) AlfWeights {
  std::array<int16_t, 16> weights{};  // The coefficients, then the weight of the centre: minus twice their sum.
  std::array<int16_t, 16> bounds{};
  bool clips = false;  // If not, the kernels take a shorter way.

  // For 6 or 12 coefficients with their clipping indices.
  static AlfWeights make(std::span<const int8_t> coefficients, std::span<const uint8_t> clip_indices, int bit_depth);
  AlfWeights transposed(int transpose) const;
};

struct AlfClassWeights {
  std::array<AlfWeights, size_t{kAlfClasses} * kAlfTransposes> filters;  // By the entries of an AlfClassMap.
  bool clips = false;

  // Classes are assigned in order, from 0.
  void assign(int class_index, const AlfWeights& filter);
};

template <class Pixel>
struct AlfKernels {
  // Copies a block to a place in a tile, and may overwrite up to 15 more samples at the end of each row.
  void (*load)(int16_t* place, View<const Pixel> source, Size size);
  void (*classify)(AlfClassMap& classes, const AlfTile& tile, int bit_depth);
  void (*filter_luma)(View<Pixel> target, const AlfTile& tile, const AlfClassMap& classes, const AlfClassWeights& set,
                      int bit_depth);
  void (*filter_chroma)(View<Pixel> target, const AlfTile& tile, const AlfWeights& filter, int bit_depth);
  // Corrects the chroma samples that lie where the luma tile does.
  void (*filter_cross)(View<Pixel> chroma, const AlfTile& luma, const AlfCrossComponentFilter& filter,
                       ChromaFormat format, int bit_depth);

  static AlfKernels for_level(CpuLevel level);
};

template <class Pixel>
void install_vector_kernels(AlfKernels<Pixel>& kernels, CpuLevel level);

}  // namespace quintet
