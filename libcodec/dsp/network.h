// One layer of a small neural network. Sums are taken in a fixed order, so every CPU level gives the same bits.
#pragma once

#include "dsp/cpu_level.h"

namespace quintet {

// The even and the odd inputs are summed apart, and then added: two chains of additions run side by side.
struct NetworkKernels {
  // `weights` has a row for each of an even number of inputs. Outputs are a multiple of 16, and at least `floor`.
  void (*layer)(float* outputs, const float* inputs, const float* biases, const float* weights, int input_count,
                int output_count, float floor);

  static NetworkKernels for_level(CpuLevel level);
};

void install_vector_kernels(NetworkKernels& kernels, CpuLevel level);

}  // namespace quintet
