#include "coding/residual/residual.h"
#include "dsp/residual.h"
#include "kernel_benchmark.h"

namespace quintet::benchmarks {
namespace {

struct Scene {
  explicit Scene(const benchmark::State& state) {
    block.size = size_of(state);
    block.qp = 22;
    testing::Random random(1);
    for (int16_t& value : input) value = static_cast<int16_t>(random.between(-9, 9));
  }

  TransformKernels kernels = TransformKernels::for_level(default_cpu_level());
  TransformBlock block;
  ResidualBuffer input;
  ResidualBuffer output;
};

void forward(benchmark::State& state, TransformType type) {
  Scene scene(state);
  if (scene.block.size == scene.block.coded_size()) scene.block.horizontal = scene.block.vertical = type;
  for ([[maybe_unused]] auto round : state)
    forward_transform(scene.kernels, scene.block, scene.input.data(), scene.output.data());
}

void forward_secondary(benchmark::State& state) {
  Scene scene(state);
  scene.block.lfnst = Lfnst::for_mode(1, kVerticalMode);
  for ([[maybe_unused]] auto round : state)
    forward_lfnst(scene.kernels, scene.block, scene.input.data(), scene.output.data());
}

// With scaling, for levels in a box of at most that side.
void inverse(benchmark::State& state, int side, int lfnst_idx) {
  Scene scene(state);
  scene.block.lfnst = Lfnst::for_mode(lfnst_idx, kVerticalMode);
  const Size box{std::min(side, scene.block.size.width), std::min(side, scene.block.size.height)};
  for ([[maybe_unused]] auto round : state)
    reconstruct_residual(scene.kernels, scene.block, scene.input.data(), box, scene.output.data());
}

template <class Pixel>
void subtract(benchmark::State& state) {
  Scene scene(state);
  auto source = noise<Pixel>(1);
  auto prediction = noise<Pixel>(2);
  const auto kernel = ResidualKernels<Pixel>::for_level(default_cpu_level()).subtract;
  for ([[maybe_unused]] auto round : state)
    kernel(scene.output.data(), source.view(), prediction.view(), scene.block.size);
}

template <class Pixel>
void add(benchmark::State& state) {
  Scene scene(state);
  auto target = noise<Pixel>(1);
  auto prediction = noise<Pixel>(2);
  const auto kernel = ResidualKernels<Pixel>::for_level(default_cpu_level()).add;
  for ([[maybe_unused]] auto round : state)
    kernel(target.view(), prediction.view(), scene.input.data(), scene.block.size, kBitDepth<Pixel>);
}

// Chroma of small inter blocks, and sub-partitions.
void with_thin_sizes(benchmark::internal::Benchmark* family) {
  block_sizes(family);
  family->Args({2, 8})->Args({8, 2})->Args({16, 1});
}

BENCHMARK_CAPTURE(forward, dct2, TransformType::Dct2)->Apply(with_thin_sizes);
BENCHMARK_CAPTURE(forward, dst7, TransformType::Dst7)->Apply(block_sizes);
BENCHMARK(forward_secondary)->Apply(block_sizes);
BENCHMARK_CAPTURE(inverse, dense, kMaxCodedSide, 0)->Apply(with_thin_sizes);
BENCHMARK_CAPTURE(inverse, sparse, 4, 0)->Apply(block_sizes);
BENCHMARK_CAPTURE(inverse, secondary, 4, 1)->Apply(block_sizes);
QUINTET_BENCHMARK_BOTH_DEPTHS(subtract);
QUINTET_BENCHMARK_BOTH_DEPTHS(add);

}  // namespace
}  // namespace quintet::benchmarks
