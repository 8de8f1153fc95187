#include "encoder/quantisation/quantiser.h"

#include <gtest/gtest.h>

#include <cmath>

#include "coding/residual/residual.h"
#include "support/random.h"

namespace quintet::testing {
namespace {

class QuantiserTest : public ::testing::Test {
 protected:
  struct Totals {
    double bits = 0;
    double error = 0;
    double reported_error = 0;
  };

  QuantiserTest() { rates_.refresh(initial_contexts(2, 30)); }

  static float lambda_of(int qp) { return 0.57F * std::exp2(static_cast<float>(qp - 12) / 3); }

  static TransformBlock random_block(Random& random, int max_log2_side, int qp) {
    TransformBlock block;
    block.size = {1 << random.between(1, max_log2_side), 1 << random.between(1, max_log2_side)};
    block.component = static_cast<Component>(random.between(0, 2));
    block.qp = qp;
    return block;
  }

  // Noise that is smoothed along both axes, as the errors of a prediction are.
  static ResidualBuffer random_residual(Random& random, Size size, int amplitude) {
    ResidualBuffer residual{};
    for (int i = 0; i < size.area(); ++i) {
      const int left = i % size.width > 0 ? residual[i - 1] : 0;
      const int above = i >= size.width ? residual[i - size.width] : 0;
      residual[i] =
          static_cast<int16_t>(clip3(-255, 255, (left + above) * 7 / 16 + random.between(-amplitude, amplitude)));
    }
    return residual;
  }

  void code(Totals& totals, const TransformBlock& block, const ResidualBuffer& residual,
            const QuantiserSettings& settings) {
    CoefficientBuffer coefficients;
    CoefficientBuffer levels;
    ResidualBuffer decoded{};
    forward_transform(transforms_, block, residual.data(), coefficients.data());
    const Quantised result = quantiser_.quantise(block, coefficients.data(), settings, levels.data());
    EXPECT_EQ(result.coded(), result.box.count() > 0);
    if (result.coded()) {
      reconstruct_residual(transforms_, block, levels.data(), {result.box.width, result.box.height}, decoded.data());
    }
    for (int i = 0; i < block.size.area(); ++i) totals.error += (residual[i] - decoded[i]) * (residual[i] - decoded[i]);
    totals.reported_error += result.error;
    totals.bits += 1.0 * result.rate / kRateOfBit;
  }

  // The rate-distortion cost of a fixed set of blocks.
  template <class Adjust>
  double cost_of(int qp, QuantiserSettings settings, const Adjust& adjust) {
    Random random(1);
    Totals totals;
    settings.lambda = lambda_of(qp);
    for (int i = 0; i < 300; ++i) {
      TransformBlock block = random_block(random, 5, qp);
      adjust(block);
      code(totals, block, random_residual(random, block.size, random.between(4, 30)), settings);
    }
    EXPECT_NEAR(totals.reported_error, totals.error, 0.04 * totals.error);
    return totals.error + settings.lambda * totals.bits;
  }

  RateTable rates_;
  TransformKernels transforms_ = TransformKernels::for_level(default_cpu_level());
  Quantiser quantiser_{rates_, default_cpu_level()};
};

TEST_F(QuantiserTest, TrellisBeatsRateDistortionBeatsDeadZone) {
  for (const int qp : {22, 30, 38}) {
    const auto plain = [](TransformBlock& /*block*/) {};
    const double dead_zone = cost_of(qp, {.method = QuantisationMethod::DeadZone}, plain);
    const double optimised = cost_of(qp, {}, plain);
    const double hidden = cost_of(qp, {.sign_hiding = true}, plain);
    const double trellis = cost_of(qp, {}, [](TransformBlock& block) { block.dependent_quantisation = true; });
    EXPECT_LT(optimised, dead_zone) << qp;
    EXPECT_LT(hidden, dead_zone) << qp;
    EXPECT_LT(trellis, std::min(optimised, hidden)) << qp;
  }
}

TEST_F(QuantiserTest, TransformSkipGainsFromRateAndDistortion) {
  for (const Bdpcm bdpcm : {Bdpcm::None, Bdpcm::Horizontal, Bdpcm::Vertical}) {
    const auto skip = [bdpcm](TransformBlock& block) {
      block.skip = true;
      block.bdpcm = bdpcm;
    };
    EXPECT_LT(cost_of(28, {}, skip), cost_of(28, {.method = QuantisationMethod::DeadZone}, skip));
  }
}

TEST_F(QuantiserTest, TransformSkipIsLosslessAtQpFour) {
  Random random(2);
  Totals totals;
  for (int i = 0; i < 200; ++i) {
    TransformBlock block = random_block(random, 5, 4);
    block.skip = true;
    block.bdpcm = static_cast<Bdpcm>(i % 3);
    code(totals, block, random_residual(random, block.size, 1 << random.between(0, 8)),
         {.method = QuantisationMethod::DeadZone});
  }
  EXPECT_EQ(totals.error, 0);
  EXPECT_EQ(totals.reported_error, 0);
}

TEST_F(QuantiserTest, SurchargeCanLeaveABlockUncoded) {
  TransformBlock block;
  block.size = {8, 8};
  block.qp = 30;
  const CoefficientBuffer coefficients{{1000}};
  CoefficientBuffer levels;
  EXPECT_TRUE(quantiser_.quantise(block, coefficients.data(), {.lambda = lambda_of(30)}, levels.data()).coded());
  const Quantised result = quantiser_.quantise(
      block, coefficients.data(), {.lambda = lambda_of(30), .coded_surcharge = 200 * kRateOfBit}, levels.data());
  EXPECT_FALSE(result.coded());
  EXPECT_EQ(result.error, result.uncoded_error);
}

TEST_F(QuantiserTest, FollowsARefreshOfTheRates) {
  const auto trellis = [](TransformBlock& block) { block.dependent_quantisation = true; };
  const double first = cost_of(30, {}, trellis);
  rates_.refresh(initial_contexts(0, 10));
  const double second = cost_of(30, {}, trellis);
  EXPECT_NE(first, second);
  std::destroy_at(&quantiser_);
  std::construct_at(&quantiser_, rates_, default_cpu_level());
  EXPECT_EQ(cost_of(30, {}, trellis), second);
}

TEST_F(QuantiserTest, EstimateForecastsTheCost) {
  Random random(3);
  for (const bool dependent : {false, true}) {
    double miss = 0;
    double total = 0;
    for (int i = 0; i < 500; ++i) {
      TransformBlock block = random_block(random, 5, 30);
      block.dependent_quantisation = dependent;
      CoefficientBuffer coefficients;
      CoefficientBuffer levels;
      forward_transform(transforms_, block, random_residual(random, block.size, random.between(4, 30)).data(),
                        coefficients.data());
      const float lambda = lambda_of(block.qp);
      const auto cost = [&](const ResidualCost& c) {
        return c.error + lambda * static_cast<float>(c.rate) / kRateOfBit;
      };
      const double real = cost(quantiser_.quantise(block, coefficients.data(), {.lambda = lambda}, levels.data()));
      miss += std::abs(cost(quantiser_.estimate(block, coefficients.data(), lambda)) - real);
      total += real;
    }
    // The model is fitted to footage and trained contexts, of which this has neither.
    EXPECT_LT(miss, 0.15 * total);
  }
}

auto fields(const ResidualCost& cost) {
  return std::tuple(cost.rate, cost.error, cost.uncoded_error);
}

// This holds every vector kernel of dsp/levels.h and dsp/trellis.h against its plain version.
TEST_F(QuantiserTest, EveryCpuLevelGivesTheSameResults) {
  Quantiser plain(rates_, CpuLevel::Scalar);
  for (const CpuLevel level : supported_cpu_levels()) {
    if (level == CpuLevel::Scalar) continue;
    Quantiser fast(rates_, level);
    Random random(4);
    for (int i = 0; i < 3000; ++i) {
      TransformBlock block = random_block(random, 6, random.between(0, 63));
      if (random.one_in(10)) {
        block.size = random.one_in(2) ? Size{1, 16 << random.between(0, 2)} : Size{16 << random.between(0, 2), 1};
      }
      block.bit_depth = random.one_in(2) ? 8 : 10;
      block.dependent_quantisation = !random.one_in(3);
      const QuantiserSettings settings{
          lambda_of(block.qp + random.between(-20, 20) * random.between(0, 2)),
          random.one_in(2) ? QuantisationMethod::DeadZone : QuantisationMethod::RateDistortion};
      CoefficientBuffer coefficients;
      const int limit = 1 << random.between(1, 15);
      for (int n = 0; n < block.coded_size().area(); ++n) {
        coefficients[n] = static_cast<int16_t>(random.between(-limit, limit - 1) / (random.one_in(8) ? 1 : 1 + n));
      }
      if (random.one_in(10)) coefficients[1] = INT16_MIN;
      CoefficientBuffer expected{};
      CoefficientBuffer actual{};
      ASSERT_EQ(fields(fast.quantise(block, coefficients.data(), settings, actual.data())),
                fields(plain.quantise(block, coefficients.data(), settings, expected.data())))
          << name_of(level) << ' ' << i;
      ASSERT_TRUE(actual == expected) << name_of(level) << ' ' << i;
      ASSERT_EQ(fields(fast.estimate(block, coefficients.data(), settings.lambda)),
                fields(plain.estimate(block, coefficients.data(), settings.lambda)));
    }
  }
}

}  // namespace
}  // namespace quintet::testing
