// From samples to levels and back. Transforms and levels go through their callers, which prepare their many tables.
#include "coding/residual/residual.h"

#include "dsp/residual.h"
#include "encoder/quantisation/quantiser.h"
#include "kernel_benchmark.h"

namespace quintet::benchmarks {
namespace {

constexpr Sizes kSquares{{4, 4}, {8, 8}, {16, 16}, {32, 32}};
// With the chroma of small inter blocks, and sub-partitions.
constexpr Sizes kTransformSizes{{4, 4},  {8, 8},  {16, 16}, {32, 32}, {64, 64}, {16, 4},
                                {4, 16}, {32, 8}, {8, 32},  {2, 8},   {8, 2},   {16, 1}};

struct Scene {
  template <class Pixel>
  explicit Scene(const Trial<Pixel>& t, int lfnst_idx = 0) {
    block.size = t.size;
    block.qp = 22;
    block.lfnst = Lfnst::for_mode(lfnst_idx, kVerticalMode);
    copy_block(View<int16_t>{input.data(), t.size.width}, t.words, t.size);
  }

  TransformBlock block;
  ResidualBuffer input;
  ResidualBuffer output;
};

template <TransformType kType>
constexpr auto kForward = [](const TransformKernels& k, Trial<uint8_t>& t) {
  Scene scene(t);
  scene.block.horizontal = scene.block.vertical = kType;
  t.time(forward_transform, k, scene.block, scene.input.data(), scene.output.data());
};

// With scaling, for levels in a box of at most that side.
template <int kSide, int kLfnstIdx = 0>
constexpr auto kInverse = [](const TransformKernels& k, Trial<uint8_t>& t) {
  Scene scene(t, kLfnstIdx);
  const Size box{std::min(kSide, t.size.width), std::min(kSide, t.size.height)};
  t.time([&] { reconstruct_residual(k, scene.block, scene.input.data(), box, scene.output.data()); });
};

enum class Choice : uint8_t { Estimate, DeadZone, RateDistortion, Trellis };

template <Choice kChoice>
void choose_levels(Trial<uint8_t>& t) {
  Scene scene(t);
  scene.block.dependent_quantisation = kChoice == Choice::Trellis;
  // Coefficients fall with their frequency, until they get no levels.
  for (int i = 0; i < t.size.area(); ++i) {
    const int frequency = (i % t.size.width + i / t.size.width) * 16 / t.size.width;
    scene.input[i] = static_cast<int16_t>(scene.input[i] * 128 / t.size.width / (1 + frequency));
  }
  RateTable rates;
  rates.refresh(initial_contexts(2, scene.block.qp));
  Quantiser quantiser(rates, t.level);
  const QuantiserSettings settings{
      6, kChoice == Choice::DeadZone ? QuantisationMethod::DeadZone : QuantisationMethod::RateDistortion};
  if (kChoice == Choice::Estimate) {
    t.time([&] { quantiser.estimate(scene.block, scene.input.data(), settings.lambda); });
  } else {
    t.time([&] { quantiser.quantise(scene.block, scene.input.data(), settings, scene.output.data()); });
  }
}

}  // namespace

void add_residual_cases() {
  add<ResidualKernels>("residual/subtract", kBlockSizes, [](const auto& k, auto& t) {
    t.time(k.subtract, Scene(t).output.data(), t.source, t.reference, t.size);
  });
  add<ResidualKernels>("residual/add", kBlockSizes, [](const auto& k, auto& t) {
    t.time(k.add, t.target, t.source, Scene(t).input.data(), t.size, t.kBitDepth);
  });

  add<TransformKernels>("transform/forward_dct2", kTransformSizes, kForward<TransformType::Dct2>);
  add<TransformKernels>("transform/forward_dst7", kSquares, kForward<TransformType::Dst7>);
  add<TransformKernels>("transform/forward_secondary", {{4, 4}, {16, 16}}, [](const auto& k, auto& t) {
    Scene scene(t, 1);
    t.time(forward_lfnst, k, scene.block, scene.input.data(), scene.output.data());
  });
  add<TransformKernels>("transform/inverse_dense", kTransformSizes, kInverse<kMaxCodedSide>);
  add<TransformKernels>("transform/inverse_sparse", kBlockSizes, kInverse<4>);
  add<TransformKernels>("transform/inverse_secondary", {{4, 4}, {16, 16}}, kInverse<4, 1>);

  add_cases("levels/estimate", kSquares, choose_levels<Choice::Estimate>);
  add_cases("levels/dead_zone", kSquares, choose_levels<Choice::DeadZone>);
  add_cases("levels/rate_distortion", kSquares, choose_levels<Choice::RateDistortion>);
  add_cases("trellis/quantise", kSquares, choose_levels<Choice::Trellis>);
}

}  // namespace quintet::benchmarks
