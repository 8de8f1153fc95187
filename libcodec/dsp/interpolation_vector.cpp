#include "dsp/interpolation.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/interpolation_vector.cpp"
#include <hwy/foreach_target.h>

#include "dsp/filter_passes.h"

#if QUINTET_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace quintet::HWY_NAMESPACE {
namespace {

// The three destinations of an interpolation. store() takes the row pair at a position, with the bias if kBiased.

template <class Pixel, class D>
struct ToSamples {
  static constexpr bool kBiased = false;  // Overshoots saturate, and are clipped anyway.
  SampleMaker<Pixel, D> maker;
  View<Pixel> target;

  HWY_INLINE ToSamples(int bit_depth, View<Pixel> samples) : maker(bit_depth), target(samples) {}
  HWY_INLINE void store(hn::Vec<D> values, int x, int y, int width) const {
    store_pair(maker.of_unbiased(values), target.offset(x, y), width);
  }
};

template <class Pixel, class D>
struct ToIntermediates {
  static constexpr bool kBiased = true;
  View<Intermediate> target;

  HWY_INLINE ToIntermediates(int /*bit_depth*/, View<Intermediate> intermediates) : target(intermediates) {}
  HWY_INLINE void store(hn::Vec<D> values, int x, int y, int width) const {
    store_pair(values, target.offset(x, y), width);
  }
};

template <class Pixel, class D>
struct ToAverage {
  static constexpr bool kBiased = true;
  SampleMaker<Pixel, D> maker;
  View<Pixel> target;
  View<const Intermediate> other;

  HWY_INLINE ToAverage(int bit_depth, View<Pixel> samples, View<const Intermediate> other_list)
      : maker(bit_depth), target(samples), other(other_list) {}
  HWY_INLINE void store(hn::Vec<D> values, int x, int y, int width) const {
    store_pair(maker.average(values, load_pair(D(), other.offset(x, y))), target.offset(x, y), width);
  }
};

template <class Sink, class V>
HWY_INLINE V biased_for(V values) {
  if constexpr (Sink::kBiased) {
    return values - hn::Set(hn::DFromV<V>(), kIntermediateBias);
  } else {
    return values;
  }
}

// The taps for values of type T.
template <class T, int kTaps, class D>
HWY_INLINE TapPairs<kTaps, D> spread_taps(D d, const FilterTaps& filter) {
  TapPairs<kTaps, D> pairs;
  unrolled<kTaps / 2>([&](auto k) HWY_ATTR {
    std::conditional_t<sizeof(T) == 1, int16_t, int32_t> pair;
    if constexpr (sizeof(T) == 1) {
      std::memcpy(&pair, &filter.bytes[2 * k], sizeof(pair));
    } else {
      std::memcpy(&pair, &filter.words[2 * k], sizeof(pair));
    }
    pairs[k] = hn::BitCast(d, hn::Set(hn::Repartition<decltype(pair), D>(), pair));
  });
  return pairs;
}

// The horizontal pass for a row pair. The pointers are at the first tap.
template <class Pixel, class D, class Taps>
HWY_INLINE hn::Vec<D> filter_across(D d, const Taps& taps, int shift, const Pixel* first_row, const Pixel* second_row) {
  const hn::Repartition<Pixel, D> samples;
  const auto load = [&](int offset) HWY_ATTR { return load_halves(samples, first_row + offset, second_row + offset); };
  if constexpr (kPairWidth<D> == 4) {
    return filter_narrow_pair<Pixel>(taps, shift, [&](int row, int offset) HWY_ATTR {
      return hn::LoadU(samples, (row == 0 ? first_row : second_row) + offset);
    });
  } else if constexpr (sizeof(Pixel) == 1) {
    auto bytes = hn::BitCast(d, load(0));
    if constexpr (kPairWidth<D> == 16) {
      // Each block gives eight results, so the second of a row must start eight samples after the first.
      alignas(64) static constexpr std::array<uint64_t, 8> kOverlap{0, 1, 1, 2, 4, 5, 5, 6};
      const hn::Repartition<uint64_t, D> eights;
      bytes = hn::BitCast(
          d, hn::TableLookupLanes(hn::BitCast(eights, bytes), hn::SetTableIndices(eights, kOverlap.data())));
    }
    return sum_of_products<Pixel>(taps, [&](auto pair) HWY_ATTR { return neighbour_pairs<Pixel, 2 * pair>(bytes); });
  } else {
    return pack_to_int16(filter_four_words(taps, shift, load),
                         filter_four_words(taps, shift, [&](int offset) HWY_ATTR { return load(offset + 4); }));
  }
}

// Stores rows(first_row, second_row) for each row pair of the block.
template <class D, class Pixel, class Sink, class Rows>
HWY_INLINE void pass_through(View<const Pixel> source, Size size, const Sink& sink, Rows rows) {
  for (int y = 0; y < size.height; y += 2) {
    for (int x = 0; x < size.width; x += kPairWidth<D>) {
      sink.store(biased_for<Sink>(rows(&source.at(x, y), &source.at(x, y + 1))), x, y, size.width);
    }
  }
}

// Filters the values of type T that rows(first_row, second_row) gives, down each strip of the block.
template <class T, int kTaps, class D, class Pixel, class Rows, class Store>
HWY_INLINE void filter_down(D d, View<const Pixel> source, Size size, const FilterTaps& filter, int shift, Rows rows,
                            Store store) {
  const auto taps = spread_taps<T, kTaps>(d, filter);
  for (int x = 0; x < size.width; x += kPairWidth<D>) {
    const Pixel* last_row = &source.at(x, -reach_before(kTaps));
    auto previous = rows(last_row, last_row);
    VerticalWindow<T, kTaps, D> window;
    const auto advance = [&]() HWY_ATTR {
      const auto next = rows(last_row + source.stride, last_row + 2 * source.stride);
      window.push(hn::ConcatLowerUpper(d, next, previous), next);
      previous = next;
      last_row += 2 * source.stride;
    };
    unrolled<kTaps / 2 - 1>([&](auto) HWY_ATTR { advance(); });
    for (int y = 0; y < size.height; y += 2) {
      advance();
      store(window.filter(taps, shift), x, y);
    }
  }
}

template <int kTaps, template <class, class> class SinkOf, class D, class Pixel, class... Views>
HWY_NOINLINE HWY_FLATTEN void interpolate_in_pairs(const Interpolation<Pixel>& job, Views... views) {
  using Sink = SinkOf<Pixel, D>;
  const D d;
  const Sink sink(job.bit_depth, views...);
  const View<const Pixel> source = job.source;
  const Size size = job.size;
  const int shift = sizeof(Pixel) == 1 ? 0 : job.bit_depth - 8;
  if (job.horizontal == nullptr) {
    const auto whole = [&](const Pixel* first, const Pixel* second) HWY_ATTR { return load_pair(d, first, second); };
    if (job.vertical == nullptr) {
      return pass_through<D>(source, size, sink, [&](const Pixel* first, const Pixel* second) HWY_ATTR {
        return hn::ShiftLeftSame(whole(first, second), 6 - shift);
      });
    }
    return filter_down<Pixel, kTaps>(d, source, size, *job.vertical, shift, whole,
                                     [&](auto values, int x, int y)
                                         HWY_ATTR { sink.store(biased_for<Sink>(values), x, y, size.width); });
  }
  const auto taps = spread_taps<Pixel, kTaps>(d, *job.horizontal);
  const View<const Pixel> first_taps = source.offset(-reach_before(kTaps), 0);
  const auto across = [&](const Pixel* first, const Pixel* second)
                          HWY_ATTR { return filter_across(d, taps, shift, first, second); };
  if (job.vertical == nullptr) return pass_through<D>(first_taps, size, sink, across);
  // The bias passes through the second filter unchanged, and keeps its result within 16 bits.
  filter_down<int16_t, kTaps>(
      d, first_taps, size, *job.vertical, 6,
      [&](const Pixel* first, const Pixel* second) HWY_ATTR { return biased_for<Sink>(across(first, second)); },
      [&](auto values, int x, int y) HWY_ATTR { sink.store(values, x, y, size.width); });
}

template <int kTaps, template <class, class> class SinkOf, class Pixel, class... Views>
void interpolate(const Interpolation<Pixel>& job, Views... views) {
  with_row_pairs(job.size.width,
                 [&](auto d) HWY_ATTR { interpolate_in_pairs<kTaps, SinkOf, decltype(d)>(job, views...); });
}

template <int kTaps, class Pixel>
void to_samples(const Interpolation<Pixel>& job, View<Pixel> target) {
  if (job.horizontal == nullptr && job.vertical == nullptr) return copy_block(target, job.source, job.size);
  interpolate<kTaps, ToSamples>(job, target);
}

template <int kTaps, class Pixel>
void install_filter(typename InterpolationKernels<Pixel>::OfFilter& kernels) {
  kernels.to_samples = to_samples<kTaps, Pixel>;
  kernels.to_intermediates = interpolate<kTaps, ToIntermediates, Pixel, View<Intermediate>>;
  kernels.to_average = interpolate<kTaps, ToAverage, Pixel, View<Pixel>, View<const Intermediate>>;
}

template <class Pixel>
void install(InterpolationKernels<Pixel>& kernels) {
  install_filter<kLumaTaps, Pixel>(kernels.luma);
  install_filter<kChromaTaps, Pixel>(kernels.chroma);
}

}  // namespace
}  // namespace quintet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace quintet {

template <class Pixel>
void install_vector_kernels(InterpolationKernels<Pixel>& kernels, CpuLevel level) {
  QUINTET_INSTALL_FOR_LEVEL(level, install<Pixel>, kernels);
}

template void install_vector_kernels(InterpolationKernels<uint8_t>&, CpuLevel);
template void install_vector_kernels(InterpolationKernels<uint16_t>&, CpuLevel);

}  // namespace quintet
#endif
