// The vector kernels are tested through the predictors, which give them every set of parameters that can occur.
#include "coding/intra/intra_predictor.h"

#include <gtest/gtest.h>

#include <vector>

#include "coding/intra/cclm.h"
#include "coding/intra/chroma_mode.h"
#include "support/random.h"

namespace quintet::testing {
namespace {

// Every shape of luma, chroma and sub-partition, on every reference line.
std::vector<IntraBlock> all_blocks(int bit_depth) {
  std::vector<IntraBlock> blocks;
  for (int width = 4; width <= 64; width *= 2) {
    for (int height = 2; height <= 64; height *= 2) {
      if (width * height < 16 || width > 16 * height) continue;
      IntraBlock block{{0, 0, width, height}, 128, 128, {}, 0, bit_depth, false};
      blocks.push_back(block);
      if (height < 4) continue;
      block.luma = true;
      for (const int line : {2, 1, 0}) {
        block.line = line;
        blocks.push_back(block);
      }
      if (width * height == 16) continue;
      const int parts = isp_part_count(block.area);
      block.isp_unit = {width, height};
      for (const Size part : {Size{width, height / parts}, Size{std::max(4, width / parts), height}}) {
        block.area = {0, 0, part.width, part.height};
        blocks.push_back(block);
      }
    }
  }
  return blocks;
}

// A block with a rim that no prediction may touch.
template <class Pixel>
struct Canvas {
  explicit Canvas(Size size) : stride(size.width + 3), samples(static_cast<size_t>(stride) * (size.height + 5)) {}

  View<Pixel> view() { return View<Pixel>{samples.data(), stride}.offset(1, 1); }

  int stride;
  std::vector<Pixel> samples;
};

// predict(kernels, target) must give the same at every level.
template <class Pixel, class Predict>
bool levels_agree(Size size, Predict predict) {
  static const auto kLevels = [] {
    std::vector<IntraKernels<Pixel>> levels;
    for (const CpuLevel level : supported_cpu_levels()) levels.push_back(IntraKernels<Pixel>::for_level(level));
    return levels;
  }();
  Canvas<Pixel> plain(size);
  predict(kLevels[0], plain.view());
  for (size_t i = 1; i < kLevels.size(); ++i) {
    Canvas<Pixel> fast(size);
    predict(kLevels[i], fast.view());
    if (fast.samples != plain.samples) return false;
  }
  return true;
}

template <class Pixel>
void expect_predictions_agree(View<const Pixel> samples, const IntraBlock& block) {
  const Size size = block.area.size();
  SCOPED_TRACE(::testing::Message() << size.width << 'x' << size.height << " luma " << block.luma << " line "
                                    << block.line << " sub-partition " << block.is_sub_partition() << " bits "
                                    << block.bit_depth);
  const auto agree = [&](auto predict) {
    return levels_agree<Pixel>(size, [&](const IntraKernels<Pixel>& kernels, View<Pixel> target) {
      IntraPredictor<Pixel> predictor(kernels, samples, block);
      predict(predictor, target);
    });
  };
  for (int mode = block.line == 0 ? kPlanarMode : kDcMode; mode < kIntraModeCount; ++mode) {
    ASSERT_TRUE(agree([&](auto& p, auto target) { p.predict(target, mode); })) << "mode " << mode;
  }
  if (block.line != 0 || block.is_sub_partition()) return;
  for (const int mode : {kHorizontalMode, kVerticalMode}) {
    ASSERT_TRUE(agree([&](auto& p, auto target) { p.predict_bdpcm(target, mode); })) << "BDPCM " << mode;
  }
  for (int i = 0; block.luma && i < 2 * mip_mode_count(size); ++i) {
    ASSERT_TRUE(agree([&](auto& p, auto target) { p.predict_mip(target, i / 2, i % 2 != 0); })) << "MIP " << i;
  }
}

template <class Pixel>
void expect_cclm_agrees(View<const Pixel> luma, View<const Pixel> chroma, const IntraBlock& block) {
  for (const LumaFilter filter : {LumaFilter::Copy, LumaFilter::OneRow, LumaFilter::TwoRows, LumaFilter::Cross}) {
    for (const int mode : {kCclmMode, kCclmLeftMode, kCclmTopMode}) {
      ASSERT_TRUE(
          levels_agree<Pixel>(block.area.size(),
                              [&](const IntraKernels<Pixel>& kernels, View<Pixel> target) {
                                CclmPredictor<Pixel>(kernels, {filter, 64}, luma, block).predict(target, chroma, mode);
                              }))
          << block.area.width << 'x' << block.area.height << " filter " << static_cast<int>(filter);
    }
  }
}

template <class Pixel>
void expect_levels_agree(int bit_depth) {
  Random random(1);
  for (const bool extremes : {false, true}) {
    RandomBlock<Pixel> picture(random, {256, 256}, 0, max_sample(bit_depth), extremes);
    const auto somewhere = [&] { return picture.view().offset(random.between(0, 15), random.between(0, 15)); };
    for (const IntraBlock& block : all_blocks(bit_depth)) {
      expect_predictions_agree<Pixel>(somewhere(), block);
      if (!block.luma) expect_cclm_agrees<Pixel>(somewhere(), somewhere(), block);
    }
  }
}

TEST(IntraPredictor, VectorKernelsEqualPlainOnes) {
  expect_levels_agree<uint8_t>(8);
  expect_levels_agree<uint16_t>(10);
}

class IntraPrediction : public ::testing::Test {
 protected:
  Random random{2};
  RandomBlock<uint8_t> picture{random, {128, 128}, 0, 255};
  IntraKernels<uint8_t> kernels = IntraKernels<uint8_t>::for_level(default_cpu_level());

  std::vector<uint8_t> predict(const IntraBlock& block, int mode) {
    std::vector<uint8_t> samples(block.area.area());
    IntraPredictor<uint8_t>(kernels, picture.view(), block).predict({samples.data(), block.area.width}, mode);
    return samples;
  }
};

TEST_F(IntraPrediction, EarlierModesLeaveNoTrace) {
  for (const IntraBlock& block : all_blocks(8)) {
    IntraPredictor<uint8_t> reused(kernels, picture.view(), block);
    std::vector<uint8_t> samples(block.area.area());
    for (int i = 0; i < 100; ++i) {
      const int mode = random.between(block.line == 0 ? kPlanarMode : kDcMode, kLastAngularMode);
      reused.predict({samples.data(), block.area.width}, mode);
      ASSERT_EQ(samples, predict(block, mode));
    }
  }
}

TEST_F(IntraPrediction, MissingNeighboursRepeatTheNearestSample) {
  const auto block = [](int above, int left) { return IntraBlock{{0, 0, 8, 8}, above, left, {}, 0, 8, true}; };
  const auto all = [](int value) { return std::vector<uint8_t>(64, value); };
  for (int mode = 0; mode < kIntraModeCount; ++mode) EXPECT_EQ(predict(block(0, 0), mode), all(128));
  EXPECT_EQ(predict(block(0, 16), kVerticalMode - 1)[7], picture.view().at(-1, 0));
  EXPECT_EQ(predict(block(16, 0), kHorizontalMode + 1)[56], picture.view().at(0, -1));
  EXPECT_EQ(predict(block(8, 8), kLastAngularMode)[63], picture.view().at(7, -1));
  EXPECT_EQ(predict(block(8, 12), 2)[63], picture.view().at(-1, 11));
}

TEST_F(IntraPrediction, CclmFindsAnExactLine) {
  RandomBlock<uint8_t> chroma(random, {8, 8}, 0, 0);
  for (int y = -1; y < 8; ++y) {
    for (int x = -1; x < 8; ++x) {
      picture.view().at(x, y) = y < 0 ? 64 : (x < 0 ? 128 : 8 * (x + 2 * y));
      chroma.view().at(x, y) = 200 - picture.view().at(x, y) / 2;
    }
  }
  std::array<uint8_t, 64> samples{};
  const IntraBlock block{{0, 0, 8, 8}, 8, 8, {}, 0, 8, false};
  CclmPredictor<uint8_t>(kernels, {LumaFilter::Copy, 64}, picture.view(), block)
      .predict({samples.data(), 8}, chroma.view(), kCclmMode);
  for (int i = 0; i < 64; ++i) EXPECT_EQ(samples[i], chroma.view().at(i % 8, i / 8));
}

TEST(ChromaMode, NoChoiceRepeatsTheLumaMode) {
  const BlockMaps maps;
  CodingUnit cu;
  cu.intra.luma_mode = kVerticalMode;
  cu.intra.chroma_choice = ChromaChoice::Vertical;
  EXPECT_EQ(derive_chroma_mode(maps, cu, ChromaFormat::Yuv420), 66);
  EXPECT_EQ(derive_chroma_mode(maps, cu, ChromaFormat::Yuv422), 60);
  cu.intra = {.chroma_choice = ChromaChoice::Planar, .mip = true};
  EXPECT_EQ(derive_chroma_mode(maps, cu, ChromaFormat::Yuv420), 66);
  EXPECT_EQ(derive_chroma_mode(maps, cu, ChromaFormat::Yuv444), kPlanarMode) << "AsLuma is the matrix here";
}

}  // namespace
}  // namespace quintet::testing
