#include "dsp/analysis.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>

namespace quintet {
namespace {

template <class Pixel>
void halve(View<Pixel> target, View<const Pixel> source, Size size) {
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const View<const Pixel> four = source.offset(2 * x, 2 * y);
      target.at(x, y) = static_cast<Pixel>((four.at(0, 0) + four.at(1, 0) + four.at(0, 1) + four.at(1, 1) + 2) >> 2);
    }
  }
}

template <class Pixel>
std::array<int, 64> hadamard_8x8(View<const Pixel> tile, int shift) {
  std::array<int, 64> v{};
  for (int i = 0; i < 64; ++i) v[i] = tile.at(i % 8, i / 8) >> shift;
  for (int distance = 1; distance < 64; distance *= 2) {
    for (int i = 0; i < 64; ++i) {
      if ((i & distance) != 0) continue;
      const int other = v[i + distance];
      v[i + distance] = v[i] - other;
      v[i] += other;
    }
  }
  return v;
}

template <class Pixel>
Spectrum spectrum(View<const Pixel> source, View<const Pixel> prediction, int shift, SpectrumLimits limits) {
  Spectrum sums;
  for (const Point tile : {Point{0, 0}, Point{8, 0}, Point{0, 8}, Point{8, 8}}) {
    const std::array<int, 64> own = hadamard_8x8(source.offset(tile), shift);
    const std::array<int, 64> predicted = hadamard_8x8(prediction.offset(tile), shift);
    for (int i = 0; i < 64; ++i) {
      const int residual = std::abs(own[i] - predicted[i]);
      const int coded = i == 0 ? limits.coded : clip3(0, limits.coded, std::abs(own[i]) - limits.coded);
      sums.texture += i == 0 ? 0 : std::abs(own[i]);
      sums.residual += residual;
      sums.coded += coded;
      sums.inherited += coded * std::max(0, limits.inherited - residual);
    }
  }
  return sums;
}

template <class Pixel>
void blend(View<Pixel> target, View<const Pixel> source, Size size, std::span<const BlendInput<Pixel>> inputs) {
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const float own = source.at(x, y);
      float weights = 1;
      float pull = 0;
      for (const BlendInput<Pixel>& input : inputs) {
        const float difference = input.samples[y * kAnalysisBlockSize + x] - own;
        const float likeness = std::max(0.0F, 1 - difference * difference * input.falloff);
        const float weight = likeness * likeness * input.weight;
        weights += weight;
        pull += weight * difference;
      }
      target.at(x, y) = static_cast<Pixel>(std::lrint(own + pull / weights));
    }
  }
}

}  // namespace

template <class Pixel>
AnalysisKernels<Pixel> AnalysisKernels<Pixel>::for_level(CpuLevel level) {
  AnalysisKernels kernels{quintet::halve<Pixel>, quintet::spectrum<Pixel>, quintet::blend<Pixel>};
  install_vector_kernels(kernels, level);
  return kernels;
}

template struct AnalysisKernels<uint8_t>;
template struct AnalysisKernels<uint16_t>;

}  // namespace quintet
