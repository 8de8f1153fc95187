// The measures from which the encoder decides.
#include "dsp/analysis.h"

#include <array>

#include "dsp/distortion.h"
#include "dsp/flow.h"
#include "dsp/network.h"
#include "kernel_benchmark.h"

namespace quintet::benchmarks {

void add_analysis_cases() {
  add<DistortionKernels>("distortion/sad", kBlockSizes,
                         [](const auto& k, auto& t) { t.time(k.sad, t.source, t.reference, t.size); });
  add<DistortionKernels>("distortion/sse", kBlockSizes,
                         [](const auto& k, auto& t) { t.time(k.sse, t.source, t.reference, t.size); });
  add<DistortionKernels>("distortion/satd", kBlockSizes,
                         [](const auto& k, auto& t) { t.time(k.satd, t.source, t.reference, t.size); });

  add<AnalysisKernels>("analysis/halve", {{64, 64}},
                       [](const auto& k, auto& t) { t.time(k.halve, t.target, t.source, t.size); });
  add<AnalysisKernels>("analysis/spectrum", {{16, 16}}, [](const auto& k, auto& t) {
    t.time(k.spectrum, t.source, t.reference, t.kBitDepth - 8, SpectrumLimits{20, 40});
  });
  add<AnalysisKernels>("analysis/blend", {{8, 8}, {16, 16}}, []<class Pixel>(const auto& k, Trial<Pixel>& t) {
    std::array<BlendInput<Pixel>, 4> inputs;
    inputs.fill({t.source.row(1), 0.7F, 0.001F});
    t.time(k.blend, t.target, t.source, t.size, inputs);
  });

  add<FlowKernels>("flow/moments", {{kFlowTileSize, kFlowTileSize}},
                   [](const auto& k, auto& t) { t.time(k.moments, t.source, t.reference); });

  // The sizes are inputs by outputs.
  add<NetworkKernels>("network/layer", {{56, 32}, {32, 16}}, [](const auto& k, auto& t) {
    alignas(64) std::array<float, 56 * 32> values;
    alignas(64) std::array<float, 32> outputs;
    values.fill(0.5F);
    t.time(k.layer, outputs.data(), values.data(), values.data(), values.data(), t.size.width, t.size.height, 0.0F);
  });
}

}  // namespace quintet::benchmarks
