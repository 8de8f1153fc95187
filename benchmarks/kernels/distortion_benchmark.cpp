#include "dsp/distortion.h"
#include "kernel_benchmark.h"

namespace quintet::benchmarks {
namespace {

template <class Pixel, class Kernel>
void measure(benchmark::State& state, Kernel DistortionKernels<Pixel>::*member) {
  const Kernel kernel = DistortionKernels<Pixel>::for_level(default_cpu_level()).*member;
  auto a = noise<Pixel>(1);
  auto b = noise<Pixel>(2);
  const Size size = size_of(state);
  for ([[maybe_unused]] auto round : state) benchmark::DoNotOptimize(kernel(a.view(), b.view(), size));
}

template <class Pixel>
void sad(benchmark::State& state) {
  measure(state, &DistortionKernels<Pixel>::sad);
}

template <class Pixel>
void sse(benchmark::State& state) {
  measure(state, &DistortionKernels<Pixel>::sse);
}

template <class Pixel>
void satd(benchmark::State& state) {
  measure(state, &DistortionKernels<Pixel>::satd);
}

QUINTET_BENCHMARK_BOTH_DEPTHS(sad);
QUINTET_BENCHMARK_BOTH_DEPTHS(sse);
QUINTET_BENCHMARK_BOTH_DEPTHS(satd);

}  // namespace
}  // namespace quintet::benchmarks
