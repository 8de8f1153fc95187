#include "entropy/cabac_encoder.h"

#include <gtest/gtest.h>

#include <cmath>
#include <string_view>

#include "entropy/rate_table.h"

namespace quintet::testing {
namespace {

TEST(CabacEncoder, EmptySubstream) {
  std::vector<uint8_t> bytes;
  CabacEncoder({}, bytes).finish();
  EXPECT_EQ(bytes, (std::vector<uint8_t>{0xFE, 0x80}));
}

TEST(CabacEncoder, KnownSequence) {
  std::vector<uint8_t> bytes;
  CabacEncoder encoder({Context::initial(19, 12, 32)}, bytes);
  for (const char bin : std::string_view("0010111100000001")) encoder.put(0, bin == '1');
  encoder.put_bypass(0b10110, 5);
  encoder.finish();
  EXPECT_EQ(bytes, (std::vector<uint8_t>{0x74, 0xA8, 0x55, 0xF8}));
  EXPECT_EQ(encoder.contexts()[0].fast, 338);
  EXPECT_EQ(encoder.contexts()[0].slow, 5064);
  EXPECT_EQ(encoder.bin_count(), 22);
}

TEST(RateTable, RatesOfBothBinsShareOneProbability) {
  for (const BinRates& rates : kRatesByProbability) {
    EXPECT_NEAR(std::exp2(-1.0 * rates[0] / kRateOfBit) + std::exp2(-1.0 * rates[1] / kRateOfBit), 1, 0.005);
  }
  EXPECT_LT(kRatesByProbability.front()[0], kRateOfBit / 32);
  EXPECT_LT(kRatesByProbability.back()[1], kRateOfBit / 32);
}

}  // namespace
}  // namespace quintet::testing
