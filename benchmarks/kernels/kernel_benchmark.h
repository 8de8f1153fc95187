// What the kernel benchmarks share. They run at the CPU level that QUINTET_CPU names, or else the highest.
#pragma once

#include <benchmark/benchmark.h>

#include "base/geometry.h"
#include "dsp/cpu_level.h"
#include "support/random.h"

namespace quintet::benchmarks {

// Gives a benchmark the arguments width and height: all squares, and some oblongs.
inline void block_sizes(benchmark::internal::Benchmark* family) {
  for (int side = 4; side <= 64; side *= 2) family->Args({side, side});
  family->Args({16, 4})->Args({4, 16})->Args({32, 8})->Args({8, 32});
}

inline Size size_of(const benchmark::State& state) {
  return {static_cast<int>(state.range(0)), static_cast<int>(state.range(1))};
}

template <class Pixel>
inline constexpr int kBitDepth = sizeof(Pixel) == 1 ? 8 : 10;

// Enough for the largest block and its neighbours.
template <class Pixel>
testing::RandomBlock<Pixel> noise(uint64_t seed) {
  testing::Random random(seed);
  return {random, {128, 128}, 0, max_sample(kBitDepth<Pixel>)};
}

}  // namespace quintet::benchmarks

#define QUINTET_BENCHMARK_BOTH_DEPTHS(function)                          \
  BENCHMARK(function<uint8_t>)->Apply(quintet::benchmarks::block_sizes); \
  BENCHMARK(function<uint16_t>)->Apply(quintet::benchmarks::block_sizes)
