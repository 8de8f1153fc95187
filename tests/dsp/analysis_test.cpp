#include "dsp/analysis.h"

#include <gtest/gtest.h>

#include <array>

#include "support/random.h"

namespace quintet::testing {
namespace {

template <class Pixel>
void expect_levels_agree(int bit_depth, int spread, bool extremes) {
  Random random(spread);
  const int top = max_sample(bit_depth);
  RandomBlock<Pixel> a(random, {96, 32}, top - spread, top, extremes);
  RandomBlock<Pixel> b(random, {96, 32}, top - spread, top, extremes);
  const std::array<BlendInput<Pixel>, 3> inputs{
      {{b.view().row(0), 0.7F, 0.001F}, {b.view().row(5), 2.1F, 0.04F}, {b.view().row(9), 0.03F, 0}}};
  const auto run = [&](CpuLevel level) {
    const auto kernels = AnalysisKernels<Pixel>::for_level(level);
    RandomBlock<Pixel> target(random, {96, 32}, 0, 0);
    kernels.halve(target.view(), a.view(), {48, 7});
    kernels.blend(target.view().offset(0, 8), a.view(), {16, 16}, inputs);
    kernels.blend(target.view().offset(32, 8), a.view(), {8, 8}, inputs);
    std::vector<Spectrum> spectra;
    for (const int limit : {2, 60, SpectrumLimits::kMax}) {
      spectra.push_back(kernels.spectrum(a.view(), b.view(), bit_depth - 8, {limit, limit}));
    }
    return std::pair(target, spectra);
  };
  const auto expected = run(CpuLevel::Scalar);
  for (const CpuLevel level : supported_cpu_levels()) {
    EXPECT_TRUE(run(level) == expected) << name_of(level) << ' ' << spread;
  }
}

TEST(Analysis, VectorKernelsEqualPlainOnes) {
  for (const bool extremes : {false, true}) {
    for (const int spread : {0, 9, 255}) expect_levels_agree<uint8_t>(8, spread, extremes);
    for (const int spread : {0, 40, 1023}) expect_levels_agree<uint16_t>(10, spread, extremes);
  }
}

TEST(Analysis, APerfectPredictionIsInheritedInFull) {
  Random random(1);
  RandomBlock<uint8_t> block(random, {16, 16}, 0, 255);
  const Spectrum spectrum =
      AnalysisKernels<uint8_t>::for_level(CpuLevel::Scalar).spectrum(block.view(), block.view(), 0, {50, 100});
  EXPECT_EQ(spectrum.residual, 0);
  EXPECT_GT(spectrum.coded, 0);
  EXPECT_EQ(spectrum.inherited, spectrum.coded * 100);
}

}  // namespace
}  // namespace quintet::testing
