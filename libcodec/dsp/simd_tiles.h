// Included like simd.h: vectors that hold a tile of a block, so that narrow blocks go several rows at a time.
#if defined(QUINTET_DSP_SIMD_TILES_H) == defined(HWY_TARGET_TOGGLE)
#ifdef QUINTET_DSP_SIMD_TILES_H
#undef QUINTET_DSP_SIMD_TILES_H
#else
#define QUINTET_DSP_SIMD_TILES_H
#endif

#include <array>
#include <cstring>
#include <type_traits>

#include "base/plane.h"
#include "dsp/sample_vectors.h"

#if QUINTET_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace quintet::HWY_NAMESPACE::tiles {

// A tile is kWidth x (kLanes / kWidth) samples in 16-bit lanes.
inline constexpr int kLanes = HWY_MIN(16, HWY_LANES(int16_t));
using Words = hn::FixedTag<int16_t, kLanes>;
using Bytes = hn::FixedTag<uint8_t, 2 * kLanes>;
using Tile = hn::Vec<Words>;

// Calls `action` with the largest power of two in 4..kMax that does not exceed `side`, as a constant.
template <int kMax, class Action>
HWY_INLINE void with_side(int side, Action action) {
  if constexpr (kMax > 4) {
    if (side < kMax) return with_side<kMax / 2>(side, action);
  }
  action(std::integral_constant<int, kMax>());
}

// Fills a vector with kWidth values from each of row(0), row(1), ...
template <int kWidth, class D, class Row>
HWY_INLINE hn::Vec<D> gather_widened(D d, const Row& row) {
  using T = std::remove_cvref_t<decltype(*row(0))>;
  return widen_samples(d, load_pieces<kWidth>(hn::Rebind<T, D>(), row));
}

template <int kWidth, class T, class D = Words>
HWY_INLINE hn::Vec<D> load_tile(View<T> block, D d = D()) {
  return gather_widened<kWidth>(d, [=](int y) { return block.row(y); });
}

template <int kWidth, class V, class T>
HWY_INLINE void scatter_rows(V v, View<T> target) {
  store_pieces<kWidth>(v, [=](int y) { return target.row(y); });
}

// Bytes saturate; wider samples must be in range.
template <int kWidth, class Pixel, class V>
HWY_INLINE void store_tile(View<Pixel> block, V tile) {
  scatter_rows<kWidth>(narrow_samples<Pixel>(tile), block);
}

// What store_tile needs of values that may be out of range.
template <class Pixel, class V>
HWY_INLINE V clip_for(V values, int max_value) {
  if constexpr (sizeof(Pixel) == 1) {
    return values;
  } else {
    const hn::DFromV<V> d;
    return hn::Min(hn::Max(values, hn::Zero(d)), hn::Set(d, static_cast<int16_t>(max_value)));
  }
}

// For each byte of a vector, the byte of its own 128-bit block that it takes.
struct alignas(64) BytePattern : std::array<uint8_t, 64> {};
inline constexpr int kZeroByte = 0x80;

template <class Source>
constexpr BytePattern make_pattern(Source source) {
  BytePattern pattern{};
  for (int i = 0; i < 64; ++i) pattern[i] = static_cast<uint8_t>(source(i));
  return pattern;
}

template <class V>
HWY_INLINE V shuffle(V v, const BytePattern& pattern) {
  const hn::DFromV<V> d;
  const hn::Repartition<uint8_t, decltype(d)> bytes;
  return hn::BitCast(d, hn::TableLookupBytesOr0(hn::BitCast(bytes, v), hn::Load(bytes, pattern.data())));
}

// The tile whose rows all hold the kWidth values.
template <int kWidth, class T>
HWY_INLINE Tile repeat_row(const T* values) {
  return load_tile<kWidth>(View<const T>{values, 0});
}

// The tile whose row y holds values[y] throughout. Reads 16 bytes.
template <int kWidth, class T>
HWY_INLINE Tile repeat_column(const T* values) {
  static constexpr BytePattern kPattern = make_pattern([](int i) {
    const int row = i / 2 / kWidth;
    if (sizeof(T) == 2) return 2 * row + i % 2;
    return i % 2 == 0 ? row : kZeroByte;
  });
  return shuffle(hn::BitCast(Words(), hn::LoadDup128(hn::Repartition<T, Words>(), values)), kPattern);
}

// Narrows with saturation, int32 to int16 or int16 to uint8, so that the lanes of the two vectors alternate.
template <class V>
HWY_INLINE auto zip_narrowed(V even, V odd) {
  constexpr int kSize = sizeof(hn::TFromV<V>) / 2;
  static constexpr BytePattern kPattern =
      make_pattern([](int i) { return i % 16 / (2 * kSize) * kSize + i / kSize % 2 * 8 + i % kSize; });
  if constexpr (kSize == 1) {
    return shuffle(pack_to_uint8(even, odd), kPattern);
  } else {
    return shuffle(pack_to_int16(even, odd), kPattern);
  }
}

// Two int16 that follow each other in memory, in every 32-bit lane.
template <class D>
HWY_INLINE hn::Vec<D> broadcast_pair(D d, const int16_t* pair) {
  int32_t both = 0;
  std::memcpy(&both, pair, sizeof(both));
  return hn::BitCast(d, hn::Set(hn::Repartition<int32_t, D>(), both));
}

// The first kLanes results of a vector times a matrix that is indexed [input / 2][output][input % 2], divided by
// 2^kShift with rounding and saturation.
template <int kShift>
HWY_INLINE Tile multiply_by_matrix(const int16_t* input, const int16_t* matrix, int inputs, int outputs) {
  const Words d;
  const hn::Half<Words> half;
  auto low = hn::Set(hn::Repartition<int32_t, Words>(), 1 << (kShift - 1));
  auto high = low;
  for (int i = 0; i < inputs; i += 2, matrix += 2 * outputs) {
    const Tile pair = broadcast_pair(d, input + i);
    low += multiply_add_pairs(pair, hn::LoadU(d, matrix));
    high += multiply_add_pairs(pair, hn::LoadU(d, matrix + kLanes));
  }
  return hn::Combine(d, hn::DemoteTo(half, hn::ShiftRight<kShift>(high)),
                     hn::DemoteTo(half, hn::ShiftRight<kShift>(low)));
}

}  // namespace quintet::HWY_NAMESPACE::tiles
HWY_AFTER_NAMESPACE();
#endif

#endif
