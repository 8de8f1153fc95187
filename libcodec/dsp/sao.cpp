#include "dsp/sao.h"

#include <algorithm>
#include <cstdlib>

namespace quintet {
namespace {

template <class Pixel>
void offset_bands(View<Pixel> target, View<const Pixel> source, Size size, int first_band, SaoOffsets offsets,
                  int bit_depth) {
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const int value = source.at(x, y);
      const int band = ((value >> (bit_depth - 5)) - first_band) & (kSaoBands - 1);
      target.at(x, y) = static_cast<Pixel>(clip3(0, max_sample(bit_depth), value + (band < 4 ? offsets[band] : 0)));
    }
  }
}

template <class Pixel>
void offset_edges(View<Pixel> target, View<const Pixel> source, const Pixel* above, Size size, int edge_class,
                  SaoOffsets offsets, int bit_depth) {
  const Point way = kSaoNeighbours[edge_class];
  const std::array<int, 5> by_shape{offsets[0], offsets[1], 0, offsets[2], offsets[3]};
  for (int y = 0; y < size.height; ++y) {
    const Pixel* first = (y + way.y < 0 ? above : source.row(y + way.y)) + way.x;
    const Pixel* second = source.row(y - way.y) - way.x;
    for (int x = 0; x < size.width; ++x) {
      const int value = source.at(x, y);
      const int shape = 2 + sign(value - first[x]) + sign(value - second[x]);
      target.at(x, y) = static_cast<Pixel>(clip3(0, max_sample(bit_depth), value + by_shape[shape]));
    }
  }
}

}  // namespace

template <class Pixel>
SaoKernels<Pixel> SaoKernels<Pixel>::for_level(CpuLevel level) {
  SaoKernels kernels{quintet::offset_bands<Pixel>, quintet::offset_edges<Pixel>};
  install_vector_kernels(kernels, level);
  return kernels;
}

template struct SaoKernels<uint8_t>;
template struct SaoKernels<uint16_t>;

}  // namespace quintet
