#include "kernel_benchmark.h"

#include <array>
#include <string>

#include "base/error.h"
#include "support/random.h"

namespace quintet::benchmarks {
namespace {

// Faint noise around one value, in rows that are aligned like those of a frame. Holds the largest block and a border.
template <class T>
class Noise {
 public:
  Noise(uint64_t seed, int middle, int amplitude) {
    testing::Random random(seed);
    for (T& value : values_) value = static_cast<T>(middle + random.between(-amplitude, amplitude));
  }

  View<T> view() { return View<T>{values_.data(), kStride}.offset(64, 8); }

 private:
  static constexpr int kStride = 320;
  alignas(64) std::array<T, size_t{kStride} * 144> values_;
};

}  // namespace

template <class Pixel>
Trial<Pixel>::Trial(benchmark::State& timer, CpuLevel cpu_level, Size block_size)
    : state(timer), level(cpu_level), size(block_size) {
  constexpr int kGrey = 1 << (kBitDepth - 1);
  static std::array<Noise<Pixel>, 3> samples{{{1, kGrey, kGrey / 64}, {2, kGrey, kGrey / 64}, {3, kGrey, kGrey / 64}}};
  static std::array<Noise<int16_t>, 2> values{{{4, 0, 200}, {5, 0, 200}}};
  source = samples[0].view();
  reference = samples[1].view().offset(5, 0);
  target = samples[2].view();
  words = values[0].view();
  target_words = values[1].view();
}

template <class Pixel>
void add_cases(std::string_view name, Sizes sizes, void (*run)(Trial<Pixel>& trial)) {
  for (const Size size : sizes) {
    for (const CpuLevel level : supported_cpu_levels()) {
      const std::string full_name =
          text(name, "/", Trial<Pixel>::kBitDepth, "bit/", size.width, "x", size.height, "/", name_of(level));
      benchmark::RegisterBenchmark(full_name.c_str(), [=](benchmark::State& state) {
        Trial<Pixel> trial(state, level, size);
        run(trial);
      });
    }
  }
}

template void add_cases(std::string_view, Sizes, void (*)(Trial<uint8_t>&));
template void add_cases(std::string_view, Sizes, void (*)(Trial<uint16_t>&));

}  // namespace quintet::benchmarks
