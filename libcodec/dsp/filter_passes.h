// Included by the vector interpolation kernels, once per Highway target: the two filter passes, on row pairs.
#if defined(QUINTET_DSP_FILTER_PASSES_H) == defined(HWY_TARGET_TOGGLE)
#ifdef QUINTET_DSP_FILTER_PASSES_H
#undef QUINTET_DSP_FILTER_PASSES_H
#else
#define QUINTET_DSP_FILTER_PASSES_H
#endif

#include <array>

#include "dsp/row_pairs.h"

#if QUINTET_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace quintet::HWY_NAMESPACE {

// Calls action(constant) for 0..kCount - 1, unrolled so that arrays of vectors stay in registers.
template <int kCount, class Action>
HWY_INLINE void unrolled(Action action) {
  if constexpr (kCount > 0) {
    unrolled<kCount - 1>(action);
    action(std::integral_constant<int, kCount - 1>());
  }
}

// Element k holds taps 2k and 2k + 1 side by side in every lane: as bytes for 8-bit samples, otherwise as words.
template <int kTaps, class D>
using TapPairs = std::array<hn::Vec<D>, kTaps / 2>;

// The sum over k of the products of operands(k), which holds pairs of values of type T, with tap pair k.
template <class T, int kPair = 0, class V, size_t kPairs, class Operands>
HWY_INLINE auto sum_of_products(const std::array<V, kPairs>& taps, Operands operands) {
  const hn::DFromV<V> d;
  const auto values = operands(std::integral_constant<int, kPair>());
  const auto product = [&]() QUINTET_INLINED {
    if constexpr (sizeof(T) == 1) {
      return multiply_add_bytes(hn::BitCast(hn::Repartition<uint8_t, decltype(d)>(), values),
                                hn::BitCast(hn::Repartition<int8_t, decltype(d)>(), taps[kPair]));
    } else {
      return multiply_add_pairs(hn::BitCast(d, values), taps[kPair]);
    }
  }();
  if constexpr (kPair + 1 < kPairs) {
    return product + sum_of_products<T, kPair + 1>(taps, operands);
  } else {
    return product;
  }
}

// Within each 128-bit block, every element of type T from kFirst on beside its successor. In blocks of bytes, the
// upper half starts at kSecond.
template <class T, int kFirst, int kSecond = kFirst + 4, class V>
HWY_INLINE V neighbour_pairs(V values) {
  alignas(16) static constexpr std::array<uint8_t, 16> kOrder = [] {
    std::array<uint8_t, 16> order{};
    for (int i = 0; i < 16; ++i) {
      const int element = i / static_cast<int>(sizeof(T));
      const int start = element < 8 ? kFirst : kSecond - 4;
      order[i] = static_cast<uint8_t>((start + (element + 1) / 2) * sizeof(T) + i % sizeof(T));
    }
    return order;
  }();
  const hn::DFromV<V> d;
  const hn::Repartition<uint8_t, decltype(d)> bytes;
  return hn::BitCast(d, hn::TableLookupBytes(hn::BitCast(bytes, values), hn::LoadDup128(bytes, kOrder.data())));
}

// The lower or the upper 64 bits of each block of `a`, each followed by those of `b`.
template <bool kUpper, class V>
HWY_INLINE V join_half_blocks(V a, V b) {
  const hn::DFromV<V> d;
  const hn::Repartition<uint64_t, decltype(d)> halves;
  if constexpr (kUpper) {
    return hn::BitCast(d, hn::InterleaveUpper(halves, hn::BitCast(halves, a), hn::BitCast(halves, b)));
  } else {
    return hn::BitCast(d, hn::InterleaveLower(halves, hn::BitCast(halves, a), hn::BitCast(halves, b)));
  }
}

// Four filtered 16-bit samples in each block, as int32. load(offset) gives the samples from that far past the first
// tap.
template <class Taps, class Load>
HWY_INLINE auto filter_four_words(const Taps& taps, int shift, Load load) {
  const auto sum = sum_of_products<uint16_t>(
      taps, [&](auto pair) QUINTET_INLINED { return neighbour_pairs<uint16_t, pair % 2 * 2>(load(pair / 2 * 4)); });
  return hn::ShiftRightSame(sum, shift);
}

// The horizontal pass with four columns of two rows in each block. load(row, offset) gives a block of each row.
template <class Pixel, class Taps, class Load>
HWY_INLINE auto filter_narrow_pair(const Taps& taps, int shift, Load load) {
  if constexpr (sizeof(Pixel) == 1) {
    const auto first = load(0, 0);
    const auto second = load(1, 0);
    return sum_of_products<Pixel>(taps, [&](auto pair) QUINTET_INLINED {
      constexpr int kStart = pair / 2 * 4;
      return join_half_blocks<pair % 2 == 1>(neighbour_pairs<Pixel, kStart, kStart + 2>(first),
                                             neighbour_pairs<Pixel, kStart, kStart + 2>(second));
    });
  } else {
    return pack_to_int16(filter_four_words(taps, shift, [&](int offset) QUINTET_INLINED { return load(0, offset); }),
                         filter_four_words(taps, shift, [&](int offset) QUINTET_INLINED { return load(1, offset); }));
  }
}

// Values of type T, each beside the one below it: what a tap pair of the vertical pass multiplies.
template <class T, class D>
struct Stacked {
  hn::Vec<D> lower;
  hn::Vec<D> upper;

  static HWY_INLINE Stacked of(hn::Vec<D> above, hn::Vec<D> below) {
    return {hn::InterleaveLower(D(), above, below), hn::InterleaveUpper(D(), above, below)};
  }
};

template <class D>
struct Stacked<uint8_t, D> {
  hn::Vec<D> lower;

  static HWY_INLINE Stacked of(hn::Vec<D> above, hn::Vec<D> below) { return {above | hn::ShiftLeft<8>(below)}; }
};

// The vertical pass. Tap pair k takes rows[k * kStep]. With 8-bit samples there is nothing to shift.
template <int kStep, class T, class D, class Taps>
HWY_INLINE hn::Vec<D> filter_stacked(const Stacked<T, D>* rows, const Taps& taps, int shift) {
  const auto lower = sum_of_products<T>(taps, [&](auto k) QUINTET_INLINED { return rows[k * kStep].lower; });
  if constexpr (sizeof(T) == 1) {
    return lower;
  } else {
    const auto upper = sum_of_products<T>(taps, [&](auto k) QUINTET_INLINED { return rows[k * kStep].upper; });
    return pack_to_int16(hn::ShiftRightSame(lower, shift), hn::ShiftRightSame(upper, shift));
  }
}

}  // namespace quintet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif
