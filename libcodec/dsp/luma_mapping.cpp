#include "dsp/luma_mapping.h"

#include <algorithm>
#include <cstdlib>

namespace quintet {
namespace {

template <class Pixel>
void map_samples(View<Pixel> block, Size size, const PiecewiseLinear& function, int bit_depth) {
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const int value = block.at(x, y);
      const int piece = function.piece_of(value);
      const int rise = round_shift(function.slope[piece] * (value - function.start[piece]), kMappingScaleBits);
      block.at(x, y) = static_cast<Pixel>(std::min(function.base[piece] + rise, max_sample(bit_depth)));
    }
  }
}

void scale_residual(View<int16_t> residual, Size size, int scale, int bit_depth) {
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const int value = clip3<int>(-(1 << bit_depth), max_sample(bit_depth), residual.at(x, y));
      residual.at(x, y) = static_cast<int16_t>(sign(value) * round_shift(std::abs(value) * scale, kMappingScaleBits));
    }
  }
}

}  // namespace

template <class Pixel>
LumaMappingKernels<Pixel> LumaMappingKernels<Pixel>::for_level(CpuLevel level) {
  LumaMappingKernels kernels{map_samples<Pixel>, quintet::scale_residual};
  install_vector_kernels(kernels, level);
  return kernels;
}

template struct LumaMappingKernels<uint8_t>;
template struct LumaMappingKernels<uint16_t>;

}  // namespace quintet
