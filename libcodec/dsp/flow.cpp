#include "dsp/flow.h"

namespace quintet {
namespace {

template <class Pixel>
FlowMoments moments(View<const Pixel> source, View<const Pixel> prediction) {
  FlowMoments sums;
  for (int y = 0; y + 1 < kFlowTileSize; ++y) {
    for (int x = 0; x + 1 < kFlowTileSize; ++x) {
      const View<const Pixel> p = prediction.offset(x, y);
      const View<const Pixel> s = source.offset(x, y);
      const int across = p.at(1, 0) + p.at(1, 1) - p.at(0, 0) - p.at(0, 1);
      const int down = p.at(0, 1) + p.at(1, 1) - p.at(0, 0) - p.at(1, 0);
      const int error =
          s.at(0, 0) + s.at(1, 0) + s.at(0, 1) + s.at(1, 1) - p.at(0, 0) - p.at(1, 0) - p.at(0, 1) - p.at(1, 1);
      sums.xx += across * across;
      sums.xy += across * down;
      sums.yy += down * down;
      sums.x_error += across * error;
      sums.y_error += down * error;
    }
  }
  return sums;
}

}  // namespace

template <class Pixel>
FlowKernels<Pixel> FlowKernels<Pixel>::for_level(CpuLevel level) {
  FlowKernels kernels{quintet::moments<Pixel>};
  install_vector_kernels(kernels, level);
  return kernels;
}

template struct FlowKernels<uint8_t>;
template struct FlowKernels<uint16_t>;

}  // namespace quintet
