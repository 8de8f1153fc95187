#include "dsp/residual.h"

namespace quintet {

template <class Pixel>
void plain_subtract(int16_t* residual, View<const Pixel> source, View<const Pixel> prediction, Size size) {
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) *residual++ = static_cast<int16_t>(source.at(x, y) - prediction.at(x, y));
  }
}

template <class Pixel>
void plain_add(View<Pixel> target, View<const Pixel> prediction, const int16_t* residual, Size size, int bit_depth) {
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      target.at(x, y) = static_cast<Pixel>(clip3(0, max_sample(bit_depth), prediction.at(x, y) + *residual++));
    }
  }
}

template <class Pixel>
ResidualKernels<Pixel> ResidualKernels<Pixel>::for_level(CpuLevel level) {
  ResidualKernels kernels{plain_subtract<Pixel>, plain_add<Pixel>};
  install_vector_kernels(kernels, level);
  return kernels;
}

template void plain_subtract(int16_t*, View<const uint8_t>, View<const uint8_t>, Size);
template void plain_subtract(int16_t*, View<const uint16_t>, View<const uint16_t>, Size);
template void plain_add(View<uint8_t>, View<const uint8_t>, const int16_t*, Size, int);
template void plain_add(View<uint16_t>, View<const uint16_t>, const int16_t*, Size, int);
template struct ResidualKernels<uint8_t>;
template struct ResidualKernels<uint16_t>;

}  // namespace quintet
