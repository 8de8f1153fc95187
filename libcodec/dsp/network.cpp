#include "dsp/network.h"

#include <algorithm>

namespace quintet {
namespace {

void layer(float* outputs, const float* inputs, const float* biases, const float* weights, int input_count,
           int output_count, float floor) {
  for (int o = 0; o < output_count; ++o) {
    float even = biases[o];
    float odd = 0;
    for (int i = 0; i < input_count; i += 2) {
      even += inputs[i] * weights[i * output_count + o];
      odd += inputs[i + 1] * weights[(i + 1) * output_count + o];
    }
    outputs[o] = std::max(even + odd, floor);
  }
}

}  // namespace

NetworkKernels NetworkKernels::for_level(CpuLevel level) {
  NetworkKernels kernels{quintet::layer};
  install_vector_kernels(kernels, level);
  return kernels;
}

}  // namespace quintet
