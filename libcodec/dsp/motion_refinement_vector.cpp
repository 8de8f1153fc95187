#include "dsp/motion_refinement.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/motion_refinement_vector.cpp"
#include <hwy/foreach_target.h>

#include "dsp/filter_passes.h"

#if QUINTET_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace quintet::HWY_NAMESPACE {
namespace {

template <int kWidth>
using RowTag = hn::CappedTag<int16_t, kWidth>;

template <class D>
constexpr int kLanesOf = static_cast<int>(hn::MaxLanes(D()));

// Vector refinement.

template <class D, class Pixel>
HWY_INLINE void bilinear_strip(D d, DmvrBlock& target, View<const Pixel> corner, int x, int height, Point phase,
                               int bit_depth) {
  const auto between = [&](auto a, auto b, int sixteenths) HWY_ATTR {
    return a + hn::MulFixedPoint15(b - a, hn::Set(d, static_cast<int16_t>(sixteenths << 11)));
  };
  const auto row = [&](int y) HWY_ATTR {
    const auto left = load_widened(d, &corner.at(x, y));
    const auto right = load_widened(d, &corner.at(x + 1, y));
    const int shift = sizeof(Pixel) == 1 ? 2 : 10 - bit_depth;
    if (shift == 0) return between(left, right, phase.x);
    return between(hn::ShiftLeftSame(left, shift), hn::ShiftLeftSame(right, shift), phase.x);
  };
  auto above = row(0);
  for (int y = 0; y < height + 2 * kDmvrRange; ++y) {
    const auto below = row(y + 1);
    hn::Store(between(above, below, phase.y), d, &target.rows[y][x]);
    above = below;
  }
}

template <class Pixel>
HWY_FLATTEN void bilinear(DmvrBlock& target, View<const Pixel> source, Size size, Point phase, int bit_depth) {
  const View<const Pixel> corner = source.offset(-kDmvrRange, -kDmvrRange);
  const auto in_strips = [&](auto d) QUINTET_INLINED {
    for (int x = 0; x < size.width + 2 * kDmvrRange; x += kLanesOf<decltype(d)>) {
      bilinear_strip(d, target, corner, x, size.height, phase, bit_depth);
    }
  };
  if (HWY_MAX_BYTES > 32 && size.width == 16) return in_strips(RowTag<32>());
  in_strips(RowTag<16>());
}

// The cost of offset number kIndex in each column of a strip: at most 8 x 1023.
template <int kIndex, int kHeight, class D>
HWY_INLINE hn::Vec<D> column_costs(D d, const DmvrBlock& a, const DmvrBlock& b, int x) {
  constexpr int kColumn = kIndex % kDmvrSide;
  constexpr int kRow = kIndex / kDmvrSide;
  constexpr int kLast = kDmvrSide - 1;
  auto sum = hn::Zero(d);
  unrolled<kHeight / 2>([&](auto k) HWY_ATTR {
    sum += hn::Abs(hn::LoadU(d, &a.rows[2 * k + kRow][x + kColumn]) -
                   hn::LoadU(d, &b.rows[2 * k + kLast - kRow][x + kLast - kColumn]));
  });
  return sum;
}

// Lane i of each block, modulo kCount, gets a share of the cost of offset kFirst + i. Eight columns fit in uint16.
template <int kFirst, int kCount, int kHeight, class D>
HWY_INLINE hn::Vec<D> folded_costs(D d, const DmvrBlock& a, const DmvrBlock& b, int x) {
  if constexpr (kCount == 1) {
    return column_costs<kFirst, kHeight>(d, a, b, x);
  } else {
    const hn::Repartition<hwy::UnsignedFromSize<kCount>, D> groups;
    const auto first = hn::BitCast(groups, folded_costs<kFirst, kCount / 2, kHeight>(d, a, b, x));
    const auto second = hn::BitCast(groups, folded_costs<kFirst + kCount / 2, kCount / 2, kHeight>(d, a, b, x));
    return hn::BitCast(d, hn::InterleaveLower(groups, first, second)) +
           hn::BitCast(d, hn::InterleaveUpper(groups, first, second));
  }
}

template <int kIndex, int kWidth, int kHeight>
HWY_INLINE int one_cost(const DmvrBlock& a, const DmvrBlock& b) {
  const RowTag<kWidth> d;
  auto sum = hn::Zero(d);
  for (int x = 0; x < kWidth; x += kLanesOf<decltype(d)>) sum += column_costs<kIndex, kHeight>(d, a, b, x);
  const auto pairs = multiply_add_pairs(sum, hn::Set(d, 1));
  return hn::GetLane(hn::SumOfLanes(hn::DFromV<decltype(pairs)>(), pairs));
}

template <int kFirst, int kWidth, int kHeight>
HWY_INLINE void eight_costs(const DmvrBlock& a, const DmvrBlock& b, DmvrCosts& costs) {
  const RowTag<kWidth> d;
  alignas(32) std::array<uint16_t, kWidth> shares;
  const hn::RebindToUnsigned<decltype(d)> narrow;
  for (int x = 0; x < kWidth; x += kLanesOf<decltype(d)>) {
    hn::Store(hn::BitCast(narrow, folded_costs<kFirst, 8, kHeight>(d, a, b, x)), narrow, &shares[x]);
  }
  const hn::CappedTag<int32_t, 8> wide;
  const hn::Rebind<uint16_t, decltype(wide)> share;
  for (int i = 0; i < 8; i += kLanesOf<decltype(wide)>) {
    auto sum = hn::PromoteTo(wide, hn::Load(share, &shares[i]));
    if constexpr (kWidth == 16) sum += hn::PromoteTo(wide, hn::Load(share, &shares[8 + i]));
    hn::StoreU(sum, wide, &costs[kFirst + i]);
  }
}

// Calls action(width, height) with constants.
template <class Action>
HWY_INLINE auto with_constant_size(Size size, Action action) {
  const std::integral_constant<int, 8> half;
  const std::integral_constant<int, 16> full;
  if (size.width == 8) return action(half, full);
  return size.height == 8 ? action(full, half) : action(full, full);
}

HWY_FLATTEN int centre_cost(const DmvrBlock& a, const DmvrBlock& b, Size size) {
  return with_constant_size(
      size, [&](auto width, auto height) HWY_ATTR { return one_cost<kDmvrSide * kDmvrSide / 2, width, height>(a, b); });
}

HWY_FLATTEN void all_costs(const DmvrBlock& a, const DmvrBlock& b, Size size, DmvrCosts& costs) {
  with_constant_size(size, [&](auto width, auto height) HWY_ATTR {
    eight_costs<0, width, height>(a, b, costs);
    eight_costs<8, width, height>(a, b, costs);
    eight_costs<16, width, height>(a, b, costs);
    costs[24] = one_cost<24, width, height>(a, b);
  });
}

// Optical flow.

template <int kWidth, class Pixel>
class OpticalFlow {
 public:
  HWY_INLINE OpticalFlow(const std::array<FlowInput<Pixel>, 2>& lists, int height, int bit_depth)
      : lists_(lists), height_(height), bit_depth_(sizeof(Pixel) == 1 ? 8 : bit_depth) {}

  HWY_INLINE void predict(View<Pixel> target) {
    for (int list = 0; list < 2; ++list) store_coarse(lists_[list], coarse_[list]);
    for (int x = 0; x < kWidth; x += kLanes) sum_columns(x);
    for (int y = 0; y < height_; y += 4) {
      for (int x = 0; x < kWidth; x += kLanes) apply(target, x, y, unit_flows(x, y / 4));
    }
  }

 private:
  using D = RowTag<kWidth>;
  using V = hn::Vec<D>;
  using Wide = hn::Repartition<int32_t, D>;
  static constexpr int kLanes = kLanesOf<D>;

  // The terms that are summed over each unit's window.
  enum Term : uint8_t { kMagnitudeX, kMagnitudeY, kDriftX, kDriftY, kCoupling, kTermCount };
  using Terms = std::array<V, kTermCount>;

  // A row with a column more on each side, all within one cache line.
  struct alignas(64) RingedRow {
    std::array<int16_t, 32> values;

    HWY_INLINE V load(int x) const { return hn::LoadU(D(), &values[8 + x]); }
    HWY_INLINE void store(int x, V strip) { hn::StoreU(strip, D(), &values[8 + x]); }
    // The ring columns are the first lane of `left` and the last of `right`.
    HWY_INLINE void store(int x, V strip, V left, V right) {
      if (x == 0) store(-1, left);
      if (x + kLanes == kWidth) store(x + 1, right);
      store(x, strip);
    }
  };
  using CoarseBlock = std::array<RingedRow, 18>;

  // A list's block and its ring at the 8 bits that gradients use.
  HWY_INLINE void store_coarse(const FlowInput<Pixel> input, CoarseBlock& coarse) const {
    const auto ring = [&](int x, int y) HWY_ATTR {
      return hn::ShiftRightSame(load_widened(d_, &input.nearest.at(x, y)), bit_depth_ - 8);
    };
    for (int x = 0; x < kWidth; x += kLanes) {
      coarse[0].store(x, ring(x, -1));
      for (int y = 0; y < height_; ++y) {
        const V inside = hn::ShiftRight<6>(hn::LoadU(d_, &input.block.at(x, y))) + hn::Set(d_, kIntermediateBias >> 6);
        coarse[y + 1].store(x, inside, ring(x - 1, y), ring(x + 1, y));
      }
      coarse[height_ + 1].store(x, ring(x, height_));
    }
  }

  HWY_INLINE V sample(int list, int x, int y) const { return hn::LoadU(d_, &lists_[list].block.at(x, y)); }

  // Also leaves the row's gradient differences.
  HWY_INLINE Terms row_terms(int x, int y) {
    const auto across = [&](int list)
                            HWY_ATTR { return coarse_[list][y + 1].load(x + 1) - coarse_[list][y + 1].load(x - 1); };
    const auto down = [&](int list) HWY_ATTR { return coarse_[list][y + 2].load(x) - coarse_[list][y].load(x); };
    const std::array gradient_x{across(0), across(1)};
    const std::array gradient_y{down(0), down(1)};
    const V difference = hn::ShiftRight<4>(sample(1, x, y)) - hn::ShiftRight<4>(sample(0, x, y));
    hn::Store(gradient_x[0] - gradient_x[1], d_, &slope_x_[y][x]);
    hn::Store(gradient_y[0] - gradient_y[1], d_, &slope_y_[y][x]);
    const V mean_x = hn::ShiftRight<1>(gradient_x[0] + gradient_x[1]);
    const V mean_y = hn::ShiftRight<1>(gradient_y[0] + gradient_y[1]);
    return {hn::Abs(mean_x), hn::Abs(mean_y), times_sign(difference, mean_x), times_sign(difference, mean_y),
            times_sign(mean_x, mean_y)};
  }

  static HWY_INLINE Terms add(Terms a, const Terms& b) {
    unrolled<kTermCount>([&](auto term) HWY_ATTR { a[term] += b[term]; });
    return a;
  }

  // Sums the six rows of each unit's window. At the block's edges the outer row or column counts twice.
  HWY_INLINE void sum_columns(int x) {
    Terms row = row_terms(x, 0);
    Terms sum = add(row, row);
    for (int y = 0; y < height_; y += 4) {
      unrolled<3>([&](auto k) HWY_ATTR {
        row = row_terms(x, y + 1 + k);
        sum = add(sum, row);
      });
      const Terms next = y + 4 < height_ ? row_terms(x, y + 4) : row;
      sum = add(sum, next);
      unrolled<kTermCount>([&](auto term)
                               HWY_ATTR { column_sums_[y / 4][term].store(x, sum[term], sum[term], sum[term]); });
      sum = add(row, next);
    }
  }

  // The flow (x, y) of each unit as two int16, twice over.
  HWY_INLINE hn::Vec<Wide> unit_flows(int x, int unit_row) const {
    alignas(16) static constexpr std::array<int16_t, 8> kLastTwo{0, 0, 1, 1, 0, 0, 1, 1};
    const Wide wide;
    const auto window = [&](Term term) HWY_ATTR {
      const RingedRow& sums = column_sums_[unit_row][term];
      const auto halves = multiply_add_pairs(sums.load(x - 1), hn::Set(d_, 1)) +
                          multiply_add_pairs(sums.load(x + 1), hn::LoadDup128(d_, kLastTwo.data()));
      return halves + hn::Shuffle2301(halves);
    };
    // The exponent of a float is the logarithm. Where the magnitude is 0, so is the drift.
    const auto quotient = [&](auto drift, auto magnitude) HWY_ATTR {
      const auto as_float = hn::ConvertTo(hn::Rebind<float, Wide>(), magnitude | hn::Set(wide, 1));
      const auto log2 = hn::ShiftRight<23>(hn::BitCast(wide, as_float)) - hn::Set(wide, 127);
      return hn::Clamp(drift >> log2, hn::Set(wide, -15), hn::Set(wide, 15));
    };
    const auto flow_x = quotient(hn::ShiftLeft<2>(window(kDriftX)), window(kMagnitudeX));
    const auto flow_y = quotient(hn::ShiftLeft<2>(window(kDriftY)) - hn::ShiftRight<1>(flow_x * window(kCoupling)),
                                 window(kMagnitudeY));
    return (flow_x & hn::Set(wide, 0xFFFF)) | hn::ShiftLeft<16>(flow_y);
  }

  HWY_INLINE void apply(View<Pixel> target, int x, int top, hn::Vec<Wide> flows) const {
    const Wide wide;
    const SampleMaker<Pixel, D> maker(bit_depth_);
    const int shift = kIntermediateBits - bit_depth_ + 1;
    const auto offset = hn::Set(wide, 2 * kIntermediateBias + (1 << (shift - 1)));
    const auto finish = [&](V slopes, auto flow, V samples) HWY_ATTR {
      const auto sum = multiply_add_pairs(slopes, hn::BitCast(d_, flow)) + multiply_add_pairs(samples, hn::Set(d_, 1));
      return hn::ShiftRightSame(sum + offset, shift);
    };
    unrolled<4>([&](auto k) HWY_ATTR {
      const int y = top + k;
      const V slope_x = hn::Load(d_, &slope_x_[y][x]);
      const V slope_y = hn::Load(d_, &slope_y_[y][x]);
      const V a = sample(0, x, y);
      const V b = sample(1, x, y);
      const auto lower = finish(hn::InterleaveLower(d_, slope_x, slope_y), hn::InterleaveLower(wide, flows, flows),
                                hn::InterleaveLower(d_, a, b));
      const auto upper = finish(hn::InterleaveUpper(d_, slope_x, slope_y), hn::InterleaveUpper(wide, flows, flows),
                                hn::InterleaveUpper(d_, a, b));
      hn::StoreU(maker.clipped(pack_to_int16(lower, upper)), hn::Rebind<Pixel, D>(), &target.at(x, y));
    });
  }

  const std::array<FlowInput<Pixel>, 2> lists_;
  const int height_;
  const int bit_depth_;
  const D d_{};
  std::array<CoarseBlock, 2> coarse_;
  std::array<std::array<RingedRow, kTermCount>, 4> column_sums_;
  std::array<std::array<int16_t, kWidth>, 16> slope_x_;
  std::array<std::array<int16_t, kWidth>, 16> slope_y_;
};

template <class Pixel>
HWY_FLATTEN void optical_flow(View<Pixel> target, const std::array<FlowInput<Pixel>, 2>& lists, Size size,
                              int bit_depth) {
  if (size.width == 16) {
    OpticalFlow<16, Pixel>(lists, size.height, bit_depth).predict(target);
  } else {
    OpticalFlow<8, Pixel>(lists, size.height, bit_depth).predict(target);
  }
}

template <class Pixel>
void install(RefinementKernels<Pixel>& kernels) {
  kernels.bilinear = bilinear<Pixel>;
  kernels.optical_flow = optical_flow<Pixel>;
  if (kAboveAvx2) return;
  kernels.centre_cost = centre_cost;
  kernels.all_costs = all_costs;
}

}  // namespace
}  // namespace quintet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace quintet {

template <class Pixel>
void install_vector_kernels(RefinementKernels<Pixel>& kernels, CpuLevel level) {
  QUINTET_INSTALL_FOR_LEVEL(level, install<Pixel>, kernels);
}

template void install_vector_kernels(RefinementKernels<uint8_t>&, CpuLevel);
template void install_vector_kernels(RefinementKernels<uint16_t>&, CpuLevel);

}  // namespace quintet
#endif
