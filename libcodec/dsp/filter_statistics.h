// The sums from which an encoder derives SAO offsets and ALF coefficients. All are exact.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "dsp/alf.h"
#include "dsp/sao.h"

namespace quintet {

// The samples that one SAO offset would change. Each error, original minus deblocked, is limited to -128..127.
struct SaoTally {
  int32_t count = 0;
  int32_t error = 0;

  friend bool operator==(SaoTally, SaoTally) = default;
};
using SaoEdgeTallies = std::array<SaoTally, 4>;
using SaoBandTallies = std::array<SaoTally, kSaoBands>;

// The products of each two of a filter's kInputs inputs and the error that it is to remove, which comes last: the upper
// triangle of a symmetric matrix, row by row, with zeros up to a multiple of 4.
template <int kInputs>
struct ProductLayout {
  static constexpr int kSide = kInputs + 1;
  static constexpr int kCount = round_up(kSide * (kSide + 1) / 2, 4);

  static constexpr int index(int i, int j) {
    const int row = std::min(i, j);
    return row * kSide - row * (row + 1) / 2 + std::max(i, j);
  }
};

template <int kInputs>
using ProductSums = std::array<int64_t, ProductLayout<kInputs>::kCount>;

inline constexpr int kAlfLumaInputs = kAlfLumaShape.size();
inline constexpr int kAlfChromaInputs = kAlfChromaShape.size();
inline constexpr int kAlfCrossInputs = kAlfCrossShape.size();
inline constexpr int kAlfJointInputs = kAlfChromaInputs + kAlfCrossInputs;  // In this order.

struct AlfLumaSums {
  std::array<int, kAlfClasses> blocks{};
  std::array<ProductSums<kAlfLumaInputs>, kAlfClasses> products;  // Meaningless for a class without blocks.
};

// Every step-th of the rows first..end - 1.
struct RowSampling {
  int first = 0;
  int end = 0;
  int step = 1;

  int count() const { return end > first ? ceil_div(end - first, step) : 0; }
};

// The ALF kernels leave out clipping and the line boundary, so the rows must keep clear of that.
template <class Pixel>
struct FilterStatisticsKernels {
  using Block = View<const Pixel>;

  // The neighbours of all samples must exist.
  SaoEdgeTallies (*sao_edges)(Block original, Block deblocked, int width, RowSampling rows, int edge_class);
  SaoBandTallies (*sao_bands)(Block original, Block deblocked, int width, RowSampling rows, int bit_depth);
  // Adds to the sums. Here the rows are those of 4x4 blocks.
  void (*alf_luma)(AlfLumaSums& sums, Block original, const AlfTile& tile, const AlfClassMap& classes,
                   RowSampling rows);
  // Adds to the sums. Without a luma tile, the cross-component inputs are zero.
  void (*alf_chroma)(ProductSums<kAlfJointInputs>& sums, Block original, const AlfTile& tile, const AlfTile* luma,
                     ChromaFormat format, RowSampling rows);

  static FilterStatisticsKernels for_level(CpuLevel level);
};

template <class Pixel>
void install_vector_kernels(FilterStatisticsKernels<Pixel>& kernels, CpuLevel level);

}  // namespace quintet
