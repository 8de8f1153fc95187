#include "dsp/flow.h"

#include <gtest/gtest.h>

#include "support/random.h"

namespace quintet::testing {
namespace {

template <class Pixel>
void expect_levels_agree(int bit_depth) {
  Random random(3);
  const auto plain = FlowKernels<Pixel>::for_level(CpuLevel::Scalar);
  for (int round = 0; round < 20; ++round) {
    RandomBlock<Pixel> source(random, {8, 8}, 0, max_sample(bit_depth), round % 2 == 0);
    RandomBlock<Pixel> prediction(random, {8, 8}, 0, max_sample(bit_depth), round % 2 == 0);
    for (const CpuLevel level : supported_cpu_levels()) {
      EXPECT_EQ(FlowKernels<Pixel>::for_level(level).moments(source.view(), prediction.view()),
                plain.moments(source.view(), prediction.view()));
    }
  }
}

TEST(Flow, VectorKernelsEqualPlainOnes) {
  expect_levels_agree<uint8_t>(8);
  expect_levels_agree<uint16_t>(10);
}

TEST(Flow, MomentsGiveTheShiftOfARamp) {
  std::array<uint8_t, 80> ramp{};
  for (size_t i = 0; i < ramp.size(); ++i) ramp[i] = static_cast<uint8_t>(3 * i);
  const FlowMoments moments =
      FlowKernels<uint8_t>::for_level(CpuLevel::Scalar).moments({&ramp[2], 0}, {ramp.data(), 0});
  EXPECT_FLOAT_EQ(kFlowGradientSpan * static_cast<float>(moments.x_error) / static_cast<float>(moments.xx), 2);
  EXPECT_EQ(moments.yy, 0);
}

}  // namespace
}  // namespace quintet::testing
