// What the kernel benchmarks share. Each case is named family/kernel/depth/size, and runs at every CPU level.
#pragma once

#include <benchmark/benchmark.h>

#include <initializer_list>
#include <string_view>

#include "base/plane.h"
#include "dsp/cpu_level.h"

namespace quintet::benchmarks {

using Sizes = std::initializer_list<Size>;
inline constexpr Sizes kBlockSizes{{4, 4}, {8, 8}, {16, 16}, {32, 32}, {64, 64}, {16, 4}, {4, 16}, {32, 8}, {8, 32}};
inline constexpr Sizes kCtbSizes{{32, 32}, {64, 64}, {128, 128}};

// One run of a case, with the blocks that most kernels need.
template <class Pixel>
struct Trial {
  static constexpr int kBitDepth = sizeof(Pixel) == 1 ? 8 : 10;

  Trial(benchmark::State& timer, CpuLevel cpu_level, Size block_size);

  template <class Work, class... Arguments>
  void time(Work work, Arguments&&... arguments) {
    for ([[maybe_unused]] auto round : state) work(arguments...);
  }

  benchmark::State& state;
  CpuLevel level;
  Size size;
  View<const Pixel> source;
  View<const Pixel> reference;  // Not aligned, as if a motion vector led to it.
  View<Pixel> target;
  View<const int16_t> words;  // Intermediates or a residual.
  View<int16_t> target_words;
};

template <class Pixel>
void add_cases(std::string_view name, Sizes sizes, void (*run)(Trial<Pixel>& trial));

// Adds body(kernels, trial) for both sample types.
template <template <class> class Kernels, class Body>
void add(std::string_view name, Sizes sizes, Body /*body*/) {
  const auto run = []<class Pixel>(Trial<Pixel>& trial) { Body()(Kernels<Pixel>::for_level(trial.level), trial); };
  add_cases<uint8_t>(name, sizes, run);
  add_cases<uint16_t>(name, sizes, run);
}

// The same for kernels that see no samples.
template <class Kernels, class Body>
void add(std::string_view name, Sizes sizes, Body /*body*/) {
  add_cases<uint8_t>(name, sizes, [](Trial<uint8_t>& trial) { Body()(Kernels::for_level(trial.level), trial); });
}

void add_analysis_cases();
void add_filter_cases();
void add_inter_cases();
void add_intra_cases();
void add_residual_cases();

}  // namespace quintet::benchmarks
