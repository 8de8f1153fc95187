#include "dsp/analysis.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/analysis_vector.cpp"
#include <hwy/foreach_target.h>

#include "dsp/simd.h"

#if QUINTET_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace quintet::HWY_NAMESPACE {
namespace {

template <class Pixel>
void halve(View<Pixel> target, View<const Pixel> source, Size size) {
  const hn::CappedTag<Pixel, 32 / sizeof(Pixel)> d;
  const hn::Half<decltype(d)> half;
  const auto pair_sums = [&](const Pixel* samples) HWY_ATTR {
    const hn::RebindToSigned<decltype(d)> ds;
    if constexpr (sizeof(Pixel) == 1) {
      return multiply_add_bytes(hn::LoadU(d, samples), hn::Set(ds, 1));
    } else {
      return multiply_add_pairs(hn::BitCast(ds, hn::LoadU(d, samples)), hn::Set(ds, 1));
    }
  };
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; x += static_cast<int>(hn::Lanes(half))) {
      const auto sums = pair_sums(&source.at(2 * x, 2 * y)) + pair_sums(&source.at(2 * x, 2 * y + 1));
      const auto means = hn::ShiftRight<2>(sums + hn::Set(hn::DFromV<decltype(sums)>(), 2));
      hn::StoreU(hn::DemoteTo(half, means), half, &target.at(x, y));
    }
  }
}

using Words = hn::CappedTag<int16_t, 16>;

// Eight rows. Each 128-bit block belongs to one 8x8 tile.
struct TileRows {
  hn::Vec<Words> rows[8];
};

// Transforms along the top bit of the row index.
HWY_INLINE TileRows butterflies(const TileRows& in) {
  TileRows out;
#pragma GCC unroll 4
  for (int i = 0; i < 4; ++i) {
    out.rows[2 * i] = in.rows[i] + in.rows[i + 4];
    out.rows[2 * i + 1] = in.rows[i] - in.rows[i + 4];
  }
  return out;
}

// Exchanges the top bit of the row index with that of the column index, and rotates the latter.
HWY_INLINE TileRows exchange(const TileRows& in) {
  TileRows out;
#pragma GCC unroll 4
  for (int i = 0; i < 4; ++i) {
    out.rows[i] = hn::InterleaveLower(Words(), in.rows[i], in.rows[i + 4]);
    out.rows[i + 4] = hn::InterleaveUpper(Words(), in.rows[i], in.rows[i + 4]);
  }
  return out;
}

// The coefficients come in no particular order, but each tile's DC is the first lane of its block in row 0.
template <class Pixel>
HWY_INLINE TileRows hadamard(View<const Pixel> tiles, int shift) {
  const hn::Rebind<Pixel, Words> samples;
  TileRows v;
#pragma GCC unroll 8
  for (int y = 0; y < 8; ++y) {
    if constexpr (sizeof(Pixel) == 1) {
      v.rows[y] = hn::PromoteTo(Words(), hn::LoadU(samples, tiles.row(y)));
    } else {
      v.rows[y] = hn::BitCast(Words(), hn::ShiftRightSame(hn::LoadU(samples, tiles.row(y)), shift));
    }
  }
  v = butterflies(butterflies(butterflies(v)));
  return butterflies(exchange(butterflies(exchange(butterflies(exchange(v))))));
}

template <class Pixel>
Spectrum spectrum(View<const Pixel> source, View<const Pixel> prediction, int shift, SpectrumLimits limits) {
  const Words d;
  const hn::Repartition<int32_t, Words> d32;
  const auto zero = hn::Zero(d);
  const auto one = hn::Set(d, 1);
  const auto coded_limit = hn::Set(d, static_cast<int16_t>(limits.coded));
  const auto inherited_limit = hn::Set(d, static_cast<int16_t>(limits.inherited));
  const auto is_dc = (hn::Iota(d, 0) & hn::Set(d, 7)) == zero;
  auto texture_sum = hn::Zero(d32);
  auto residual_sum = texture_sum;
  auto coded_sum = texture_sum;
  auto inherited_sum = texture_sum;
  for (int y = 0; y < kAnalysisBlockSize; y += 8) {
    for (int x = 0; x < kAnalysisBlockSize; x += static_cast<int>(hn::Lanes(d))) {
      const TileRows own = hadamard(source.offset(x, y), shift);
      const TileRows predicted = hadamard(prediction.offset(x, y), shift);
#pragma GCC unroll 8
      for (int i = 0; i < 8; ++i) {
        const auto residual = hn::Abs(own.rows[i] - predicted.rows[i]);
        auto magnitude = hn::Abs(own.rows[i]);
        auto coded = hn::Min(hn::Max(magnitude - coded_limit, zero), coded_limit);
        if (i == 0) {
          magnitude = hn::IfThenZeroElse(is_dc, magnitude);
          coded = hn::IfThenElse(is_dc, coded_limit, coded);
        }
        texture_sum += multiply_add_pairs(magnitude, one);
        residual_sum += multiply_add_pairs(residual, one);
        coded_sum += multiply_add_pairs(coded, one);
        inherited_sum += multiply_add_pairs(coded, hn::Max(inherited_limit - residual, zero));
      }
    }
  }
  const auto total = [&](auto sum) HWY_ATTR { return hn::GetLane(hn::SumOfLanes(d32, sum)); };
  return {total(texture_sum), total(residual_sum), total(coded_sum), total(inherited_sum)};
}

template <int kMaxLanes, class Pixel>
void blend_strips(View<Pixel> target, View<const Pixel> source, Size size, std::span<const BlendInput<Pixel>> inputs) {
  const hn::CappedTag<float, kMaxLanes> d;
  const hn::Rebind<Pixel, decltype(d)> samples;
  const hn::RebindToSigned<decltype(d)> d32;
  const auto load = [&](const Pixel* from)
                        HWY_ATTR { return hn::ConvertTo(d, hn::PromoteTo(d32, hn::LoadU(samples, from))); };
  const auto one = hn::Set(d, 1.0F);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; x += static_cast<int>(hn::Lanes(d))) {
      const auto own = load(&source.at(x, y));
      auto weights = one;
      auto pull = hn::Zero(d);
      for (const BlendInput<Pixel>& input : inputs) {
        const auto difference = load(input.samples + y * kAnalysisBlockSize + x) - own;
        const auto likeness = hn::Max(hn::Zero(d), one - difference * difference * hn::Set(d, input.falloff));
        const auto weight = likeness * likeness * hn::Set(d, input.weight);
        weights += weight;
        pull += weight * difference;
      }
      hn::StoreU(hn::DemoteTo(samples, hn::NearestInt(own + pull / weights)), samples, &target.at(x, y));
    }
  }
}

template <class Pixel>
void blend(View<Pixel> target, View<const Pixel> source, Size size, std::span<const BlendInput<Pixel>> inputs) {
  if (size.width == 16) return blend_strips<16>(target, source, size, inputs);
  blend_strips<8>(target, source, size, inputs);
}

template <class Pixel>
void install(AnalysisKernels<Pixel>& kernels) {
  kernels.halve = halve<Pixel>;
  kernels.spectrum = spectrum<Pixel>;
  kernels.blend = blend<Pixel>;
}

}  // namespace
}  // namespace quintet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace quintet {

template <class Pixel>
void install_vector_kernels(AnalysisKernels<Pixel>& kernels, CpuLevel level) {
  QUINTET_INSTALL_FOR_LEVEL(level, install<Pixel>, kernels);
}

template void install_vector_kernels(AnalysisKernels<uint8_t>&, CpuLevel);
template void install_vector_kernels(AnalysisKernels<uint16_t>&, CpuLevel);

}  // namespace quintet
#endif
