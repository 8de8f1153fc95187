#include <gtest/gtest.h>

#include <cmath>

#include "encoder/lookahead/activity.h"
#include "encoder/lookahead/propagation.h"
#include "encoder/lookahead/screen_content.h"
#include "encoder/lookahead/temporal_filter.h"
#include "encoder/quality_scale.h"
#include "encoder/source_picture.h"
#include "support/random.h"

namespace quintet::testing {
namespace {

constexpr Size kSize{128, 96};

template <class Sample>
Pyramid pyramid_of(Sample sample) {
  PyramidPools pools;
  Pyramid pyramid{pools[0].take({kSize, ChromaFormat::Gray, 8}, kSourceMargin)};
  for (int y = 0; y < kSize.height; ++y) {
    for (int x = 0; x < kSize.width; ++x) pyramid[0].view<uint8_t>(kLuma).at(x, y) = static_cast<uint8_t>(sample(x, y));
  }
  build_pyramid(pyramid, pools, default_cpu_level());
  return pyramid;
}

double waves(double x, double y) {
  return 128 + 50 * std::sin(x / 19 + std::sin(y / 13)) + 30 * std::sin(y / 6 + x / 31) +
         20 * std::sin(x / 3.1) * std::sin(y / 2.7);
}

MotionMap motion_between(const Pyramid& picture, const Pyramid& reference) {
  CoarseMotion coarse;
  coarse.resize(kSize);
  find_coarse_motion(picture, reference, coarse, default_cpu_level());
  return find_block_motion(picture, reference, coarse, 2, default_cpu_level());
}

TEST(QualityScale, LogarithmsAreCloseToTheLibrarys) {
  for (float x = -40; x < 40; x += 0.173F) {
    EXPECT_NEAR(exp2_of(x) / std::exp2(x), 1, 1e-5);
    EXPECT_NEAR(log2_of(std::exp2(x)), x, 2e-5);
  }
}

TEST(Activity, FollowsTestModel5) {
  for (const auto& [swing, activity, qp] : {std::tuple{0, 1, 24}, {10, 101, 27}, {40, 1601, 34}, {100, 10001, 36}}) {
    const Pyramid checks =
        pyramid_of([swing = swing](int x, int y) { return (x + y) % 2 == 0 ? 128 - swing : 128 + swing; });
    const float measured = measure_activity(checks[0], default_cpu_level()).at(8, 8);
    EXPECT_EQ(measured, activity);
    EXPECT_EQ(30 + std::floor(activity_qp_offset(measured, 400) + 0.5), qp);
  }
}

TEST(Activity, MovesBitsFromBusyGroupsToFlatOnes) {
  const Pyramid picture = pyramid_of([](int x, int y) { return x < 64 ? 128 : (x + y) % 2 * 100; });
  Grid<float, 3> offsets;
  offsets.resize(kSize);
  add_activity_offsets(offsets, measure_activity(picture[0], default_cpu_level()), 32, 1);
  EXPECT_LT(offsets.at(0, 0), -2);
  EXPECT_NEAR(offsets.at(127, 95), -offsets.at(0, 0), 1e-3);
}

TEST(MotionAnalysis, FindsFractionalMotion) {
  const MotionMap motion =
      motion_between(pyramid_of([](int x, int y) { return waves(x + 9.25, y - 5.5); }), pyramid_of(waves));
  for (const Point place : {Point{32, 32}, Point{64, 48}, Point{80, 64}}) {
    EXPECT_NEAR(motion.at(place).x, 9.25 * 16, 2);
    EXPECT_NEAR(motion.at(place).y, -5.5 * 16, 2);
  }
}

TEST(Propagation, ImportanceFollowsWhatIsInherited) {
  const std::vector<PicturePlace> key = lay_out_mini_gop(-1, 1, PictureKind::Idr, 8);
  const std::vector<PicturePlace> pyramid = lay_out_mini_gop(0, 8, PictureKind::Anchor, 8);
  // The left half stands still, and the right half is new in every picture.
  std::vector<PictureCosts> costs(9);
  std::vector<PropagationInput> window;
  for (size_t i = 0; i < costs.size(); ++i) {
    const PicturePlace& place = i == 0 ? key[0] : pyramid[i - 1];
    costs[i].blocks.resize({32, 16});
    for (MotionMap& motion : costs[i].motion) motion.resize({32, 16});
    costs[i].blocks.at(0, 0) = {0, i == 0 ? 0.0F : 1.0F, {i > 0, i > 1}};
    window.push_back({&place, &costs[i]});
  }
  const std::vector<ImportanceMap> importance = propagate(window, 0, 30);
  EXPECT_NEAR(importance[0].at(0, 0), 9, 1);
  EXPECT_EQ(importance[0].at(16, 0), 1);
  EXPECT_EQ(importance[4].at(0, 0), 1);
  EXPECT_GT(propagate(window, 100, 30)[0].at(0, 0), 30);
}

TEST(TemporalFilter, RemovesNoiseButNotWhatDiffers) {
  Random random(1);
  const auto noisy = [&](int shift) {
    return pyramid_of([&](int x, int y) { return waves(x + shift, y) + random.between(-5, 5); });
  };
  const Pyramid picture = noisy(0);
  const auto error_after_blending = [&](const std::vector<Pyramid>& others, const Frame& ideal) {
    std::vector<FilterNeighbour> neighbours;
    for (const Pyramid& other : others) neighbours.push_back({other[0], motion_between(picture, other), 1});
    const Frame target = FramePool().take(picture[0].format, kSourceMargin);
    filter_temporally(target, picture[0], neighbours, 0, kSize.height, 36, 1, default_cpu_level());
    return DistortionKernels<uint8_t>::for_level(CpuLevel::Scalar)
        .sse(target.view<uint8_t>(kLuma), ideal.view<uint8_t>(kLuma), kSize);
  };
  const Frame clean = pyramid_of(waves)[0];
  const uint64_t noise = error_after_blending({}, clean);
  EXPECT_LT(error_after_blending({noisy(-2), noisy(-1), noisy(1), noisy(2)}, clean), noise / 2);
  EXPECT_LT(error_after_blending({pyramid_of([](int x, int y) { return waves(3 * y, 2 * x); })}, picture[0]),
            noise / 8);
}

TEST(ScreenContent, TextIsAndWavesAreNot) {
  EXPECT_TRUE(
      looks_like_screen(pyramid_of([](int x, int y) { return y < 16 && (x * 7 + y * 3) % 5 == 0 ? 0 : 240; })[0]));
  EXPECT_FALSE(looks_like_screen(pyramid_of(waves)[0]));
  EXPECT_FALSE(looks_like_screen(pyramid_of([](int, int) { return 16; })[0]));
}

}  // namespace
}  // namespace quintet::testing
