#include "dsp/network.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/network_vector.cpp"
#include <hwy/foreach_target.h>

#include "dsp/simd.h"

#if QUINTET_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace quintet::HWY_NAMESPACE {
namespace {

void layer(float* outputs, const float* inputs, const float* biases, const float* weights, int input_count,
           int output_count, float floor) {
  const hn::CappedTag<float, 8> d;
  const int lanes = static_cast<int>(hn::Lanes(d));
  for (int o = 0; o < output_count; o += 2 * lanes) {
    auto even_low = hn::LoadU(d, biases + o);
    auto even_high = hn::LoadU(d, biases + o + lanes);
    auto odd_low = hn::Zero(d);
    auto odd_high = hn::Zero(d);
    const float* row = weights + o;
    for (int i = 0; i < input_count; i += 2, row += 2 * output_count) {
      const auto even = hn::Set(d, inputs[i]);
      const auto odd = hn::Set(d, inputs[i + 1]);
      even_low += even * hn::LoadU(d, row);
      even_high += even * hn::LoadU(d, row + lanes);
      odd_low += odd * hn::LoadU(d, row + output_count);
      odd_high += odd * hn::LoadU(d, row + output_count + lanes);
    }
    hn::StoreU(hn::Max(even_low + odd_low, hn::Set(d, floor)), d, outputs + o);
    hn::StoreU(hn::Max(even_high + odd_high, hn::Set(d, floor)), d, outputs + o + lanes);
  }
}

void install(NetworkKernels& kernels) {
  if (kAboveAvx2) return;
  kernels.layer = layer;
}

}  // namespace
}  // namespace quintet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace quintet {

void install_vector_kernels(NetworkKernels& kernels, CpuLevel level) {
  QUINTET_INSTALL_FOR_LEVEL(level, install, kernels);
}

}  // namespace quintet
#endif
