#include "dsp/network.h"

#include <gtest/gtest.h>

#include "support/random.h"

namespace quintet::testing {
namespace {

std::vector<float> random_values(Random& random, int count) {
  std::vector<float> values(count);
  for (float& value : values) value = static_cast<float>(random.between(-3000, 3000)) / 997;
  return values;
}

TEST(Network, VectorKernelsGiveTheSameBitsAsPlainOnes) {
  Random random(4);
  for (const int outputs : {16, 32}) {
    const std::vector<float> inputs = random_values(random, 56);
    const std::vector<float> biases = random_values(random, outputs);
    const std::vector<float> weights = random_values(random, 56 * outputs);
    const auto run = [&](CpuLevel level) {
      std::vector<float> result(outputs);
      NetworkKernels::for_level(level).layer(result.data(), inputs.data(), biases.data(), weights.data(), 56, outputs,
                                             -5);
      return result;
    };
    for (const CpuLevel level : supported_cpu_levels()) EXPECT_EQ(run(level), run(CpuLevel::Scalar));
  }
}

}  // namespace
}  // namespace quintet::testing
