#include "coding/intra/wide_angle.h"

#include <gtest/gtest.h>

#include <cmath>
#include <set>

#include "coding/intra/intra_predictor.h"
#include "support/random.h"

namespace quintet::testing {
namespace {

// `corner` is the mode that points at the far corner of the short side; `sum` is that of all 67 mapped modes.
struct Shape {
  Size size;
  int corner;
  int lowest;
  int highest;
  int steepest;
  int sum;
};

constexpr std::array<Shape, 9> kShapes{{
    {{4, 4}, 2, 2, 66, 32, 2211},
    {{8, 4}, 8, 8, 72, 64, 2601},
    {{16, 4}, 12, 12, 76, 128, 2861},
    {{32, 4}, 14, 14, 78, 256, 2991},
    {{64, 4}, 16, 16, 80, 512, 3121},
    {{4, 8}, 60, -6, 60, 64, 1809},
    {{4, 16}, 56, -10, 56, 128, 1541},
    {{4, 32}, 54, -12, 54, 256, 1407},
    {{4, 64}, 52, -14, 52, 512, 1273},
}};

// The mode to send for a direction.
int coded_mode(int wide_mode) {
  if (wide_mode > kLastAngularMode) return wide_mode - 65;
  return wide_mode < 0 ? wide_mode + 67 : wide_mode;
}

TEST(WideAngle, EachShapeHas67DistinctModesThatTheEncoderCanSend) {
  for (const Shape& shape : kShapes) {
    SCOPED_TRACE(::testing::Message() << shape.size.width << 'x' << shape.size.height);
    std::set<int> directions;
    int sum = wide_angle_mode(kPlanarMode, shape.size) + wide_angle_mode(kDcMode, shape.size);
    int steepest = 0;
    for (int mode = kFirstAngularMode; mode < kIntraModeCount; ++mode) {
      const int wide = wide_angle_mode(mode, shape.size);
      EXPECT_EQ(coded_mode(wide), mode);
      directions.insert(wide);
      sum += wide;
      steepest = std::max(steepest, prediction_angle(wide));
    }
    EXPECT_EQ(directions.size(), 65U);
    EXPECT_EQ(directions.count(kPlanarMode) + directions.count(kDcMode), 0U);
    EXPECT_EQ(*directions.begin(), shape.lowest);
    EXPECT_EQ(*directions.rbegin(), shape.highest);
    EXPECT_EQ(steepest, shape.steepest);
    EXPECT_EQ(sum, shape.sum);
  }
}

TEST(WideAngle, TheDiagonalOfTheBlockIsTheLastModeThatStays) {
  for (const Shape& shape : kShapes) {
    const auto [width, height] = shape.size;
    EXPECT_EQ(prediction_angle(shape.corner), 32 * std::min(width, height) / std::max(width, height));
    EXPECT_EQ(wide_angle_mode(shape.corner, shape.size), shape.corner);
    if (width == height) continue;
    const int beyond = width > height ? shape.corner - 1 : shape.corner + 1;
    EXPECT_EQ(wide_angle_mode(beyond, shape.size), width > height ? beyond + 65 : beyond - 67);
  }
}

TEST(WideAngle, SpotChecks) {
  using Case = std::array<int, 4>;
  for (const auto& [width, height, mode, wide] :
       {Case{8, 4, 7, 72}, Case{8, 4, 8, 8}, Case{16, 4, 12, 12}, Case{32, 4, 12, 77}, Case{32, 4, 14, 14},
        Case{4, 8, 66, -1}, Case{4, 8, 60, 60}, Case{4, 16, 56, 56}, Case{4, 32, 56, -11}, Case{4, 32, 54, 54},
        Case{64, 4, 1, 1}, Case{64, 2, 15, 80}, Case{64, 2, 16, 16}}) {
    EXPECT_EQ(wide_angle_mode(mode, {width, height}), wide);
  }
}

TEST(WideAngle, AnglesAreThoseOfWO2020040626AndMirrorEachOther) {
  constexpr std::array<int, 27> kAdjusted{0,  1,  2,  3,  4,  6,  8,  10, 12, 14, 16, 18,  20, 23,
                                          26, 29, 32, 35, 39, 45, 51, 57, 64, 73, 86, 102, 128};
  for (int k = 0; k <= 30; ++k) {
    const int angle = k < 27 ? kAdjusted[k] : static_cast<int>(std::lround(1024.0 / kAdjusted[32 - k]));
    EXPECT_EQ(prediction_angle(50 + k), angle);
    EXPECT_EQ(prediction_angle(k <= 16 ? 18 - k : 16 - k), angle);
    if (k > 16) continue;
    EXPECT_EQ(prediction_angle(50 - k), -angle);
    EXPECT_EQ(prediction_angle(18 + k), -angle);
  }
}

// Two taps along a slope from the row above, read straight from the picture. Nothing beyond twice the width may count.
template <class Sample>
int two_tap_prediction(Sample sample, Size size, int slope, int x, int y) {
  const auto top = [&](int i) {
    EXPECT_LT(i, 2 * size.width);
    if (i >= -1) return sample(i, -1);
    const auto inverse = static_cast<int>(std::lround(16384.0 / -slope));
    return sample(-1, -1 + std::min(size.height, ((-1 - i) * inverse + 256) >> 9));
  };
  const int i = x + (((y + 1) * slope) >> 5);
  const int fraction = ((y + 1) * slope) & 31;
  return fraction == 0 ? top(i) : ((32 - fraction) * top(i) + fraction * top(i + 1) + 16) >> 5;
}

TEST(WideAngle, ChromaIsPredictedAlongTheMappedDirectionOfItsOwnShape) {
  constexpr int kPdpcReach = 12;
  Random random(1);
  RandomBlock<uint8_t> picture(random, {128, 128}, 0, 255);
  RandomBlock<uint8_t> target(random, {64, 64}, 0, 0);
  const auto kernels = IntraKernels<uint8_t>::for_level(default_cpu_level());
  const auto upright = [&](int x, int y) -> int { return picture.view().at(x, y); };
  const auto transposed = [&](int x, int y) { return upright(y, x); };
  for (const Size size : {Size{16, 16}, Size{32, 16}, Size{16, 32}, Size{16, 4}, Size{4, 16}, Size{32, 4}, Size{4, 32},
                          Size{32, 2}, Size{4, 64}}) {
    const Rect luma{0, 0, 2 * size.width, size.height};
    IntraPredictor<uint8_t> predictor(kernels, picture.view(),
                                      IntraBlock::at({{}, ChromaFormat::Yuv422, 8}, luma, {256, 256}, kCb));
    for (int mode = kFirstAngularMode; mode < kIntraModeCount; ++mode) {
      predictor.predict(target.view(), mode);
      const int wide = wide_angle_mode(mode, size);
      const int slope = prediction_angle(wide);
      for (int i = 0; i < size.area(); ++i) {
        const int x = i % size.width;
        const int y = i / size.width;
        const int expected = wide >= kDiagonalMode
                                 ? two_tap_prediction(upright, size, slope, x, y)
                                 : two_tap_prediction(transposed, {size.height, size.width}, slope, y, x);
        if (slope >= 0 && size.height >= 4 && (wide >= kDiagonalMode ? x : y) < kPdpcReach) continue;
        ASSERT_EQ(target.view().at(x, y), expected) << size.width << 'x' << size.height << " mode " << mode;
      }
    }
  }
}

}  // namespace
}  // namespace quintet::testing
