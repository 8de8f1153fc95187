#include "dsp/interpolation.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/interpolation_vector.cpp"
#include <hwy/foreach_target.h>

#include "dsp/filter_passes.h"

#if QUINTET_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace quintet::HWY_NAMESPACE {
namespace {

constexpr int kMaxHeight = 128;

// What a vector holds: one row of a strip, or a row pair.
template <class Tag, int kRowCount>
struct Strip {
  using D = Tag;
  static constexpr int kRows = kRowCount;
  static constexpr int kWidth = static_cast<int>(hn::MaxLanes(D())) / kRows;

  template <class T>
  static HWY_INLINE hn::Vec<D> load(View<T> rows) {
    if constexpr (kRows == 1) {
      return load_widened(D(), rows.data);
    } else {
      return load_pair(D(), rows);
    }
  }

  template <class V, class T>
  static HWY_INLINE void store(V values, View<T> rows, int width) {
    if constexpr (kRows == 1) {
      hn::StoreU(values, hn::DFromV<V>(), rows.data);
    } else {
      store_pair(values, rows, width);
    }
  }

  // The rows that start one above those of `next`.
  static HWY_INLINE hn::Vec<D> one_row_up(hn::Vec<D> previous, hn::Vec<D> next) {
    return kRows == 1 ? previous : hn::ConcatLowerUpper(D(), next, previous);
  }

  // From the first half of a vector to the second, in a block.
  static ptrdiff_t half_distance(ptrdiff_t stride) { return kRows == 1 ? kWidth / 2 : stride; }
};

// The three destinations of an interpolation. store() takes the vector at a position, with the bias if kBiased.

template <class Pixel, class S>
struct ToSamples {
  static constexpr bool kBiased = false;  // Overshoots saturate, and are clipped anyway.
  SampleMaker<Pixel, typename S::D> maker;
  View<Pixel> target;

  HWY_INLINE ToSamples(int bit_depth, View<Pixel> samples) : maker(bit_depth), target(samples) {}
  HWY_INLINE void store(hn::Vec<typename S::D> values, int x, int y, int width) const {
    S::store(maker.of_unbiased(values), target.offset(x, y), width);
  }
};

template <class Pixel, class S>
struct ToIntermediates {
  static constexpr bool kBiased = true;
  View<Intermediate> target;

  HWY_INLINE ToIntermediates(int /*bit_depth*/, View<Intermediate> intermediates) : target(intermediates) {}
  HWY_INLINE void store(hn::Vec<typename S::D> values, int x, int y, int width) const {
    S::store(values, target.offset(x, y), width);
  }
};

template <class Pixel, class S>
struct ToAverage {
  static constexpr bool kBiased = true;
  SampleMaker<Pixel, typename S::D> maker;
  View<Pixel> target;
  View<const Intermediate> other;

  HWY_INLINE ToAverage(int bit_depth, View<Pixel> samples, View<const Intermediate> other_list)
      : maker(bit_depth), target(samples), other(other_list) {}
  HWY_INLINE void store(hn::Vec<typename S::D> values, int x, int y, int width) const {
    S::store(maker.average(values, S::load(other.offset(x, y))), target.offset(x, y), width);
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
  unrolled<kTaps / 2>([&](auto k) QUINTET_INLINED {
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

// The horizontal pass. The pointers are at the first tap of each half of the vector.
template <class Pixel, class D, class Taps>
HWY_INLINE hn::Vec<D> filter_across(D d, const Taps& taps, int shift, const Pixel* first_row, const Pixel* second_row) {
  const hn::Repartition<Pixel, D> samples;
  const auto load = [&](int offset)
                        QUINTET_INLINED { return load_halves(samples, first_row + offset, second_row + offset); };
  if constexpr (kPairWidth<D> == 4) {
    return filter_narrow_pair<Pixel>(taps, shift, [&](int row, int offset) QUINTET_INLINED {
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
    return sum_of_products<Pixel>(taps,
                                  [&](auto pair) QUINTET_INLINED { return neighbour_pairs<Pixel, 2 * pair>(bytes); });
  } else {
    return pack_to_int16(filter_four_words(taps, shift, load),
                         filter_four_words(taps, shift, [&](int offset) QUINTET_INLINED { return load(offset + 4); }));
  }
}

// Stores rows(place) for each vector of the block.
template <class S, class Pixel, class Sink, class Rows>
HWY_INLINE void pass_through(View<const Pixel> source, Size size, const Sink& sink, Rows rows) {
  for (int x = 0; x < size.width; x += S::kWidth) {
    for (int y = 0; y < size.height; y += S::kRows) {
      sink.store(biased_for<Sink>(rows(source.offset(x, y))), x, y, size.width);
    }
  }
}

// Filters the values of type T that rows(place) gives, down each strip of the block. They wait in memory, since a
// window of them and the taps of both passes would not fit in sixteen registers.
template <class T, int kTaps, class S, class Pixel, class Rows, class Store>
HWY_INLINE void filter_down(View<const Pixel> source, Size size, const FilterTaps& filter, int shift, Rows rows,
                            Store store) {
  using D = typename S::D;
  constexpr int kLead = (kTaps - 2) / S::kRows;
  const auto taps = spread_taps<T, kTaps>(D(), filter);
  std::array<Stacked<T, D>, kMaxHeight / S::kRows + kLead> stacked;
  for (int x = 0; x < size.width; x += S::kWidth) {
    const View<const Pixel> top = source.offset(x, -reach_before(kTaps));
    auto previous = rows(View<const Pixel>{top.data, 0});
    View<const Pixel> place = top.offset(0, 1);
    const auto advance = [&]() QUINTET_INLINED {
      const auto next = rows(place);
      place = place.offset(0, S::kRows);
      const auto above = S::one_row_up(previous, next);
      previous = next;
      return Stacked<T, D>::of(above, next);
    };
    HWY_UNROLL(3)
    for (int i = 0; i < kLead; ++i) stacked[i] = advance();
    Stacked<T, D>* window = stacked.data();
    for (int y = 0; y < size.height; y += S::kRows, ++window) {
      window[kLead] = advance();
      store(filter_stacked<2 / S::kRows>(window, taps, shift), x, y);
    }
  }
}

template <int kTaps, template <class, class> class SinkOf, class S, class Pixel, class... Views>
HWY_NOINLINE void interpolate_strips(const Interpolation<Pixel>& job, Views... views) {
  using Sink = SinkOf<Pixel, S>;
  const typename S::D d;
  const Sink sink(job.bit_depth, views...);
  const View<const Pixel> source = job.source;
  const Size size = job.size;
  const int shift = sizeof(Pixel) == 1 ? 0 : job.bit_depth - 8;
  if (job.horizontal == nullptr) {
    const auto whole = [&](View<const Pixel> place) QUINTET_INLINED { return S::load(place); };
    if (job.vertical == nullptr) {
      return pass_through<S>(source, size, sink, [&](View<const Pixel> place) QUINTET_INLINED {
        return hn::ShiftLeftSame(whole(place), 6 - shift);
      });
    }
    return filter_down<Pixel, kTaps, S>(
        source, size, *job.vertical, shift, whole,
        [&](auto values, int x, int y) QUINTET_INLINED { sink.store(biased_for<Sink>(values), x, y, size.width); });
  }
  const auto taps = spread_taps<Pixel, kTaps>(d, *job.horizontal);
  const View<const Pixel> first_taps = source.offset(-reach_before(kTaps), 0);
  const auto across = [&](View<const Pixel> place) QUINTET_INLINED {
    return filter_across(d, taps, shift, place.data, place.data + S::half_distance(place.stride));
  };
  if (job.vertical == nullptr) return pass_through<S>(first_taps, size, sink, across);
  // The bias passes through the second filter unchanged, and keeps its result within 16 bits.
  filter_down<int16_t, kTaps, S>(
      first_taps, size, *job.vertical, 6,
      [&](View<const Pixel> place) QUINTET_INLINED { return biased_for<Sink>(across(place)); },
      [&](auto values, int x, int y) QUINTET_INLINED { sink.store(values, x, y, size.width); });
}

template <int kTaps, template <class, class> class SinkOf, class Pixel, class... Views>
void interpolate(const Interpolation<Pixel>& job, Views... views) {
  using WholeRows = Strip<hn::ScalableTag<int16_t>, 1>;
  if constexpr (HWY_MAX_BYTES >= 32) {
    if (job.size.width % WholeRows::kWidth == 0) return interpolate_strips<kTaps, SinkOf, WholeRows>(job, views...);
  }
  with_row_pairs(job.size.width, [&](auto d) QUINTET_INLINED {
    interpolate_strips<kTaps, SinkOf, Strip<decltype(d), 2>>(job, views...);
  });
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
