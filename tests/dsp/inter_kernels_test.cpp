// The vector kernels of inter prediction against the plain ones, and the plain ones against known values.
#include <gtest/gtest.h>

#include "dsp/interpolation.h"
#include "dsp/motion_refinement.h"
#include "dsp/weighting.h"
#include "support/random.h"

namespace quintet::testing {
namespace {

constexpr std::array<Size, 10> kSizes{
    {{2, 4}, {4, 2}, {4, 8}, {8, 2}, {8, 16}, {16, 4}, {24, 8}, {32, 32}, {128, 4}, {16, 128}}};
constexpr std::array<Size, 3> kRefinedSizes{{{8, 16}, {16, 8}, {16, 16}}};

// Random input of one bit depth, and a way to compare what each CPU level makes of it.
template <class Pixel>
struct Trial {
  Trial(int depth, bool extremes)
      : bit_depth(depth),
        random(depth),
        samples(random, {128, 128}, 0, max_sample(depth), extremes),
        first(random, {128, 128}, -25000, 25000, extremes),
        second(random, {128, 128}, -25000, 25000, extremes) {}

  // run(kernels, target) must write the same at every level, and nothing outside its block.
  template <class Kernels, class Result, class Run>
  void expect_levels_agree(Size size, Run run) {
    const auto result_at = [&](CpuLevel level) {
      std::vector<Result> values(static_cast<size_t>(size.width + 32) * (size.height + 2), 77);
      run(Kernels::for_level(level), View<Result>{values.data(), size.width + 32}.offset(16, 1));
      return values;
    };
    const std::vector<Result> expected = result_at(CpuLevel::Scalar);
    for (const CpuLevel level : supported_cpu_levels()) {
      if (level == CpuLevel::Scalar) continue;
      EXPECT_TRUE(result_at(level) == expected)
          << name_of(level) << ' ' << size.width << 'x' << size.height << " at " << bit_depth << " bits";
    }
  }

  int bit_depth;
  Random random;
  RandomBlock<Pixel> samples;
  RandomBlock<Intermediate> first;
  RandomBlock<Intermediate> second;
};

template <class Check>
void for_each_trial(Check check) {
  for (const bool extremes : {false, true}) {
    check(Trial<uint8_t>(8, extremes), uint8_t{});
    check(Trial<uint16_t>(9, extremes), uint16_t{});
    check(Trial<uint16_t>(10, extremes), uint16_t{});
  }
}

TEST(InterKernels, BlockInterpolation) {
  for_each_trial([]<class Pixel>(Trial<Pixel> trial, Pixel) {
    using Kernels = InterpolationKernels<Pixel>;
    for (const Size size : kSizes) {
      for (int variant = 0; variant < 16; ++variant) {
        const int component = variant & 1;
        const auto filter = [&](int wanted) -> const FilterTaps* {
          if (wanted == 0) return nullptr;
          const int phase = variant < 8 ? 16 : trial.random.between(1, 31);
          return component == kLuma ? &kLumaFilters[0][phase / 2] : &kChromaFilters[0][phase];
        };
        const Interpolation<Pixel> job{trial.samples.view(), size, filter(variant & 2), filter(variant & 4),
                                       trial.bit_depth};
        SCOPED_TRACE(variant);
        trial.template expect_levels_agree<Kernels, Pixel>(
            size, [&](const Kernels& k, View<Pixel> target) { k.of(component).to_samples(job, target); });
        trial.template expect_levels_agree<Kernels, Intermediate>(
            size, [&](const Kernels& k, View<Intermediate> target) { k.of(component).to_intermediates(job, target); });
        trial.template expect_levels_agree<Kernels, Pixel>(size, [&](const Kernels& k, View<Pixel> target) {
          k.of(component).to_average(job, target, trial.first.view());
        });
      }
    }
  });
}

TEST(InterKernels, LargestOvershootFitsAnIntermediate) {
  const FilterTaps& half = kLumaFilters[0][8];
  Random random(1);
  RandomBlock<uint16_t> samples(random, {4, 2}, 0, 0);
  for (int i = 0; i < 64; ++i) {
    samples.view().at(i % 8 - 3, i / 8 - 3) = half.words[i % 8] * half.words[i / 8] > 0 ? 1023 : 0;
  }
  for (const CpuLevel level : supported_cpu_levels()) {
    std::array<Intermediate, 8> result{};
    InterpolationKernels<uint16_t>::for_level(level).luma.to_intermediates({samples.view(), {4, 2}, &half, &half, 10},
                                                                           {result.data(), 4});
    EXPECT_EQ(result[0] + kIntermediateBias, 33247) << name_of(level);
  }
}

TEST(InterKernels, SubblockInterpolation) {
  for_each_trial([]<class Pixel>(Trial<Pixel> trial, Pixel) {
    using Kernels = InterpolationKernels<Pixel>;
    std::array<Point, 256> vectors;
    for (Point& vector : vectors) vector = {trial.random.between(-200, 200), trial.random.between(-200, 200)};
    ProfPattern pattern;
    for (int16_t& value : pattern.x) value = static_cast<int16_t>(trial.random.between(-31, 31));
    for (int16_t& value : pattern.y) value = static_cast<int16_t>(trial.random.between(-31, 31));
    for (const Size size : {Size{4, 4}, Size{4, 16}, Size{8, 8}, Size{16, 8}, Size{64, 32}}) {
      for (int variant = 0; variant < 3; ++variant) {
        const SubblockInterpolation<Pixel> job{trial.samples.view(), {3, 5},
                                               {vectors.data(), 16}, size,
                                               trial.bit_depth,      variant == 2 ? &pattern : nullptr};
        SCOPED_TRACE(variant);
        trial.template expect_levels_agree<Kernels, Intermediate>(
            size, [&](const Kernels& k, View<Intermediate> target) { k.of(variant & 1).subblocks(job, target); });
      }
    }
  });
}

TEST(InterKernels, Weighting) {
  for_each_trial([]<class Pixel>(Trial<Pixel> trial, Pixel) {
    using Kernels = WeightingKernels<Pixel>;
    const auto a = trial.first.view();
    const auto b = trial.second.view();
    const int depth = trial.bit_depth;
    Random& random = trial.random;
    for (const Size size : kSizes) {
      const SampleWeights weights{random.between(-128, 255), random.between(-128, 255), random.between(-99999, 999999),
                                  random.between(4, 14)};
      const WeightRamp ramp{random.between(-40, 100), random.between(-32, 32), random.between(-32, 32)};
      const int quarters = random.between(1, 3);
      const auto check = [&](auto run) { trial.template expect_levels_agree<Kernels, Pixel>(size, run); };
      check([&](const Kernels& k, View<Pixel> target) { k.round(target, a, size, depth); });
      check([&](const Kernels& k, View<Pixel> target) { k.average(target, a, b, size, depth); });
      check([&](const Kernels& k, View<Pixel> target) { k.weight(target, a, b, size, weights, depth); });
      check([&](const Kernels& k, View<Pixel> target) { k.blend(target, a, b, size, ramp, depth); });
      check([&](const Kernels& k, View<Pixel> target) {
        k.mix(target, trial.samples.view(), trial.samples.view().offset(3, 9), size, quarters);
      });
    }
  });
}

TEST(InterKernels, VectorRefinement) {
  for_each_trial([]<class Pixel>(Trial<Pixel> trial, Pixel) {
    using Kernels = RefinementKernels<Pixel>;
    for (const Size size : kRefinedSizes) {
      for (int x = 0; x < 16; ++x) {
        const Point phase{x, trial.random.between(0, 15)};
        trial.template expect_levels_agree<Kernels, int32_t>({26, 1}, [&](const Kernels& k, View<int32_t> target) {
          std::array<DmvrBlock, 2> blocks;
          k.bilinear(blocks[0], trial.samples.view(), size, phase, trial.bit_depth);
          k.bilinear(blocks[1], trial.samples.view().offset(x, 40), size, {0, x}, trial.bit_depth);
          DmvrCosts costs;
          k.all_costs(blocks[0], blocks[1], size, costs);
          *std::copy(costs.begin(), costs.end(), target.data) = k.centre_cost(blocks[0], blocks[1], size);
        });
      }
    }
  });
}

TEST(InterKernels, BlackAgainstWhiteCostsTheMost) {
  std::array<DmvrBlock, 2> blocks{};
  for (auto& row : blocks[1].rows) row.fill(1023);
  for (const CpuLevel level : supported_cpu_levels()) {
    DmvrCosts costs;
    RefinementKernels<uint16_t>::for_level(level).all_costs(blocks[0], blocks[1], {16, 16}, costs);
    for (const int cost : costs) EXPECT_EQ(cost, 128 * 1023) << name_of(level);
  }
}

TEST(InterKernels, OpticalFlow) {
  for_each_trial([]<class Pixel>(Trial<Pixel> trial, Pixel) {
    using Kernels = RefinementKernels<Pixel>;
    RandomBlock<Intermediate> calm(trial.random, {64, 64}, -300, 300);
    RandomBlock<Intermediate> flat(trial.random, {64, 64}, 0, 65);
    for (const Size size : kRefinedSizes) {
      for (const View<Intermediate> block : {trial.first.view(), calm.view(), flat.view()}) {
        const std::array<FlowInput<Pixel>, 2> lists{
            {{block, trial.samples.view()}, {block.offset(1, 20), trial.samples.view().offset(30, 0)}}};
        trial.template expect_levels_agree<Kernels, Pixel>(
            size, [&](const Kernels& k, View<Pixel> target) { k.optical_flow(target, lists, size, trial.bit_depth); });
      }
    }
  });
}

}  // namespace
}  // namespace quintet::testing
