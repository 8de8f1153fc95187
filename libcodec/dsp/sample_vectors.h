// Included like dsp/simd.h: moves samples of either type to and from vectors of int16.
#if defined(QUINTET_DSP_SAMPLE_VECTORS_H) == defined(HWY_TARGET_TOGGLE)
#ifdef QUINTET_DSP_SAMPLE_VECTORS_H
#undef QUINTET_DSP_SAMPLE_VECTORS_H
#else
#define QUINTET_DSP_SAMPLE_VECTORS_H
#endif

#include "dsp/simd.h"

#ifndef QUINTET_UNROLLED
// For a loop over an array of vectors, which stay in registers only if each index is a constant.
#define QUINTET_UNROLLED _Pragma("GCC unroll 16")
#endif

#if QUINTET_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace quintet::HWY_NAMESPACE {

template <class D, class V>
HWY_INLINE hn::Vec<D> widen_samples(D d, V samples) {
  if constexpr (sizeof(hn::TFromV<V>) == 1) {
    return hn::PromoteTo(d, samples);
  } else {
    return hn::BitCast(d, samples);
  }
}

// The values must be in the range of samples.
template <class Pixel, class V>
HWY_INLINE auto narrow_samples(V values) {
  const hn::Rebind<Pixel, hn::DFromV<V>> d;
  if constexpr (sizeof(Pixel) == 1) {
    return hn::DemoteTo(d, values);
  } else {
    return hn::BitCast(d, values);
  }
}

template <class Pixel, class V>
HWY_INLINE auto clip_to_samples(V values, V largest) {
  if constexpr (sizeof(Pixel) == 1) {
    return narrow_samples<Pixel>(values);
  } else {
    return narrow_samples<Pixel>(hn::Min(hn::Max(values, hn::Zero(hn::DFromV<V>())), largest));
  }
}

template <class D, class Pixel>
HWY_INLINE hn::Vec<D> load_widened(D d, const Pixel* samples) {
  return widen_samples(d, hn::LoadU(hn::Rebind<Pixel, D>(), samples));
}

// Stores the first `count` lanes, or all if there are no more.
template <class V, class T>
HWY_INLINE void store_up_to(V v, T* target, int count) {
  const hn::DFromV<V> d;
  constexpr int kLanes = hn::MaxLanes(hn::DFromV<V>());
  if (HWY_LIKELY(count >= kLanes)) {
    hn::StoreU(v, d, target);
  } else if constexpr (kLanes > 1) {
    const hn::Half<hn::DFromV<V>> half;
    auto rest = hn::LowerHalf(half, v);
    if (count >= kLanes / 2) {
      hn::StoreU(rest, half, target);
      rest = hn::UpperHalf(half, v);
      target += kLanes / 2;
      count -= kLanes / 2;
    }
    if (count > 0) store_up_to(rest, target, count);
  }
}

// Fills a vector from pieces of kPieceLanes lanes. Piece i comes from address(i).
template <int kPieceLanes, class D, class Address>
HWY_INLINE hn::Vec<D> load_pieces(D d, Address address, int first = 0) {
  constexpr int kPieces = hn::MaxLanes(D()) / kPieceLanes;
  if constexpr (kPieces == 1) {
    return hn::LoadU(d, address(first));
  } else {
    const hn::Half<D> half;
    return hn::Combine(d, load_pieces<kPieceLanes>(half, address, first + kPieces / 2),
                       load_pieces<kPieceLanes>(half, address, first));
  }
}

template <int kPieceLanes, class V, class Address>
HWY_INLINE void store_pieces(V v, Address address, int first = 0) {
  constexpr int kPieces = hn::MaxLanes(hn::DFromV<V>()) / kPieceLanes;
  if constexpr (kPieces == 1) {
    hn::StoreU(v, hn::DFromV<V>(), address(first));
  } else {
    const hn::Half<hn::DFromV<V>> half;
    store_pieces<kPieceLanes>(hn::LowerHalf(half, v), address, first);
    store_pieces<kPieceLanes>(hn::UpperHalf(half, v), address, first + kPieces / 2);
  }
}

// The index for TableLookupBytes that fetches a 16-bit lane of each 128-bit block.
constexpr int16_t word_index(int lane) {
  return static_cast<int16_t>(0x0100 + 0x0202 * lane);
}

// Rearranges the eight 16-bit lanes of each 128-bit block.
template <int... kLane, class V>
HWY_INLINE V pick_words(V v) {
  alignas(16) static constexpr int16_t kIndices[8] = {word_index(kLane)...};
  return hn::TableLookupBytes(v, hn::LoadDup128(hn::DFromV<V>(), kIndices));
}

// InterleaveLower and InterleaveUpper in units of the type Unit.
template <class Unit, class V>
HWY_INLINE V interleave_lower_as(V a, V b) {
  const hn::Repartition<Unit, hn::DFromV<V>> units;
  return hn::BitCast(hn::DFromV<V>(), hn::InterleaveLower(units, hn::BitCast(units, a), hn::BitCast(units, b)));
}

template <class Unit, class V>
HWY_INLINE V interleave_upper_as(V a, V b) {
  const hn::Repartition<Unit, hn::DFromV<V>> units;
  return hn::BitCast(hn::DFromV<V>(), hn::InterleaveUpper(units, hn::BitCast(units, a), hn::BitCast(units, b)));
}

template <class V>
HWY_INLINE V limit_magnitude(V value, V bound) {
  return hn::Min(hn::Max(value, hn::Neg(bound)), bound);
}

template <class V>
HWY_INLINE V sign_of_difference(V a, V b) {
  const hn::DFromV<V> d;
  return hn::VecFromMask(d, b > a) - hn::VecFromMask(d, a > b);
}

// round_shift() of int16 lanes, for a shift of at least 1.
template <class V>
HWY_INLINE V round_shift_words(V value, int shift) {
  return hn::MulFixedPoint15(value, hn::Set(hn::DFromV<V>(), static_cast<int16_t>(1 << (15 - shift))));
}

}  // namespace quintet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif
