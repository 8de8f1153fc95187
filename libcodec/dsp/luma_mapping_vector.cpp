#include "dsp/luma_mapping.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/luma_mapping_vector.cpp"
#include <hwy/foreach_target.h>

#include "dsp/sample_vectors.h"

#if QUINTET_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace quintet::HWY_NAMESPACE {
namespace {

// Multiplies values of up to 1024 by a factor in 1/2048.
template <class V>
HWY_INLINE V scaled(V value, V factor) {
  return hn::MulFixedPoint15(hn::ShiftLeft<15 - kMappingScaleBits>(value), factor);
}

// Finds each lane's piece by halving. A byte shuffle holds eight entries, so even and odd pieces have separate tables.
template <class D>
class PieceTables {
 public:
  using V = hn::Vec<D>;

  HWY_INLINE explicit PieceTables(const PiecewiseLinear& function)
      : start_(split(function.start.data())),
        base_(split(function.base.data())),
        slope_(split(function.slope.data())) {}

  HWY_INLINE V image_of(V value) const {
    V pair = hn::Set(D(), word_index(0));
    QUINTET_UNROLLED
    for (int step = 4; step > 0; step /= 2) {
      const V stride = hn::Set(D(), static_cast<int16_t>(word_index(step) - word_index(0)));
      pair = pair + hn::IfThenZeroElse(hn::TableLookupBytes(start_.even, pair + stride) > value, stride);
    }
    const auto is_even = hn::TableLookupBytes(start_.odd, pair) > value;
    const auto entry = [&](const Table& table) HWY_ATTR {
      return hn::IfThenElse(is_even, hn::TableLookupBytes(table.even, pair), hn::TableLookupBytes(table.odd, pair));
    };
    return entry(base_) + scaled(value - entry(start_), entry(slope_));
  }

 private:
  struct Table {
    V even;
    V odd;
  };

  static HWY_INLINE Table split(const int16_t* entries) {
    const V low = pick_words<0, 2, 4, 6, 1, 3, 5, 7>(hn::LoadDup128(D(), entries));
    const V high = pick_words<0, 2, 4, 6, 1, 3, 5, 7>(hn::LoadDup128(D(), entries + 8));
    return {interleave_lower_as<int64_t>(low, high), interleave_upper_as<int64_t>(low, high)};
  }

  Table start_;
  Table base_;
  Table slope_;
};

// Each vector holds kWidth samples from each of one or more rows.
template <int kWidth, int kLanes, class Pixel>
HWY_NOINLINE void map_in_strips(View<Pixel> block, Size size, const PiecewiseLinear& function, int bit_depth) {
  using D = hn::CappedTag<int16_t, kLanes>;
  constexpr int kRows = hn::MaxLanes(D()) / kWidth;
  const PieceTables<D> tables(function);
  const auto largest = hn::Set(D(), static_cast<int16_t>(max_sample(bit_depth)));
  for (int y = 0; y < size.height; y += kRows) {
    for (int x = 0; x < size.width; x += kWidth) {
      const auto address = [&](int row) { return &block.at(x, y + row); };
      const auto values = widen_samples(D(), load_pieces<kWidth>(hn::Rebind<Pixel, D>(), address));
      store_pieces<kWidth>(clip_to_samples<Pixel>(tables.image_of(values), largest), address);
    }
  }
}

template <class Pixel>
void map_samples(View<Pixel> block, Size size, const PiecewiseLinear& function, int bit_depth) {
  constexpr int kFull = HWY_LANES(int16_t);
  constexpr int kMedium = HWY_MIN(kFull, 16);
  if (size.width % kFull == 0) return map_in_strips<kFull, kFull>(block, size, function, bit_depth);
  if (kAboveAvx2 && size.width % 16 != 0) return QUINTET_AVX2(map_samples)(block, size, function, bit_depth);
  if (size.width % kMedium == 0) return map_in_strips<kMedium, kFull>(block, size, function, bit_depth);
  if (size.width % 8 == 0) return map_in_strips<8, kMedium>(block, size, function, bit_depth);
  return map_in_strips<4, kMedium>(block, size, function, bit_depth);
}

template <int kLanes>
void scale_residual(View<int16_t> residual, Size size, int scale, int bit_depth) {
  if constexpr (kLanes > 2) {
    if (size.width % kLanes != 0) return scale_residual<kLanes / 2>(residual, size, scale, bit_depth);
  }
  const hn::CappedTag<int16_t, kLanes> d;
  const auto highest = hn::Set(d, static_cast<int16_t>(max_sample(bit_depth)));
  const auto factor = hn::Set(d, static_cast<int16_t>(scale));
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; x += kLanes) {
      const auto value = hn::Min(hn::Max(hn::LoadU(d, &residual.at(x, y)), hn::Not(highest)), highest);
      const auto negative = hn::ShiftRight<15>(value);
      hn::StoreU((scaled(hn::Abs(value), factor) ^ negative) - negative, d, &residual.at(x, y));
    }
  }
}

template <class Pixel>
void install(LumaMappingKernels<Pixel>& kernels) {
  kernels.map = map_samples<Pixel>;
  if (!kAboveAvx2) kernels.scale_residual = scale_residual<HWY_MIN(HWY_LANES(int16_t), 16)>;
}

}  // namespace
}  // namespace quintet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace quintet {

template <class Pixel>
void install_vector_kernels(LumaMappingKernels<Pixel>& kernels, CpuLevel level) {
  QUINTET_INSTALL_FOR_LEVEL(level, install<Pixel>, kernels);
}

template void install_vector_kernels(LumaMappingKernels<uint8_t>&, CpuLevel);
template void install_vector_kernels(LumaMappingKernels<uint16_t>&, CpuLevel);

}  // namespace quintet
#endif
