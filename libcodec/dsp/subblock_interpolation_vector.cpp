#include "dsp/interpolation.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/subblock_interpolation_vector.cpp"
#include <hwy/foreach_target.h>

#include "dsp/filter_passes.h"

#if QUINTET_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace quintet::HWY_NAMESPACE {
namespace {

// Each 128-bit block of a vector serves one of several subblocks that lie side by side, and holds two of its rows.

// Fills block i with the 16 bytes at address(i).
template <int kFirst = 0, class D, class Address>
HWY_INLINE hn::Vec<D> gather_blocks(D d, Address address) {
  constexpr int kBlocks = hn::MaxLanes(D()) / 8;
  if constexpr (kBlocks == 1) {
    return hn::BitCast(d, hn::LoadU(hn::Repartition<uint8_t, D>(), reinterpret_cast<const uint8_t*>(address(kFirst))));
  } else {
    const hn::Half<D> half;
    return hn::Combine(d, gather_blocks<kFirst + kBlocks / 2>(half, address), gather_blocks<kFirst>(half, address));
  }
}

// The taps for values of type T, from filter(i) in block i.
template <class T, int kTaps, class D, class Filter>
HWY_INLINE TapPairs<kTaps, D> gather_taps(D d, Filter filter) {
  const hn::Repartition<int32_t, D> wide;
  auto pairs = gather_blocks(d, [&](int i) QUINTET_INLINED {
    if constexpr (sizeof(T) == 1) {
      return filter(i).bytes.data();
    } else {
      return filter(i).words.data();
    }
  });
  if constexpr (sizeof(T) == 1) pairs = hn::InterleaveLower(d, pairs, pairs);
  TapPairs<kTaps, D> taps;
  unrolled<kTaps / 2>([&](auto k)
                          QUINTET_INLINED { taps[k] = hn::BitCast(d, hn::Broadcast<k>(hn::BitCast(wide, pairs))); });
  return taps;
}

// The second row of `above` and the first of `below`.
template <class V>
HWY_INLINE V rows_between(V above, V below) {
  return hn::CombineShiftRightBytes<8>(hn::DFromV<V>(), below, above);
}

// PROF, on the upper and lower row pair of the subblocks. nearest[i] is the top-left corner of subblock i's ring.
template <class D, class Pixel, size_t kBlocks>
HWY_INLINE void refine(D d, std::array<hn::Vec<D>, 2>& pairs, const std::array<const Pixel*, kBlocks>& nearest,
                       ptrdiff_t stride, const ProfPattern& pattern, int shift) {
  // Of a row's six samples: the two outer ones in the first four lanes, then the four inner ones.
  constexpr uint8_t kZero = 0x80;
  alignas(16) static constexpr std::array<uint8_t, 16> kFromBytes{0, kZero, 0, kZero, 0, kZero, 5, kZero,
                                                                  1, kZero, 2, kZero, 3, kZero, 4, kZero};
  alignas(16) static constexpr std::array<uint8_t, 16> kFromWords{0, 1, 0, 1, 0, 1, 10, 11, 2, 3, 4, 5, 6, 7, 8, 9};
  alignas(16) static constexpr std::array<int16_t, 8> kSideSigns{-1, 0, 0, 1, -1, 0, 0, 1};
  const hn::Repartition<uint8_t, D> bytes;
  const hn::Repartition<uint64_t, D> rows;
  const auto order = hn::LoadDup128(bytes, sizeof(Pixel) == 1 ? kFromBytes.data() : kFromWords.data());
  const auto ring_row = [&](int y) QUINTET_INLINED {
    const auto row = gather_blocks(d, [&](int i) QUINTET_INLINED { return nearest[i] + y * stride; });
    return hn::BitCast(d, hn::TableLookupBytesOr0(hn::BitCast(bytes, row), order));
  };
  // The gradients work on 8 bits, without the bias.
  const auto coarse = [&](auto pair)
                          QUINTET_INLINED { return hn::ShiftRight<6>(pair) + hn::Set(d, kIntermediateBias >> 6); };
  const std::array inside{coarse(pairs[0]), coarse(pairs[1])};
  const auto bottom_and_top = hn::ShiftRightSame(join_half_blocks<true>(ring_row(5), ring_row(0)), shift);
  const auto middle = rows_between(inside[0], inside[1]);
  const std::array down{middle - rows_between(bottom_and_top, inside[0]),
                        rows_between(inside[1], bottom_and_top) - middle};
  unrolled<2>([&](auto k) QUINTET_INLINED {
    const auto sides = hn::ShiftRightSame(join_half_blocks<false>(ring_row(2 * k + 1), ring_row(2 * k + 2)), shift);
    const auto row = hn::BitCast(rows, inside[k]);
    const auto across = hn::BitCast(d, hn::ShiftRight<16>(row)) - hn::BitCast(d, hn::ShiftLeft<16>(row)) +
                        sides * hn::LoadDup128(d, kSideSigns.data());
    const auto change =
        hn::SaturatedAdd(across * hn::LoadDup128(d, &pattern.x[8 * k]), down[k] * hn::LoadDup128(d, &pattern.y[8 * k]));
    pairs[k] += hn::Clamp(change, hn::Set(d, -(1 << 13)), hn::Set(d, (1 << 13) - 1));
  });
}

// Interpolates the subblocks from (x, y) on that fit in one vector.
template <int kTaps, class D, class Pixel>
HWY_INLINE std::array<hn::Vec<D>, 2> interpolate_group(D d, const SubblockInterpolation<Pixel>& job, int x, int y) {
  constexpr int kBlocks = hn::MaxLanes(D()) / 8;
  constexpr int kBits = kTaps == kAffineTaps ? 4 : 5;
  constexpr int kPhaseMask = (1 << kBits) - 1;
  constexpr int kBefore = reach_before(kTaps);
  const FilterTaps* filters = kTaps == kAffineTaps ? kAffineFilters[0].data() : kChromaFilters[0].data();
  const Point* vectors = &job.vectors.at(x >> 2, y >> 2);
  const ptrdiff_t stride = job.source.stride;
  const int shift = sizeof(Pixel) == 1 ? 0 : job.bit_depth - 8;
  // Each subblock's position, with `offset` fractions of a sample added to its vector.
  const auto positions = [&](int offset) QUINTET_INLINED {
    std::array<const Pixel*, kBlocks> found;
    unrolled<kBlocks>([&](auto i) QUINTET_INLINED {
      found[i] = &job.source.at(job.origin.x + x + 4 * i + ((vectors[i].x + offset) >> kBits),
                                job.origin.y + y + ((vectors[i].y + offset) >> kBits));
    });
    return found;
  };
  const auto first_taps = positions(-(kBefore << kBits));
  const auto across = gather_taps<Pixel, kTaps>(
      d, [&](int i) -> auto& { return filters[vectors[i].x & kPhaseMask]; });
  const auto down = gather_taps<int16_t, kTaps>(
      d, [&](int i) -> auto& { return filters[vectors[i].y & kPhaseMask]; });
  const auto rows = [&](int first, int second) QUINTET_INLINED {
    const auto load = [&](int row, int offset) QUINTET_INLINED {
      return gather_blocks(
          d, [&](int i) QUINTET_INLINED { return first_taps[i] + (row == 0 ? first : second) * stride + offset; });
    };
    return filter_narrow_pair<Pixel>(across, shift, load) - hn::Set(d, kIntermediateBias);
  };

  std::array<hn::Vec<D>, 2> pairs;
  std::array<Stacked<int16_t, D>, kTaps / 2 + 1> stacked;
  auto previous = rows(0, 0);
  unrolled<kTaps / 2 + 1>([&](auto k) QUINTET_INLINED {
    const auto next = rows(2 * k + 1, 2 * k + 2);
    stacked[k] = Stacked<int16_t, D>::of(rows_between(previous, next), next);
    previous = next;
    if constexpr (k >= kBefore) pairs[k - kBefore] = filter_stacked<1>(&stacked[k - kBefore], down, 6);
  });
  if constexpr (kTaps == kAffineTaps) {
    if (job.prof != nullptr) refine(d, pairs, positions(8 - 16), stride, *job.prof, shift);
  }
  return pairs;
}

template <int kTaps, class D, class Pixel>
HWY_NOINLINE void interpolate_groups(const SubblockInterpolation<Pixel>& shared_job, View<Intermediate> target) {
  const SubblockInterpolation<Pixel> job = shared_job;  // Which the stores cannot change.
  const D d;
  const hn::Repartition<uint64_t, D> rows;
  for (int y = 0; y < job.size.height; y += kAffineSubblockSize) {
    for (int x = 0; x < job.size.width; x += kPairWidth<D>) {
      const auto pairs = interpolate_group<kTaps>(d, job, x, y);
      const auto upper = hn::BitCast(rows, pairs[0]);
      const auto lower = hn::BitCast(rows, pairs[1]);
      const auto every_other_row = [&](int first) QUINTET_INLINED {
        return View<Intermediate>{&target.at(x, y + first), 2 * target.stride};
      };
      store_pair(hn::BitCast(d, hn::ConcatEven(rows, lower, upper)), every_other_row(0), kPairWidth<D>);
      store_pair(hn::BitCast(d, hn::ConcatOdd(rows, lower, upper)), every_other_row(1), kPairWidth<D>);
    }
  }
}

template <int kTaps, class Pixel>
void subblocks(const SubblockInterpolation<Pixel>& job, View<Intermediate> target) {
  if (kAboveAvx2 && job.size.width % 16 != 0) return QUINTET_AVX2(subblocks)<kTaps>(job, target);
  with_row_pairs(job.size.width, [&](auto d) QUINTET_INLINED { interpolate_groups<kTaps, decltype(d)>(job, target); });
}

template <class Pixel>
void install(InterpolationKernels<Pixel>& kernels) {
  kernels.luma.subblocks = subblocks<kAffineTaps, Pixel>;
  if (!kAboveAvx2) kernels.chroma.subblocks = subblocks<kChromaTaps, Pixel>;
}

}  // namespace
}  // namespace quintet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace quintet {

template <class Pixel>
void install_vector_subblock_kernels(InterpolationKernels<Pixel>& kernels, CpuLevel level) {
  QUINTET_INSTALL_FOR_LEVEL(level, install<Pixel>, kernels);
}

template void install_vector_subblock_kernels(InterpolationKernels<uint8_t>&, CpuLevel);
template void install_vector_subblock_kernels(InterpolationKernels<uint16_t>&, CpuLevel);

}  // namespace quintet
#endif
