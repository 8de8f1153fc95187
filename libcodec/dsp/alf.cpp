#include "dsp/alf.h"

#include <algorithm>
#include <cstdlib>

namespace quintet {
namespace {

template <class Pixel>
void load(int16_t* place, View<const Pixel> source, Size size) {
  const View<int16_t> target{place, AlfTile::kStride};
  for (int y = 0; y < size.height; ++y) std::copy_n(source.row(y), size.width, target.row(y));
}

struct Gradients {
  int horizontal = 0;
  int vertical = 0;
  int falling = 0;  // sumD0
  int rising = 0;   // sumD1
};

Gradients gradients_around(const AlfTile& tile, Point block, int first_row, int end_row) {
  Gradients sums;
  for (int j = first_row; j < end_row; ++j) {
    for (int i = -2 + (j & 1); i < 6; i += 2) {
      const int16_t* centre = tile.row(block.y + j) + block.x + i;
      const auto laplacian = [&](int step) { return std::abs(2 * *centre - centre[-step] - centre[step]); };
      sums.horizontal += laplacian(1);
      sums.vertical += laplacian(AlfTile::kStride);
      sums.falling += laplacian(AlfTile::kStride + 1);
      sums.rising += laplacian(AlfTile::kStride - 1);
    }
  }
  return sums;
}

int class_of(const Gradients& sums, int weight, int bit_depth) {
  static constexpr std::array<uint8_t, 16> kActivity{0, 1, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 3, 3, 4};
  const int activity = kActivity[std::min(15, ((sums.horizontal + sums.vertical) * weight) >> (bit_depth - 1))];
  const auto [straight_low, straight_high] = std::minmax(sums.horizontal, sums.vertical);
  const auto [diagonal_low, diagonal_high] = std::minmax(sums.falling, sums.rising);
  const bool diagonal = int64_t{diagonal_high} * straight_low > int64_t{straight_high} * diagonal_low;
  const int high = diagonal ? diagonal_high : straight_high;
  const int low = diagonal ? diagonal_low : straight_low;
  if (high <= 2 * low) return activity;
  return activity + (2 * high > 9 * low ? 10 : 5) + (diagonal ? 0 : 10);
}

void classify(AlfClassMap& classes, const AlfTile& tile, int bit_depth) {
  for (int y = 0; y < tile.size.height; y += 4) {
    const int first_row = tile.line_above && y == 0 ? 0 : -2;
    const int end_row = tile.line_below && y + 4 == tile.size.height ? 4 : 6;
    for (int x = 0; x < tile.size.width; x += 4) {
      const Gradients sums = gradients_around(tile, {x, y}, first_row, end_row);
      const int transpose = (sums.vertical <= sums.horizontal ? 1 : 0) + (sums.falling <= sums.rising ? 2 : 0);
      const int weight = end_row - first_row < 8 ? 3 : 2;
      classes[y / 4][x / 4] = static_cast<uint8_t>(kAlfTransposes * class_of(sums, weight, bit_depth) + transpose);
    }
  }
}

template <class Pixel, class FilterAt>
void filter_tile(View<Pixel> target, const AlfTile& tile, std::span<const Point> shape, FilterAt filter_at,
                 int bit_depth) {
  for (int y = 0; y < tile.size.height; ++y) {
    const int reach = tile.reach(y);
    for (int x = 0; x < tile.size.width; ++x) {
      const AlfWeights& filter = filter_at(x, y);
      const int16_t* centre = tile.row(y) + x;
      int sum = 0;
      for (size_t i = 0; i < shape.size(); ++i) {
        const ptrdiff_t distance = AlfTile::distance(shape[i], reach);
        const int bound = filter.bounds[i];
        sum += filter.weights[i] *
               (clip3(-bound, bound, centre[distance] - *centre) + clip3(-bound, bound, centre[-distance] - *centre));
      }
      const int value = *centre + round_shift(sum, AlfTile::shift_at_reach(reach));
      target.at(x, y) = static_cast<Pixel>(clip3(0, max_sample(bit_depth), value));
    }
  }
}

template <class Pixel>
void filter_luma(View<Pixel> target, const AlfTile& tile, const AlfClassMap& classes, const AlfClassWeights& set,
                 int bit_depth) {
  const auto filter_at = [&](int x, int y) -> const AlfWeights& { return set.filters[classes[y / 4][x / 4]]; };
  filter_tile(target, tile, kAlfLumaShape, filter_at, bit_depth);
}

template <class Pixel>
void filter_chroma(View<Pixel> target, const AlfTile& tile, const AlfWeights& filter, int bit_depth) {
  const auto filter_at = [&](int, int) -> const AlfWeights& { return filter; };
  filter_tile(target, tile, kAlfChromaShape, filter_at, bit_depth);
}

template <class Pixel>
void filter_cross(View<Pixel> chroma, const AlfTile& luma, const AlfCrossComponentFilter& filter, ChromaFormat format,
                  int bit_depth) {
  const int sx = shift_x(format, kCb);
  const int sy = shift_y(format, kCb);
  const int half_range = 1 << (bit_depth - 1);
  for (int y = luma.first_cross_component_row(format); y < luma.size.height >> sy; ++y) {
    const int reach = luma.reach(y << sy);
    for (int x = 0; x < luma.size.width >> sx; ++x) {
      const int16_t* centre = luma.row(y << sy) + (x << sx);
      int sum = 0;
      for (size_t i = 0; i < filter.size(); ++i) {
        sum += filter[i] * (centre[AlfTile::distance(kAlfCrossShape[i], reach)] - *centre);
      }
      const int correction = clip3(-half_range, half_range - 1, round_shift(sum, 7));
      chroma.at(x, y) = static_cast<Pixel>(clip3(0, max_sample(bit_depth), chroma.at(x, y) + correction));
    }
  }
}

}  // namespace

AlfWeights AlfWeights::make(std::span<const int8_t> coefficients, std::span<const uint8_t> clip_indices,
                            int bit_depth) {
  static constexpr std::array<int, 4> kClipShifts{0, 3, 5, 7};
  AlfWeights filter;
  int sum = 0;
  for (size_t i = 0; i < coefficients.size(); ++i) {
    filter.weights[i] = int16_t{coefficients[i]};
    filter.bounds[i] = static_cast<int16_t>(1 << (bit_depth - kClipShifts[clip_indices[i]]));
    sum += coefficients[i];
    filter.clips |= coefficients[i] != 0 && clip_indices[i] != 0;
  }
  filter.weights[coefficients.size()] = static_cast<int16_t>(-2 * sum);
  return filter;
}

AlfWeights AlfWeights::transposed(int transpose) const {
  AlfWeights result = *this;
  for (size_t i = 0; i < kAlfLumaShape.size(); ++i) {
    result.weights[i] = weights[kAlfTransposedOrder[transpose][i]];
    result.bounds[i] = bounds[kAlfTransposedOrder[transpose][i]];
  }
  return result;
}

void AlfClassWeights::assign(int class_index, const AlfWeights& filter) {
  clips = filter.clips || (class_index > 0 && clips);
  for (int i = 0; i < kAlfTransposes; ++i) filters[class_index * kAlfTransposes + i] = filter.transposed(i);
}

template <class Pixel>
AlfKernels<Pixel> AlfKernels<Pixel>::for_level(CpuLevel level) {
  AlfKernels kernels{quintet::load<Pixel>, quintet::classify, quintet::filter_luma<Pixel>,
                     quintet::filter_chroma<Pixel>, quintet::filter_cross<Pixel>};
  install_vector_kernels(kernels, level);
  return kernels;
}

template struct AlfKernels<uint8_t>;
template struct AlfKernels<uint16_t>;

}  // namespace quintet
