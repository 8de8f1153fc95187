// Through the predictors, since the encoder pays for their work as well.
#include "coding/intra/cclm.h"
#include "coding/intra/intra_predictor.h"
#include "kernel_benchmark.h"

namespace quintet::benchmarks {
namespace {

template <class Pixel>
struct Scene {
  explicit Scene(const benchmark::State& state)
      : block{{0, 0, size_of(state).width, size_of(state).height}, 128, 128, {}, 0, kBitDepth<Pixel>} {}

  View<Pixel> target() { return {prediction.data(), block.area.width}; }

  IntraBlock block;
  IntraKernels<Pixel> kernels = IntraKernels<Pixel>::for_level(default_cpu_level());
  testing::RandomBlock<Pixel> picture = noise<Pixel>(1);
  alignas(64) std::array<Pixel, 64 * 64> prediction{};
};

template <class Pixel>
void intra_gather(benchmark::State& state) {
  Scene<Pixel> scene(state);
  for ([[maybe_unused]] auto round : state) {
    const IntraPredictor<Pixel> predictor(scene.kernels, scene.picture.view(), scene.block);
    benchmark::DoNotOptimize(&predictor);
  }
}

// The mean time of one of the modes first..last.
template <class Pixel>
void predict_modes(benchmark::State& state, int first, int last) {
  Scene<Pixel> scene(state);
  IntraPredictor<Pixel> predictor(scene.kernels, scene.picture.view(), scene.block);
  while (state.KeepRunningBatch(last - first + 1)) {
    for (int mode = first; mode <= last; ++mode) predictor.predict(scene.target(), mode);
  }
}

template <class Pixel>
void intra_planar(benchmark::State& state) {
  predict_modes<Pixel>(state, kPlanarMode, kPlanarMode);
}

template <class Pixel>
void intra_dc(benchmark::State& state) {
  predict_modes<Pixel>(state, kDcMode, kDcMode);
}

template <class Pixel>
void intra_from_left(benchmark::State& state) {
  predict_modes<Pixel>(state, 2, kDiagonalMode - 1);
}

template <class Pixel>
void intra_from_above(benchmark::State& state) {
  predict_modes<Pixel>(state, kDiagonalMode, kLastAngularMode);
}

template <class Pixel>
void intra_mip(benchmark::State& state) {
  Scene<Pixel> scene(state);
  IntraPredictor<Pixel> predictor(scene.kernels, scene.picture.view(), scene.block);
  for ([[maybe_unused]] auto round : state) predictor.predict_mip(scene.target(), 1, true);
}

// Both components, as a decoder predicts them.
template <class Pixel>
void intra_cclm(benchmark::State& state) {
  Scene<Pixel> scene(state);
  const View<const Pixel> samples = scene.picture.view();
  for ([[maybe_unused]] auto round : state) {
    const CclmPredictor<Pixel> predictor(scene.kernels, {LumaFilter::TwoRows, 64}, samples, scene.block);
    for (const int component : {kCb, kCr}) predictor.predict(scene.target(), samples.offset(component, 0), kCclmMode);
  }
}

QUINTET_BENCHMARK_BOTH_DEPTHS(intra_gather);
QUINTET_BENCHMARK_BOTH_DEPTHS(intra_planar);
QUINTET_BENCHMARK_BOTH_DEPTHS(intra_dc);
QUINTET_BENCHMARK_BOTH_DEPTHS(intra_from_left);
QUINTET_BENCHMARK_BOTH_DEPTHS(intra_from_above);
QUINTET_BENCHMARK_BOTH_DEPTHS(intra_mip);
QUINTET_BENCHMARK_BOTH_DEPTHS(intra_cclm);

}  // namespace
}  // namespace quintet::benchmarks
