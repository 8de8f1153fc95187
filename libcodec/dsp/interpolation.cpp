#include "dsp/interpolation.h"

namespace quintet {
namespace {

constexpr int kMaxSide = 128;

template <class T>
int filter_sum(const FilterTaps& filter, int taps, const T* first, ptrdiff_t step) {
  int sum = 0;
  for (int i = 0; i < taps; ++i) sum += filter.words[i] * first[i * step];
  return sum;
}

// Calls store(x, y, intermediate) for each sample.
template <int kTaps, class Pixel, class Store>
void interpolate(const Interpolation<Pixel>& job, Store store) {
  constexpr int kBefore = reach_before(kTaps);
  const int shift = job.bit_depth - 8;
  const auto across = [&](int x, int y) {
    const Pixel* centre = &job.source.at(x, y);
    return (job.horizontal != nullptr ? filter_sum(*job.horizontal, kTaps, centre - kBefore, 1) : *centre * 64) >>
           shift;
  };
  std::array<int, kMaxSide + kTaps> column;
  for (int x = 0; x < job.size.width; ++x) {
    if (job.vertical == nullptr) {
      for (int y = 0; y < job.size.height; ++y) store(x, y, across(x, y) - kIntermediateBias);
      continue;
    }
    for (int y = 0; y < job.size.height + kTaps - 1; ++y) column[y] = across(x, y - kBefore);
    for (int y = 0; y < job.size.height; ++y) {
      store(x, y, (filter_sum(*job.vertical, kTaps, &column[y], 1) >> 6) - kIntermediateBias);
    }
  }
}

template <int kTaps, class Pixel>
void to_samples(const Interpolation<Pixel>& job, View<Pixel> target) {
  interpolate<kTaps>(job,
                     [&](int x, int y, int value) { target.at(x, y) = to_sample<Pixel>(value, 0, job.bit_depth); });
}

template <int kTaps, class Pixel>
void to_intermediates(const Interpolation<Pixel>& job, View<Intermediate> target) {
  interpolate<kTaps>(job, [&](int x, int y, int value) { target.at(x, y) = static_cast<Intermediate>(value); });
}

template <int kTaps, class Pixel>
void to_average(const Interpolation<Pixel>& job, View<Pixel> target, View<const Intermediate> other) {
  interpolate<kTaps>(job, [&](int x, int y, int value) {
    target.at(x, y) = to_sample<Pixel>(value + other.at(x, y), 1, job.bit_depth);
  });
}

// PROF (clause 8.5.6.4). Around the subblock, the gradients take the nearest whole samples.
template <class Pixel>
void refine_subblock(View<Intermediate> block, View<const Pixel> nearest, const ProfPattern& pattern, int bit_depth) {
  constexpr Rect kInside{0, 0, kAffineSubblockSize, kAffineSubblockSize};
  constexpr int kLimit = 1 << 13;
  const auto coarse = [&](int x, int y) {
    return (kInside.contains({x, y}) ? block.at(x, y) : to_intermediate(nearest.at(x, y), bit_depth)) >> 6;
  };
  std::array<int, kInside.area()> changes{};
  for (int i = 0; i < kInside.area(); ++i) {
    const int x = i % kInside.width;
    const int y = i / kInside.width;
    changes[i] =
        (coarse(x + 1, y) - coarse(x - 1, y)) * pattern.x[i] + (coarse(x, y + 1) - coarse(x, y - 1)) * pattern.y[i];
  }
  for (int i = 0; i < kInside.area(); ++i) {
    Intermediate& value = block.at(i % kInside.width, i / kInside.width);
    value = static_cast<Intermediate>(value + clip3(-kLimit, kLimit - 1, changes[i]));
  }
}

template <int kTaps, class Pixel>
void subblocks(const SubblockInterpolation<Pixel>& job, View<Intermediate> target) {
  constexpr int kSide = kAffineSubblockSize;
  constexpr int kBits = kTaps == kAffineTaps ? 4 : 5;
  constexpr int kPhaseMask = (1 << kBits) - 1;
  const FilterTaps* filters = kTaps == kAffineTaps ? kAffineFilters[0].data() : kChromaFilters[0].data();
  for (int y = 0; y < job.size.height; y += kSide) {
    for (int x = 0; x < job.size.width; x += kSide) {
      const Point mv = job.vectors.at(x / kSide, y / kSide);
      const View<const Pixel> source =
          job.source.offset(job.origin.x + x + (mv.x >> kBits), job.origin.y + y + (mv.y >> kBits));
      const Point phase{mv.x & kPhaseMask, mv.y & kPhaseMask};
      to_intermediates<kTaps, Pixel>({source, {kSide, kSide}, &filters[phase.x], &filters[phase.y], job.bit_depth},
                                     target.offset(x, y));
      if (job.prof == nullptr) continue;
      refine_subblock(target.offset(x, y), source.offset(phase.x >> 3, phase.y >> 3), *job.prof, job.bit_depth);
    }
  }
}

template <class Pixel>
void resample(View<const Pixel> source, std::span<const ResampledPosition> columns,
              std::span<const ResampledPosition> rows, int taps, int bit_depth, View<int16_t> scratch,
              View<Intermediate> target) {
  const int width = static_cast<int>(columns.size());
  for (int y = 0; y < rows.back().first_tap + taps; ++y) {
    for (int x = 0; x < width; ++x) {
      const int sum = filter_sum(*columns[x].filter, taps, &source.at(columns[x].first_tap, y), 1);
      scratch.at(x, y) = static_cast<int16_t>(sum >> (bit_depth - 8));
    }
  }
  for (int y = 0; y < static_cast<int>(rows.size()); ++y) {
    for (int x = 0; x < width; ++x) {
      const int sum = filter_sum(*rows[y].filter, taps, &scratch.at(x, rows[y].first_tap), scratch.stride);
      target.at(x, y) = static_cast<Intermediate>((sum >> 6) - kIntermediateBias);
    }
  }
}

template <int kTaps, int kSubblockTaps, class Pixel>
typename InterpolationKernels<Pixel>::OfFilter plain_kernels() {
  return {to_samples<kTaps, Pixel>, to_intermediates<kTaps, Pixel>, to_average<kTaps, Pixel>,
          subblocks<kSubblockTaps, Pixel>};
}

}  // namespace

template <class Pixel>
InterpolationKernels<Pixel> InterpolationKernels<Pixel>::for_level(CpuLevel level) {
  InterpolationKernels kernels{plain_kernels<kLumaTaps, kAffineTaps, Pixel>(),
                               plain_kernels<kChromaTaps, kChromaTaps, Pixel>(), quintet::resample<Pixel>};
  install_vector_kernels(kernels, level);
  install_vector_subblock_kernels(kernels, level);
  return kernels;
}

template struct InterpolationKernels<uint8_t>;
template struct InterpolationKernels<uint16_t>;

}  // namespace quintet
