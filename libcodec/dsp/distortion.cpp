#include "dsp/distortion.h"

#include <array>
#include <cstdlib>

namespace quintet {
namespace {

template <class Pixel>
uint32_t sad(View<const Pixel> a, View<const Pixel> b, Size size) {
  uint32_t sum = 0;
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) sum += std::abs(a.at(x, y) - b.at(x, y));
  }
  return sum;
}

template <class Pixel>
uint64_t sse(View<const Pixel> a, View<const Pixel> b, Size size) {
  uint64_t sum = 0;
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const int64_t difference = a.at(x, y) - b.at(x, y);
      sum += difference * difference;
    }
  }
  return sum;
}

// A two-dimensional Hadamard transform equals a one-dimensional one over all samples of the tile.
template <int kSide, class Pixel>
uint32_t hadamard_sum(View<const Pixel> a, View<const Pixel> b) {
  constexpr int kCount = kSide * kSide;
  std::array<int, kCount> v{};
  for (int i = 0; i < kCount; ++i) v[i] = a.at(i % kSide, i / kSide) - b.at(i % kSide, i / kSide);
  for (int distance = 1; distance < kCount; distance *= 2) {
    for (int start = 0; start < kCount; start += 2 * distance) {
      for (int i = start; i < start + distance; ++i) {
        const int other = v[i + distance];
        v[i + distance] = v[i] - other;
        v[i] += other;
      }
    }
  }
  uint32_t sum = 0;
  for (const int coefficient : v) sum += std::abs(coefficient);
  return sum;
}

template <int kSide, class Pixel>
uint32_t satd_in_tiles(View<const Pixel> a, View<const Pixel> b, Size size) {
  uint32_t sum = 0;
  for (int y = 0; y < size.height; y += kSide) {
    for (int x = 0; x < size.width; x += kSide) sum += hadamard_sum<kSide>(a.offset(x, y), b.offset(x, y));
  }
  return sum / (kSide / 2);
}

template <class Pixel>
uint32_t satd(View<const Pixel> a, View<const Pixel> b, Size size) {
  const int shorter = std::min(size.width, size.height);
  if (shorter >= 8) return satd_in_tiles<8>(a, b, size);
  return shorter == 4 ? satd_in_tiles<4>(a, b, size) : sad(a, b, size);
}

}  // namespace

template <class Pixel>
DistortionKernels<Pixel> DistortionKernels<Pixel>::for_level(CpuLevel level) {
  DistortionKernels kernels{quintet::sad<Pixel>, quintet::sse<Pixel>, quintet::satd<Pixel>};
  install_vector_kernels(kernels, level);
  return kernels;
}

template struct DistortionKernels<uint8_t>;
template struct DistortionKernels<uint16_t>;

}  // namespace quintet
