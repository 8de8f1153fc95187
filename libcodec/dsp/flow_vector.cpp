#include "dsp/flow.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/flow_vector.cpp"
#include <hwy/foreach_target.h>

#include "dsp/simd.h"

#if QUINTET_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace quintet::HWY_NAMESPACE {
namespace {

template <class Pixel>
FlowMoments moments(View<const Pixel> source, View<const Pixel> prediction) {
  const hn::FixedTag<int16_t, kFlowTileSize> d;
  const hn::Repartition<int32_t, decltype(d)> d32;
  const auto load = [&](const Pixel* row) HWY_ATTR {
    const auto samples = hn::LoadU(hn::Rebind<Pixel, decltype(d)>(), row);
    if constexpr (sizeof(Pixel) == 1) {
      return hn::PromoteTo(d, samples);
    } else {
      return hn::BitCast(d, samples);
    }
  };
  const auto next = [&](auto v) HWY_ATTR { return hn::ShiftRightLanes<1>(d, v); };
  const auto inside = hn::FirstN(d, kFlowTileSize - 1);

  auto xx = hn::Zero(d32), xy = xx, yy = xx, x_error = xx, y_error = xx;
  auto above = load(prediction.data);
  auto error_above = load(source.data) - above;
  for (int y = 1; y < kFlowTileSize; ++y) {
    const auto below = load(prediction.row(y));
    const auto error_below = load(source.row(y)) - below;
    const auto across = hn::IfThenElseZero(inside, next(above + below) - (above + below));
    const auto down = hn::IfThenElseZero(inside, next(below - above) + (below - above));
    const auto error = next(error_above + error_below) + error_above + error_below;
    xx += multiply_add_pairs(across, across);
    xy += multiply_add_pairs(across, down);
    yy += multiply_add_pairs(down, down);
    x_error += multiply_add_pairs(across, error);
    y_error += multiply_add_pairs(down, error);
    above = below;
    error_above = error_below;
  }
  const auto total = [&](auto v) HWY_ATTR { return hn::GetLane(hn::SumOfLanes(d32, v)); };
  return {total(xx), total(xy), total(yy), total(x_error), total(y_error)};
}

template <class Pixel>
void install(FlowKernels<Pixel>& kernels) {
  kernels.moments = moments<Pixel>;
}

}  // namespace
}  // namespace quintet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace quintet {

template <class Pixel>
void install_vector_kernels(FlowKernels<Pixel>& kernels, CpuLevel level) {
  QUINTET_INSTALL_FOR_LEVEL(level, install<Pixel>, kernels);
}

template void install_vector_kernels(FlowKernels<uint8_t>&, CpuLevel);
template void install_vector_kernels(FlowKernels<uint16_t>&, CpuLevel);

}  // namespace quintet
#endif
