#include "dsp/weighting.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/weighting_vector.cpp"
#include <hwy/foreach_target.h>

#include "dsp/row_pairs.h"

#if QUINTET_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace quintet::HWY_NAMESPACE {
namespace {

using Source = View<const Intermediate>;

// Stores samples(x, y) for each row pair.
template <class D, class Pixel, class Samples>
HWY_INLINE void fill_pairs(D /*tag*/, View<Pixel> target, Size size, Samples samples) {
  for (int y = 0; y < size.height; y += 2) {
    for (int x = 0; x < size.width; x += kPairWidth<D>) store_pair(samples(x, y), target.offset(x, y), size.width);
  }
}

// (a * first + b * second + offset) >> shift.
template <class V>
HWY_INLINE V weighted_sum(V a, V b, V first, V second, int offset, int shift) {
  const hn::DFromV<V> d;
  const auto finish = [&](auto sum) HWY_ATTR {
    return hn::ShiftRightSame(sum + hn::Set(hn::DFromV<decltype(sum)>(), offset), shift);
  };
  return pack_to_int16(finish(multiply_add_pairs(hn::InterleaveLower(d, a, b), hn::InterleaveLower(d, first, second))),
                       finish(multiply_add_pairs(hn::InterleaveUpper(d, a, b), hn::InterleaveUpper(d, first, second))));
}

template <class Pixel>
HWY_FLATTEN void round(View<Pixel> target, Source a, Size size, int bit_depth) {
  with_row_pairs(size.width, [&](auto d) HWY_ATTR {
    const SampleMaker<Pixel, decltype(d)> maker(bit_depth);
    fill_pairs(d, target, size,
               [&](int x, int y) HWY_ATTR { return maker.of_intermediate(load_pair(d, a.offset(x, y))); });
  });
}

template <class Pixel>
HWY_FLATTEN void average(View<Pixel> target, Source a, Source b, Size size, int bit_depth) {
  with_row_pairs(size.width, [&](auto d) HWY_ATTR {
    const SampleMaker<Pixel, decltype(d)> maker(bit_depth);
    fill_pairs(d, target, size, [&](int x, int y) HWY_ATTR {
      return maker.average(load_pair(d, a.offset(x, y)), load_pair(d, b.offset(x, y)));
    });
  });
}

template <class Pixel>
HWY_FLATTEN void weight(View<Pixel> target, Source a, Source b, Size size, const SampleWeights& weights,
                        int bit_depth) {
  with_row_pairs(size.width, [&, offset = weights.offset, shift = weights.shift](auto d) HWY_ATTR {
    const SampleMaker<Pixel, decltype(d)> maker(bit_depth);
    const auto first = hn::Set(d, static_cast<int16_t>(weights.first));
    const auto second = hn::Set(d, static_cast<int16_t>(weights.second));
    fill_pairs(d, target, size, [&](int x, int y) HWY_ATTR {
      return maker.clipped(
          weighted_sum(load_pair(d, a.offset(x, y)), load_pair(d, b.offset(x, y)), first, second, offset, shift));
    });
  });
}

template <class Pixel>
HWY_FLATTEN void blend(View<Pixel> target, Source a, Source b, Size size, const WeightRamp& ramp, int bit_depth) {
  const int shift = kIntermediateBits - bit_depth + 3;
  const int offset = 8 * kIntermediateBias + (1 << (shift - 1));
  with_row_pairs(size.width, [&, ramp](auto d) HWY_ATTR {
    const SampleMaker<Pixel, decltype(d)> maker(bit_depth);
    const auto all = [&](int value) HWY_ATTR { return hn::Set(d, static_cast<int16_t>(value)); };
    constexpr int kWidth = kPairWidth<decltype(d)>;
    const auto lane = hn::Iota(d, 0);
    const auto within_pair =
        (lane & all(kWidth - 1)) * all(ramp.step_x) + hn::IfThenElseZero(lane > all(kWidth - 1), all(ramp.step_y));
    fill_pairs(d, target, size, [&](int x, int y) HWY_ATTR {
      const auto eighths = hn::Clamp(hn::ShiftRight<3>(within_pair + all(ramp.level(x, y))), all(0), all(8));
      return maker.clipped(weighted_sum(load_pair(d, a.offset(x, y)), load_pair(d, b.offset(x, y)), eighths,
                                        all(8) - eighths, offset, shift));
    });
  });
}

template <class Pixel>
HWY_FLATTEN void mix(View<Pixel> target, View<const Pixel> a, View<const Pixel> b, Size size, int quarters) {
  with_row_pairs(size.width, [&](auto d) HWY_ATTR {
    const SampleMaker<Pixel, decltype(d)> maker(10);
    const auto share = hn::Set(d, static_cast<int16_t>(quarters << 13));
    fill_pairs(d, target, size, [&](int x, int y) HWY_ATTR {
      const auto base = load_pair(d, b.offset(x, y));
      return maker.clipped(base + hn::MulFixedPoint15(load_pair(d, a.offset(x, y)) - base, share));
    });
  });
}

template <class Pixel>
void install(WeightingKernels<Pixel>& kernels) {
  kernels = {round<Pixel>, average<Pixel>, weight<Pixel>, blend<Pixel>, mix<Pixel>};
}

}  // namespace
}  // namespace quintet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace quintet {

template <class Pixel>
void install_vector_kernels(WeightingKernels<Pixel>& kernels, CpuLevel level) {
  QUINTET_INSTALL_FOR_LEVEL(level, install<Pixel>, kernels);
}

template void install_vector_kernels(WeightingKernels<uint8_t>&, CpuLevel);
template void install_vector_kernels(WeightingKernels<uint16_t>&, CpuLevel);

}  // namespace quintet
#endif
