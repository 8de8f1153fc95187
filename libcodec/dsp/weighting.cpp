#include "dsp/weighting.h"

namespace quintet {
namespace {

using Source = View<const Intermediate>;

template <class Pixel, class Sample>
void fill_with(View<Pixel> target, Size size, Sample sample) {
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) target.at(x, y) = static_cast<Pixel>(sample(x, y));
  }
}

template <class Pixel>
void round(View<Pixel> target, Source a, Size size, int bit_depth) {
  fill_with(target, size, [&](int x, int y) { return to_sample<Pixel>(a.at(x, y), 0, bit_depth); });
}

template <class Pixel>
void average(View<Pixel> target, Source a, Source b, Size size, int bit_depth) {
  fill_with(target, size, [&](int x, int y) { return to_sample<Pixel>(a.at(x, y) + b.at(x, y), 1, bit_depth); });
}

template <class Pixel>
void weight(View<Pixel> target, Source a, Source b, Size size, const SampleWeights& weights, int bit_depth) {
  fill_with(target, size, [&](int x, int y) {
    const int sum = weights.first * a.at(x, y) + weights.second * b.at(x, y) + weights.offset;
    return clip3(0, max_sample(bit_depth), sum >> weights.shift);
  });
}

template <class Pixel>
void blend(View<Pixel> target, Source a, Source b, Size size, const WeightRamp& ramp, int bit_depth) {
  fill_with(target, size, [&](int x, int y) {
    const int eighths = ramp.weight(x, y);
    return to_sample<Pixel>(eighths * a.at(x, y) + (8 - eighths) * b.at(x, y), 3, bit_depth);
  });
}

template <class Pixel>
void mix(View<Pixel> target, View<const Pixel> a, View<const Pixel> b, Size size, int quarters) {
  fill_with(target, size, [&](int x, int y) { return (quarters * a.at(x, y) + (4 - quarters) * b.at(x, y) + 2) >> 2; });
}

}  // namespace

template <class Pixel>
WeightingKernels<Pixel> WeightingKernels<Pixel>::for_level(CpuLevel level) {
  WeightingKernels kernels{quintet::round<Pixel>, quintet::average<Pixel>, quintet::weight<Pixel>,
                           quintet::blend<Pixel>, quintet::mix<Pixel>};
  install_vector_kernels(kernels, level);
  return kernels;
}

template struct WeightingKernels<uint8_t>;
template struct WeightingKernels<uint16_t>;

}  // namespace quintet
