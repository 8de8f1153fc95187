#include "dsp/distortion.h"

#include <gtest/gtest.h>

#include "support/random.h"

namespace quintet::testing {
namespace {

template <class Pixel>
void expect_levels_agree(View<const Pixel> a, View<const Pixel> b) {
  const auto plain = DistortionKernels<Pixel>::for_level(CpuLevel::Scalar);
  for (const CpuLevel level : supported_cpu_levels()) {
    const auto fast = DistortionKernels<Pixel>::for_level(level);
    for (const int width : {1, 2, 4, 8, 16, 24, 32, 64, 128}) {
      for (const int height : {1, 2, 4, 8, 16, 24, 32, 64, 128}) {
        SCOPED_TRACE(::testing::Message() << name_of(level) << ' ' << width << 'x' << height);
        const Size size{width, height};
        EXPECT_EQ(fast.sad(a, b, size), plain.sad(a, b, size));
        EXPECT_EQ(fast.sse(a, b, size), plain.sse(a, b, size));
        EXPECT_EQ(fast.satd(a, b, size), plain.satd(a, b, size));
      }
    }
  }
}

template <class Pixel>
void expect_levels_agree(int bit_depth) {
  Random random(1);
  const int top = max_sample(bit_depth);
  const Size size{128, 128};
  for (const bool extremes : {false, true}) {
    RandomBlock<Pixel> a(random, size, 0, top, extremes);
    RandomBlock<Pixel> b(random, size, 0, top, extremes);
    expect_levels_agree<Pixel>(a.view(), b.view());
  }
  RandomBlock<Pixel> black(random, size, 0, 0);
  RandomBlock<Pixel> white(random, size, top, top);
  expect_levels_agree<Pixel>(black.view(), white.view());
}

TEST(Distortion, VectorKernelsEqualPlainOnes) {
  expect_levels_agree<uint8_t>(8);
  expect_levels_agree<uint16_t>(10);
}

TEST(Distortion, ConstantDifferenceIsOneCoefficientPerTile) {
  Random random(2);
  RandomBlock<uint8_t> a(random, {16, 8}, 13, 13);
  RandomBlock<uint8_t> b(random, {16, 8}, 10, 10);
  const auto kernels = DistortionKernels<uint8_t>::for_level(CpuLevel::Scalar);
  EXPECT_EQ(kernels.sad(a.view(), b.view(), {16, 8}), 3U * 128);
  EXPECT_EQ(kernels.sse(a.view(), b.view(), {16, 8}), 9U * 128);
  EXPECT_EQ(kernels.satd(a.view(), b.view(), {16, 8}), 2U * 3 * 64 / 4);
}

}  // namespace
}  // namespace quintet::testing
