#include "dsp/transform.h"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <vector>

#include "dsp/residual.h"
#include "dsp/transform_matrices.h"
#include "support/random.h"

namespace quintet::testing {
namespace {

using Values = std::vector<int16_t>;
constexpr int kSlack = 32;
constexpr std::array kTypes{TransformType::Dct2, TransformType::Dst7, TransformType::Dct8};

Values random_values(Random& random, int count, int limit, bool extremes) {
  Values values(count + kSlack);
  for (int16_t& value : values) {
    value = static_cast<int16_t>(extremes ? (random.one_in(2) ? limit : -limit - 1) : random.between(-limit, limit));
  }
  return values;
}

bool exists(TransformType type, int length) {
  return type == TransformType::Dct2 || (length >= 4 && length <= 32);
}

std::vector<PrimaryTransform> all_transforms() {
  std::vector<PrimaryTransform> transforms;
  for (int sides = 0; sides < 7 * 7; ++sides) {
    const Size size{1 << sides % 7, 1 << sides / 7};
    for (int types = 0; types < 3 * 3; ++types) {
      if (size.area() < 4 || !exists(kTypes[types % 3], size.width) || !exists(kTypes[types / 3], size.height)) {
        continue;
      }
      for (const uint8_t bit_depth : {8, 10}) {
        transforms.push_back({size, kTypes[types % 3], kTypes[types / 3], bit_depth});
      }
    }
  }
  return transforms;
}

// run(kernels, output) must write the same `count` values at every level, and no more.
template <class Run>
bool levels_agree(int count, Run run) {
  std::vector<Values> outputs;
  for (const CpuLevel level : supported_cpu_levels()) {
    run(TransformKernels::for_level(level), outputs.emplace_back(count + kSlack, 77).data());
    if (outputs.back() != outputs.front()) return false;
  }
  return true;
}

TEST(Transform, MatricesApproximateTheirFunctions) {
  for (const TransformType type : kTypes) {
    for (int length = 2; length <= 64; length *= 2) {
      for (int i = 0; exists(type, length) && i < kept_frequencies(type, length) * length; ++i) {
        const int k = i / length;
        const int n = i % length;
        const double step = std::numbers::pi * (2 * k + 1) / (2 * length + 1);
        const double gain = 128 * std::sqrt(length / (2.0 * length + 1));
        double exact = k == 0 ? 64 : 64 * std::numbers::sqrt2 * std::cos(std::numbers::pi * k * (n + 0.5) / length);
        if (type == TransformType::Dst7) exact = gain * std::sin(step * (n + 1));
        if (type == TransformType::Dct8) exact = gain * std::cos(step * (n + 0.5));
        ASSERT_NEAR(transform_matrix(type, length).rows[i], exact, 1.6) << length << ' ' << k << ' ' << n;
      }
    }
  }
}

TEST(Transform, VectorTransformsEqualPlainOnes) {
  Random random(1);
  for (const PrimaryTransform& transform : all_transforms()) {
    SCOPED_TRACE(::testing::Message() << transform.size.width << 'x' << transform.size.height << " types "
                                      << static_cast<int>(transform.horizontal)
                                      << static_cast<int>(transform.vertical));
    const Size kept = transform.kept_size();
    const auto part_of = [&](int side) { return side < 4 ? side : 4 * random.between(1, side / 4); };
    for (const bool extremes : {false, true}) {
      const Size extent = extremes ? kept : Size{part_of(kept.width), part_of(kept.height)};
      const Values coefficients = random_values(random, 32 * 32, extremes ? INT16_MAX : 500, extremes);
      ASSERT_TRUE(levels_agree(transform.size.area(), [&](const TransformKernels& kernels, int16_t* output) {
        kernels.inverse(output, {coefficients.data(), kept.width}, extent, transform);
      })) << "inverse";
      const Values residual = random_values(random, transform.size.area(), extremes ? (1 << 14) - 2 : 255, extremes);
      ASSERT_TRUE(levels_agree(transform.coded_size().area(), [&](const TransformKernels& kernels, int16_t* output) {
        kernels.forward(output, residual.data(), transform);
      })) << "forward";
    }
  }
}

TEST(Transform, VectorScalingEqualsPlainScaling) {
  Random random(2);
  for (int shift = -14; shift <= 15; ++shift) {
    for (const int limit : {3, 300, INT16_MAX}) {
      for (const int factor : {40, 16 * 57, 255 * 102}) {
        const int count = 4 * random.between(1, 40);
        const Values levels = random_values(random, count, limit, random.one_in(2));
        ASSERT_TRUE(levels_agree(count, [&](const TransformKernels& kernels, int16_t* output) {
          kernels.scale(output, levels.data(), count, factor, shift);
        })) << shift;
      }
    }
  }
}

TEST(Transform, VectorSecondaryTransformEqualsPlainOne) {
  Random random(3);
  for (const int region : {16, 48}) {
    for (int kernel = 0; kernel < 8; ++kernel) {
      const bool extremes = random.one_in(2);
      const Values input = random_values(random, region, extremes ? INT16_MAX : 1000, extremes);
      const auto agree = [&](LfnstWay way, int inputs, int outputs) {
        return levels_agree(outputs, [&](const TransformKernels& kernels, int16_t* output) {
          kernels.secondary(output, input.data(), lfnst_matrix(way, region, kernel / 2, 1 + kernel % 2), inputs,
                            outputs);
        });
      };
      EXPECT_TRUE(agree(LfnstWay::Inverse, 8, region));
      EXPECT_TRUE(agree(LfnstWay::Inverse, 16, region));
      EXPECT_TRUE(agree(LfnstWay::Forward, region, 16));
    }
  }
}

TEST(Transform, SumOfSquaresNeverOverflows) {
  for (const CpuLevel level : supported_cpu_levels()) {
    for (const int count : {4, 16, 24, 4096}) {
      const Values values(count + kSlack, INT16_MIN);
      EXPECT_EQ(TransformKernels::for_level(level).sum_of_squares(values.data(), count), static_cast<uint64_t>(count)
                                                                                             << 30);
    }
  }
}

template <class Pixel>
void expect_residual_kernels_agree(int bit_depth) {
  Random random(4);
  const auto plain = ResidualKernels<Pixel>::for_level(CpuLevel::Scalar);
  RandomBlock<Pixel> source(random, {128, 128}, 0, max_sample(bit_depth));
  RandomBlock<Pixel> prediction(random, {128, 128}, 0, max_sample(bit_depth));
  for (const CpuLevel level : supported_cpu_levels()) {
    const auto fast = ResidualKernels<Pixel>::for_level(level);
    for (int sides = 0; sides < 8 * 8; ++sides) {
      const Size size{1 << sides % 8, 1 << sides / 8};
      Values residual = random_values(random, size.area(), random.one_in(2) ? INT16_MAX : 200, false);
      RandomBlock<Pixel> expected = prediction;
      RandomBlock<Pixel> in_place = prediction;
      plain.add(expected.view(), prediction.view(), residual.data(), size, bit_depth);
      fast.add(in_place.view(), in_place.view(), residual.data(), size, bit_depth);
      ASSERT_TRUE(in_place == expected) << name_of(level) << ' ' << size.width << 'x' << size.height;

      Values difference = residual;
      plain.subtract(residual.data(), source.view(), prediction.view(), size);
      fast.subtract(difference.data(), source.view(), prediction.view(), size);
      ASSERT_EQ(difference, residual) << name_of(level) << ' ' << size.width << 'x' << size.height;
    }
  }
}

TEST(Residual, VectorKernelsEqualPlainOnes) {
  expect_residual_kernels_agree<uint8_t>(8);
  expect_residual_kernels_agree<uint16_t>(10);
}

}  // namespace
}  // namespace quintet::testing
