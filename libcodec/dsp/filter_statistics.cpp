#include "dsp/filter_statistics.h"

#include <algorithm>
#include <cstdlib>

namespace quintet {
namespace {

void count_error(SaoTally& tally, int original, int deblocked) {
  ++tally.count;
  tally.error += clip3(-128, 127, original - deblocked);
}

template <class Pixel>
SaoEdgeTallies sao_edges(View<const Pixel> original, View<const Pixel> deblocked, int width, RowSampling rows,
                         int edge_class) {
  const Point way = kSaoNeighbours[edge_class];
  std::array<SaoTally, 5> by_shape{};
  for (int y = rows.first; y < rows.end; y += rows.step) {
    for (int x = 0; x < width; ++x) {
      const int value = deblocked.at(x, y);
      const int shape =
          2 + sign(value - deblocked.at(x + way.x, y + way.y)) + sign(value - deblocked.at(x - way.x, y - way.y));
      count_error(by_shape[shape], original.at(x, y), value);
    }
  }
  return {by_shape[0], by_shape[1], by_shape[3], by_shape[4]};
}

template <class Pixel>
SaoBandTallies sao_bands(View<const Pixel> original, View<const Pixel> deblocked, int width, RowSampling rows,
                         int bit_depth) {
  SaoBandTallies tallies{};
  for (int y = rows.first; y < rows.end; y += rows.step) {
    for (int x = 0; x < width; ++x) {
      count_error(tallies[deblocked.at(x, y) >> (bit_depth - 5)], original.at(x, y), deblocked.at(x, y));
    }
  }
  return tallies;
}

template <int kInputs>
void add_products(ProductSums<kInputs>& sums, const std::array<int, kInputs + 1>& values) {
  for (int i = 0; i <= kInputs; ++i) {
    for (int j = i; j <= kInputs; ++j) sums[ProductLayout<kInputs>::index(i, j)] += values[i] * values[j];
  }
}

int input_of_pair(const int16_t* centre, Point offset) {
  const ptrdiff_t distance = AlfTile::distance(offset, AlfTile::kBorder);
  return centre[distance] + centre[-distance] - 2 * *centre;
}

template <class Pixel>
void alf_luma(AlfLumaSums& sums, View<const Pixel> original, const AlfTile& tile, const AlfClassMap& classes,
              RowSampling rows) {
  for (int row = rows.first; row < rows.end; row += rows.step) {
    for (int column = 0; column < tile.size.width / 4; ++column) {
      const int filter_class = classes[row][column] / kAlfTransposes;
      const auto& order = kAlfTransposedOrder[classes[row][column] % kAlfTransposes];
      if (sums.blocks[filter_class]++ == 0) sums.products[filter_class] = {};
      for (int i = 0; i < 16; ++i) {
        const Point place{4 * column + i % 4, 4 * row + i / 4};
        const int16_t* centre = tile.row(place.y) + place.x;
        std::array<int, kAlfLumaInputs + 1> values{};
        for (int tap = 0; tap < kAlfLumaInputs; ++tap) values[order[tap]] = input_of_pair(centre, kAlfLumaShape[tap]);
        values.back() = original.at(place.x, place.y) - *centre;
        add_products<kAlfLumaInputs>(sums.products[filter_class], values);
      }
    }
  }
}

template <class Pixel>
void alf_chroma(ProductSums<kAlfJointInputs>& sums, View<const Pixel> original, const AlfTile& tile,
                const AlfTile* luma, ChromaFormat format, RowSampling rows) {
  for (int y = rows.first; y < rows.end; y += rows.step) {
    for (int x = 0; x < tile.size.width; ++x) {
      const int16_t* centre = tile.row(y) + x;
      std::array<int, kAlfJointInputs + 1> values{};
      for (int tap = 0; tap < kAlfChromaInputs; ++tap) values[tap] = input_of_pair(centre, kAlfChromaShape[tap]);
      for (int tap = 0; tap < kAlfCrossInputs && luma != nullptr; ++tap) {
        const int16_t* twin = luma->row(y << shift_y(format, kCb)) + (x << shift_x(format, kCb));
        values[kAlfChromaInputs + tap] = twin[AlfTile::distance(kAlfCrossShape[tap], AlfTile::kBorder)] - *twin;
      }
      values.back() = original.at(x, y) - *centre;
      add_products<kAlfJointInputs>(sums, values);
    }
  }
}

}  // namespace

template <class Pixel>
FilterStatisticsKernels<Pixel> FilterStatisticsKernels<Pixel>::for_level(CpuLevel level) {
  FilterStatisticsKernels kernels{quintet::sao_edges<Pixel>, quintet::sao_bands<Pixel>, quintet::alf_luma<Pixel>,
                                  quintet::alf_chroma<Pixel>};
  install_vector_kernels(kernels, level);
  return kernels;
}

template struct FilterStatisticsKernels<uint8_t>;
template struct FilterStatisticsKernels<uint16_t>;

}  // namespace quintet
