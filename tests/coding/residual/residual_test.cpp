#include "coding/residual/residual.h"

#include <gtest/gtest.h>

#include <cmath>
#include <vector>

#include "coding/residual/colour_transform.h"
#include "coding/residual/joint_chroma.h"
#include "coding/residual/qp_prediction.h"
#include "support/random.h"

namespace quintet::testing {
namespace {

using Values = std::vector<int16_t>;

class ResidualCoding : public ::testing::Test {
 protected:
  Random random{1};
  TransformKernels kernels = TransformKernels::for_level(default_cpu_level());

  static TransformBlock block_of(Size size, int qp) {
    TransformBlock block;
    block.size = size;
    block.qp = qp;
    return block;
  }

  Values reconstruct(const TransformBlock& block, const Values& levels, Size box) const {
    ResidualBuffer residual;
    reconstruct_residual(kernels, block, levels.data(), box, residual.data());
    return {residual.begin(), residual.begin() + block.size.area()};
  }

  // Transforms the residual of the levels forward, and quantises it to the nearest.
  Values round_trip(const TransformBlock& block, const Values& levels) const {
    Values residual = reconstruct(block, levels, block.coded_size());
    residual.resize(residual.size() + 32);
    Values result(levels.size());
    forward_transform(kernels, block, residual.data(), result.data());
    if (block.lfnst.index != 0) forward_lfnst(kernels, block, result.data(), result.data());
    const double step = std::ldexp(kFlatWeight * block.level_scale(), block.scaling_qp() / 6 - block.scaling_shift());
    for (int16_t& value : result) value = static_cast<int16_t>(std::lround(value / step));
    return result;
  }
};

TEST_F(ResidualCoding, ForwardTransformsFindTheLevelsAgain) {
  for (int sides = 0; sides < 7 * 7; ++sides) {
    TransformBlock block = block_of({1 << sides % 7, 1 << sides / 7}, 28);
    if (block.size.area() < 4) continue;
    const bool has_mts = std::min(block.size.width, block.size.height) >= 4 && block.size == block.coded_size();
    for (int mts_idx = 0; mts_idx <= (has_mts ? 4 : 0); ++mts_idx) {
      set_explicit_transform(block, mts_idx);
      Values levels(block.coded_size().area());
      for (int i = 0; i < 8; ++i) {
        const Point p{random.between(0, block.kept_size().width - 1), random.between(0, block.kept_size().height - 1)};
        levels[p.y * block.coded_size().width + p.x] = static_cast<int16_t>(random.between(-4, 4));
      }
      ASSERT_EQ(round_trip(block, levels), levels) << block.size.width << 'x' << block.size.height << ' ' << mts_idx;
    }
  }
}

TEST_F(ResidualCoding, ForwardLfnstFindsTheLevelsAgain) {
  for (const Size size : {Size{4, 4}, Size{4, 16}, Size{8, 4}, Size{8, 8}, Size{16, 8}, Size{64, 64}}) {
    for (const int mode : {-3, 0, 18, 34, 35, 50, 72}) {
      TransformBlock block = block_of(size, 28);
      block.lfnst = Lfnst::for_mode(random.between(1, 2), mode);
      const int stride = block.coded_size().width;
      Values levels(block.coded_size().area());
      for (const int offset : {0, 1, 2, stride, stride + 1, 3 * stride}) {
        levels[offset] = static_cast<int16_t>(random.between(-4, 4));
      }
      if (block.lfnst_coefficients() == 16) levels[3 * stride + 3] = 2;
      ASSERT_EQ(round_trip(block, levels), levels) << size.width << 'x' << size.height << ' ' << mode;
    }
  }
}

TEST_F(ResidualCoding, ALoneDcLevelGivesWhatTheFullTransformGives) {
  for (const int level : {1, -1, 7, -300, INT16_MAX, INT16_MIN}) {
    for (int qp = 0; qp <= 63; qp += 7) {
      const TransformBlock block = block_of({16, 8}, qp);
      Values levels(64);
      levels[0] = static_cast<int16_t>(level);
      EXPECT_EQ(reconstruct(block, levels, {4, 4}), reconstruct(block, levels, {8, 8}));
    }
  }
}

TEST_F(ResidualCoding, BdpcmSumsLevelsBeyondTheirBox) {
  TransformBlock block = block_of({8, 2}, 4);
  block.skip = true;
  const Values levels{1, 2, 3, 4, -1, 0, 0, 5};
  EXPECT_EQ(reconstruct(block, levels, {4, 2}), (Values{1, 2, 3, 4, 0, 0, 0, 0, -1, 0, 0, 5, 0, 0, 0, 0}));
  block.bdpcm = Bdpcm::Horizontal;
  EXPECT_EQ(reconstruct(block, levels, {4, 2}), (Values{1, 3, 6, 10, 10, 10, 10, 10, -1, -1, -1, 4, 4, 4, 4, 4}));
  block.bdpcm = Bdpcm::Vertical;
  EXPECT_EQ(reconstruct(block, levels, {4, 2}), (Values{1, 2, 3, 4, 0, 0, 0, 0, 0, 2, 3, 9, 0, 0, 0, 0}));
}

TEST(JointChroma, NegatesBeforeItHalvesAndNeverWraps) {
  Values cb{3, -3, 10, INT16_MIN};
  Values cr(4);
  split_joint_chroma(1, true, cb.data(), cr.data(), 4);
  EXPECT_EQ(cr, (Values{-2, 1, -5, INT16_MAX / 2}));
}

TEST(JointChroma, JoiningFindsTheCarrierAgain) {
  for (int mode = 1; mode <= 3; ++mode) {
    for (const bool negative : {false, true}) {
      Values carrier;
      for (int value = -1022; value <= 1022; value += 14) carrier.push_back(static_cast<int16_t>(value));
      const int count = static_cast<int>(carrier.size());
      Values cb = carrier;
      Values cr = carrier;
      Values joint(count);
      split_joint_chroma(mode, negative, cb.data(), cr.data(), count);
      join_chroma(mode, negative, cb.data(), cr.data(), joint.data(), count);
      EXPECT_EQ(joint, carrier);
    }
  }
}

void forward_colour_transform(const ColourResiduals& residuals, int count) {
  for (int i = 0; i < count; ++i) {
    const int orange_difference = residuals[kCr][i] - residuals[kCb][i];
    const int mean = residuals[kCb][i] + (orange_difference >> 1);
    const int green_difference = residuals[kLuma][i] - mean;
    residuals[kLuma][i] = static_cast<int16_t>(mean + (green_difference >> 1));
    residuals[kCb][i] = static_cast<int16_t>(green_difference);
    residuals[kCr][i] = static_cast<int16_t>(orange_difference);
  }
}

TEST(ColourTransform, IsLossless) {
  Random random(2);
  std::array<Values, 3> original;
  for (int i = 0; i < 3000; ++i) original[i % 3].push_back(static_cast<int16_t>(random.between(-1023, 1023)));
  std::array<Values, 3> values = original;
  const ColourResiduals residuals{values[0].data(), values[1].data(), values[2].data()};
  forward_colour_transform(residuals, 1000);
  EXPECT_NE(values, original);
  inverse_colour_transform(residuals, 1000, 10);
  EXPECT_EQ(values, original);
}

TEST(QpPrediction, EveryQpIsWithinReachOfADelta) {
  for (const int bit_depth : {8, 10}) {
    for (int predicted = -qp_bit_depth_offset(bit_depth); predicted <= kMaxQp; ++predicted) {
      for (int qp = -qp_bit_depth_offset(bit_depth); qp <= kMaxQp; ++qp) {
        const int delta = qp_delta_for(predicted, qp, bit_depth);
        ASSERT_TRUE(delta >= min_qp_delta(bit_depth) && delta <= max_qp_delta(bit_depth));
        ASSERT_EQ(apply_qp_delta(predicted, delta, bit_depth), qp);
      }
    }
  }
}

TEST(QpPrediction, LooksBeyondTheCtuOnlyAtTheStartOfARow) {
  BlockMaps maps;
  maps.resize({64, 64});
  for (int y = 0; y < 64; y += 4) {
    for (int x = 0; x < 64; x += 4) maps.luma.at(x, y).qp = static_cast<int8_t>(y / 16 * 10 + x / 16);
  }
  const Neighbourhood inside{64, 64};
  EXPECT_EQ(predict_qp(maps, {48, 48}, inside, 32, 50), (32 + 23 + 1) / 2);
  EXPECT_EQ(predict_qp(maps, {48, 32}, inside, 32, 50), (22 + 50 + 1) / 2);
  EXPECT_EQ(predict_qp(maps, {32, 48}, inside, 32, 50), (50 + 22 + 1) / 2);
  EXPECT_EQ(predict_qp(maps, {32, 32}, inside, 32, 50), 50);
  EXPECT_EQ(predict_qp(maps, {0, 32}, {64, 0}, 32, 50), 10);
  EXPECT_EQ(predict_qp(maps, {0, 32}, {0, 0}, 32, 50), 50);
}

}  // namespace
}  // namespace quintet::testing
