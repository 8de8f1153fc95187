// Included by the vector kernels of inter prediction, once per Highway target. They hold the same columns of two rows
// in the halves of one vector of int16, which keeps the vector full for blocks of half its width.
#if defined(QUINTET_DSP_ROW_PAIRS_H) == defined(HWY_TARGET_TOGGLE)
#ifdef QUINTET_DSP_ROW_PAIRS_H
#undef QUINTET_DSP_ROW_PAIRS_H
#else
#define QUINTET_DSP_ROW_PAIRS_H
#endif

#include "dsp/sample_vectors.h"
#include "dsp/weighting.h"

#if QUINTET_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace quintet::HWY_NAMESPACE {

template <class D>
inline constexpr int kPairWidth = static_cast<int>(hn::MaxLanes(D())) / 2;

// Calls `action` with the tag of the widest row pair that tiles the width. Width 2 is treated as 4.
template <class Action>
HWY_INLINE void with_row_pairs(int width, Action action) {
  if constexpr (HWY_MAX_BYTES >= 64) {
    if (width % 16 == 0) return action(hn::CappedTag<int16_t, 32>());
  }
  if constexpr (HWY_MAX_BYTES >= 32) {
    if (width % 8 == 0) return action(hn::CappedTag<int16_t, 16>());
  }
  action(hn::CappedTag<int16_t, 8>());
}

template <class D, class T>
HWY_INLINE hn::Vec<D> load_halves(D d, const T* lower, const T* upper) {
  const hn::Half<D> half;
  return hn::Combine(d, hn::LoadU(half, upper), hn::LoadU(half, lower));
}

template <class D, class T>
HWY_INLINE hn::Vec<D> load_pair(D d, const T* first_row, const T* second_row) {
  return widen_samples(d, load_halves(hn::Rebind<T, D>(), first_row, second_row));
}

template <class D, class T>
HWY_INLINE hn::Vec<D> load_pair(D d, View<T> rows) {
  return load_pair(d, rows.row(0), rows.row(1));
}

// `width` is the block's, and matters only if it is 2.
template <class V, class T>
HWY_INLINE void store_pair(V pair, View<T> rows, int width) {
  const hn::Half<hn::DFromV<V>> half;
  if constexpr (hn::MaxLanes(half) == 4) {
    if (width == 2) {
      const hn::Half<decltype(half)> two;
      hn::StoreU(hn::LowerHalf(two, hn::LowerHalf(half, pair)), two, rows.row(0));
      hn::StoreU(hn::LowerHalf(two, hn::UpperHalf(half, pair)), two, rows.row(1));
      return;
    }
  }
  hn::StoreU(hn::LowerHalf(half, pair), half, rows.row(0));
  hn::StoreU(hn::UpperHalf(half, pair), half, rows.row(1));
}

// The last steps of all predictions.
template <class Pixel, class D>
class SampleMaker {
 public:
  using V = hn::Vec<D>;
  using Samples = hn::Vec<hn::Rebind<Pixel, D>>;

  HWY_INLINE explicit SampleMaker(int bit_depth) {
    const int depth = sizeof(Pixel) == 1 ? 8 : bit_depth;
    top_ = hn::Set(D(), static_cast<int16_t>(max_sample(depth)));
    middle_ = hn::Set(D(), static_cast<int16_t>(1 << (depth - 1)));
    scale_of_one_ = hn::Set(D(), static_cast<int16_t>(2 << depth));
    scale_of_two_ = hn::Set(D(), static_cast<int16_t>(1 << depth));
  }

  HWY_INLINE Samples clipped(V values) const { return clip_to_samples<Pixel>(values, top_); }
  HWY_INLINE Samples of_unbiased(V values) const { return clipped(hn::MulFixedPoint15(values, scale_of_one_)); }
  HWY_INLINE Samples of_intermediate(V values) const {
    return clipped(hn::MulFixedPoint15(values, scale_of_one_) + middle_);
  }
  // A sum that saturates would be clipped anyway.
  HWY_INLINE Samples average(V a, V b) const {
    return clipped(hn::MulFixedPoint15(hn::SaturatedAdd(a, b), scale_of_two_) + middle_);
  }

 private:
  V top_;
  V middle_;
  V scale_of_one_;
  V scale_of_two_;
};

}  // namespace quintet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif
