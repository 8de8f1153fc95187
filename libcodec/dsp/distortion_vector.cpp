#include "dsp/distortion.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/distortion_vector.cpp"
#include <hwy/foreach_target.h>

#include "dsp/simd.h"

#if QUINTET_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace quintet::HWY_NAMESPACE {
namespace {

// Fills a vector with kWidth samples from each of as many rows as it holds, `row_step` rows apart.
template <int kWidth, class D, class Pixel>
HWY_INLINE hn::Vec<D> load_rows(D d, View<const Pixel> block, int row_step = 1) {
  constexpr int kRows = hn::MaxLanes(D()) / kWidth;
  if constexpr (kRows == 1) {
    return hn::LoadU(d, block.data);
  } else {
    const hn::Half<D> half;
    return hn::Combine(d, load_rows<kWidth>(half, block.offset(0, kRows / 2 * row_step), row_step),
                       load_rows<kWidth>(half, block, row_step));
  }
}

template <int kWidth, class D, class Pixel>
HWY_INLINE hn::Vec<D> load_difference(D d, View<const Pixel> a, View<const Pixel> b, int row_step = 1) {
  const hn::Rebind<Pixel, D> samples;
  const auto widen = [&](View<const Pixel> block) HWY_ATTR {
    if constexpr (sizeof(Pixel) == 1) {
      return hn::PromoteTo(d, load_rows<kWidth>(samples, block, row_step));
    } else {
      return hn::BitCast(d, load_rows<kWidth>(samples, block, row_step));
    }
  };
  return widen(a) - widen(b);
}

template <class V>
HWY_INLINE auto sum_of_lanes(V v) {
  return hn::GetLane(hn::SumOfLanes(hn::DFromV<V>(), v));
}

// Calls `measure` with the width of the strips in which a block is read: the largest that divides it, up to kMaxWidth.
template <int kMaxWidth, class Measure>
HWY_INLINE auto in_strips(int width, Measure measure) {
  if constexpr (kMaxWidth > 4) {
    if (width % kMaxWidth != 0) return in_strips<kMaxWidth / 2>(width, measure);
  }
  return measure(std::integral_constant<int, kMaxWidth>());
}

constexpr int kMaxLanes16 = HWY_MIN(16, HWY_LANES(int16_t));

// Calls action(a, b) at each vector of a strip. Four rows at a time let the loads run far ahead.
template <int kRows, class Pixel, class Action>
HWY_INLINE void down_strip(View<const Pixel> a, View<const Pixel> b, int height, Action action) {
  do {
    HWY_UNROLL(4)
    for (int y = 0; y < 4; y += kRows) action(a.offset(0, y), b.offset(0, y));
    a = a.offset(0, 4);
    b = b.offset(0, 4);
  } while ((height -= 4) > 0);
}

template <int kWidth, class Pixel>
HWY_NOINLINE uint32_t sad_of_strips(View<const Pixel> a, View<const Pixel> b, Size size) {
  const hn::CappedTag<Pixel, HWY_MAX(kWidth, 16)> d;
  constexpr int kRows = hn::MaxLanes(decltype(d)()) / kWidth;
  using Sum = std::conditional_t<sizeof(Pixel) == 1, uint64_t, int32_t>;
  auto sum = hn::Zero(hn::Repartition<Sum, decltype(d)>());
  const auto add = [&](View<const Pixel> first, View<const Pixel> second) QUINTET_INLINED {
    if constexpr (sizeof(Pixel) == 1) {
      accumulate(sum, sum_differences_of_8(load_rows<kWidth>(d, first), load_rows<kWidth>(d, second)));
    } else {
      const hn::RebindToSigned<decltype(d)> d16;
      accumulate(sum, multiply_add_pairs(hn::Abs(load_difference<kWidth>(d16, first, second)), hn::Set(d16, 1)));
    }
  };
  for (int x = 0; x < size.width; x += kWidth) down_strip<kRows>(a.offset(x, 0), b.offset(x, 0), size.height, add);
  return static_cast<uint32_t>(sum_of_lanes(sum));
}

template <int kWidth, class Pixel>
HWY_NOINLINE uint64_t sse_of_strips(View<const Pixel> a, View<const Pixel> b, Size size) {
  const hn::CappedTag<int16_t, HWY_MAX(kWidth, 16)> d;
  constexpr int kRows = hn::MaxLanes(decltype(d)()) / kWidth;
  const hn::Repartition<uint32_t, decltype(d)> d32;
  uint64_t total = 0;
  // A strip has at most 32x128 squares below 2^20, so its sum fits 32 bits.
  for (int x = 0; x < size.width; x += kWidth) {
    auto sum = hn::Zero(d32);
    down_strip<kRows>(a.offset(x, 0), b.offset(x, 0), size.height, [&](auto first, auto second) QUINTET_INLINED {
      const auto difference = load_difference<kWidth>(d, first, second);
      accumulate(sum, hn::BitCast(d32, multiply_add_pairs(difference, difference)));
    });
    total += sum_of_lanes(sum);
  }
  return total;
}

// Chroma blocks and intra sub-partitions with a side below 4 are too small for vectors.
template <int kPower, class Pixel>
HWY_NOINLINE uint32_t measure_thin(View<const Pixel> a, View<const Pixel> b, Size size) {
  uint32_t sum = 0;
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const int difference = a.at(x, y) - b.at(x, y);
      sum += difference * (kPower == 2 ? difference : sign(difference));
    }
  }
  return sum;
}

template <class Pixel>
uint32_t sad(View<const Pixel> a, View<const Pixel> b, Size size) {
  if (((size.width | size.height) & 3) != 0) return measure_thin<1>(a, b, size);
  return in_strips<HWY_LANES(Pixel)>(size.width,
                                     [&](auto width) HWY_ATTR { return sad_of_strips<width()>(a, b, size); });
}

template <class Pixel>
uint64_t sse(View<const Pixel> a, View<const Pixel> b, Size size) {
  if (((size.width | size.height) & 3) != 0) return measure_thin<2>(a, b, size);
  return in_strips<HWY_LANES(int16_t)>(size.width,
                                       [&](auto width) HWY_ATTR { return sse_of_strips<width()>(a, b, size); });
}

template <class V>
HWY_INLINE void butterfly(V& a, V& b) {
  const V sum = a + b;
  b = a - b;
  a = sum;
}

// One step of a transposition: lanes of type T from the two vectors alternate.
template <class T, class V>
HWY_INLINE void interleave(V& a, V& b) {
  const hn::DFromV<V> d;
  const hn::Repartition<T, decltype(d)> wide;
  const V lower = hn::BitCast(d, hn::InterleaveLower(wide, hn::BitCast(wide, a), hn::BitCast(wide, b)));
  b = hn::BitCast(d, hn::InterleaveUpper(wide, hn::BitCast(wide, a), hn::BitCast(wide, b)));
  a = lower;
}

// Half the sum of the last butterfly's magnitudes, as |a + b| + |a - b| = 2 max(|a|, |b|). Saves a bit of range, too.
template <class V>
HWY_INLINE auto half_last_stage(V a, V b) {
  return multiply_add_pairs(hn::Max(hn::Abs(a), hn::Abs(b)), hn::Set(hn::DFromV<V>(), 1));
}

// Each 128-bit block of the vectors holds one row of an 8x8 tile, or of two 4x4 tiles. Both return half the sum.
template <class V>
HWY_INLINE auto hadamard_8x8(V r0, V r1, V r2, V r3, V r4, V r5, V r6, V r7) {
  butterfly(r0, r1), butterfly(r2, r3), butterfly(r4, r5), butterfly(r6, r7);
  butterfly(r0, r2), butterfly(r1, r3), butterfly(r4, r6), butterfly(r5, r7);
  butterfly(r0, r4), butterfly(r1, r5), butterfly(r2, r6), butterfly(r3, r7);
  interleave<int16_t>(r0, r1), interleave<int16_t>(r2, r3), interleave<int16_t>(r4, r5), interleave<int16_t>(r6, r7);
  butterfly(r0, r1), butterfly(r2, r3), butterfly(r4, r5), butterfly(r6, r7);
  interleave<int32_t>(r0, r2), interleave<int32_t>(r1, r3), interleave<int32_t>(r4, r6), interleave<int32_t>(r5, r7);
  butterfly(r0, r2), butterfly(r1, r3), butterfly(r4, r6), butterfly(r5, r7);
  interleave<int64_t>(r0, r4), interleave<int64_t>(r1, r5), interleave<int64_t>(r2, r6), interleave<int64_t>(r3, r7);
  return half_last_stage(r0, r4) + half_last_stage(r1, r5) + half_last_stage(r2, r6) + half_last_stage(r3, r7);
}

template <class V>
HWY_INLINE auto hadamard_4x4(V r0, V r1, V r2, V r3) {
  butterfly(r0, r1), butterfly(r2, r3);
  butterfly(r0, r2), butterfly(r1, r3);
  interleave<int16_t>(r0, r1), interleave<int16_t>(r2, r3);
  interleave<int32_t>(r0, r2), interleave<int32_t>(r1, r3);
  butterfly(r0, r2), butterfly(r1, r3);
  interleave<int64_t>(r0, r2), interleave<int64_t>(r1, r3);
  return half_last_stage(r0, r2) + half_last_stage(r1, r3);
}

// Vectors span kWidth columns of kStacked tiles, one above the other.
template <int kSide, int kWidth, int kStacked, class Pixel>
HWY_NOINLINE uint32_t satd_of_tiles(View<const Pixel> a, View<const Pixel> b, Size size) {
  const hn::FixedTag<int16_t, kWidth * kStacked> d;
  const hn::FixedTag<int16_t, HWY_MAX(8, kWidth * kStacked)> whole;
  auto sum = hn::Zero(hn::Repartition<int32_t, decltype(whole)>());
  for (int y = 0; y < size.height; y += kSide * kStacked) {
    for (int x = 0; x < size.width; x += kWidth) {
      const auto row = [&](int i) HWY_ATTR {
        const auto difference = load_difference<kWidth>(d, a.offset(x, y + i), b.offset(x, y + i), kSide);
        if constexpr (kWidth * kStacked < 8) {
          return hn::ZeroExtendVector(whole, difference);
        } else {
          return difference;
        }
      };
      if constexpr (kSide == 8) {
        sum += hadamard_8x8(row(0), row(1), row(2), row(3), row(4), row(5), row(6), row(7));
      } else {
        sum += hadamard_4x4(row(0), row(1), row(2), row(3));
      }
    }
  }
  return static_cast<uint32_t>(sum_of_lanes(sum)) / (kSide / 4);
}

template <class Pixel>
uint32_t satd(View<const Pixel> a, View<const Pixel> b, Size size) {
  constexpr int kLanes = HWY_LANES(int16_t);
  const int shorter = HWY_MIN(size.width, size.height);
  if (shorter >= 8) {
    if (size.width % kLanes == 0) return satd_of_tiles<8, kLanes, 1>(a, b, size);
    if (size.width % kMaxLanes16 == 0) {
      if (size.height % 16 == 0) return satd_of_tiles<8, kMaxLanes16, kLanes / kMaxLanes16>(a, b, size);
      return satd_of_tiles<8, kMaxLanes16, 1>(a, b, size);
    }
    if (size.height % 16 == 0) return satd_of_tiles<8, 8, kMaxLanes16 / 8>(a, b, size);
    return satd_of_tiles<8, 8, 1>(a, b, size);
  }
  if (shorter < 4) return measure_thin<1>(a, b, size);
  if (size.width % kMaxLanes16 == 0) return satd_of_tiles<4, kMaxLanes16, 1>(a, b, size);
  if (size.width % 8 == 0) return satd_of_tiles<4, 8, 1>(a, b, size);
  return size.height % 8 == 0 ? satd_of_tiles<4, 4, 2>(a, b, size) : satd_of_tiles<4, 4, 1>(a, b, size);
}

template <class Pixel>
void install(DistortionKernels<Pixel>& kernels) {
  kernels.sad = sad<Pixel>;
  kernels.sse = sse<Pixel>;
  kernels.satd = satd<Pixel>;
}

}  // namespace
}  // namespace quintet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace quintet {

template <class Pixel>
void install_vector_kernels(DistortionKernels<Pixel>& kernels, CpuLevel level) {
  QUINTET_INSTALL_FOR_LEVEL(level, install<Pixel>, kernels);
}

template void install_vector_kernels(DistortionKernels<uint8_t>&, CpuLevel);
template void install_vector_kernels(DistortionKernels<uint16_t>&, CpuLevel);

}  // namespace quintet
#endif
