#include "encoder/lookahead/block_costs.h"

#include <algorithm>

#include "dsp/weighting.h"
#include "encoder/lookahead/cells.h"
#include "encoder/quality_scale.h"

namespace quintet {
namespace {

// In quantiser steps: the coefficient from which a reference codes it, and the residual from which the picture would
// code it anew.
constexpr float kCodedMagnitude = 0.25F;
constexpr float kRecodedMagnitude = 0.55F;

// Small residuals are mostly noise, which the temporal filter keeps out of the references.
constexpr float kNoiseAllowance = 1.12F;

constexpr int kSide = kAnalysisBlockSize;
constexpr Size kBlock{kSide, kSide};
constexpr int kHadamardGain = 8;

template <class Pixel>
class BlockMeasurer {
 public:
  BlockMeasurer(const Frame& picture, const std::array<const Frame*, 2>& references, float qp, CpuLevel cpu)
      : picture_(picture),
        references_(references),
        kernels_(cpu),
        mix_(WeightingKernels<Pixel>::for_level(cpu).mix),
        limits_{limit_of(kCodedMagnitude, qp), limit_of(kRecodedMagnitude, qp)} {}

  BlockCost measure(Point origin, const std::array<MotionMap, 2>& motion) {
    const View<const Pixel> block = picture_.view<Pixel>(kLuma).offset(origin);
    BlockCost cost;
    View<const Pixel> best = block;
    uint32_t least = UINT32_MAX;
    const auto consider = [&](View<const Pixel> prediction, std::array<bool, 2> uses) {
      const uint32_t difference = kernels_.distortion.sad(block, prediction, kBlock);
      if (difference > least) return;
      least = difference;
      best = prediction;
      cost.uses = uses;
    };
    for (int side = 0; side < 2; ++side) {
      if (references_[side] == nullptr) continue;
      predict_block(buffer(side), *references_[side], kLuma, origin, motion[side].at(origin), kernels_);
      consider(buffer(side), {side == 0, side == 1});
    }
    if (references_[0] != nullptr && references_[1] != nullptr) {
      mix_(buffer(2), buffer(0), buffer(1), kBlock, 2);
      consider(buffer(2), {true, true});
    }

    const Spectrum spectrum = kernels_.analysis.spectrum(block, best, picture_.format.bit_depth - 8, limits_);
    const bool predicted = least != UINT32_MAX;
    const int remaining = predicted ? std::min(spectrum.residual, spectrum.texture) : spectrum.texture;
    cost.residual = static_cast<float>(remaining) / (kHadamardGain * kBlock.area());
    if (predicted) {
      cost.inherited = std::min(1.0F, kNoiseAllowance * static_cast<float>(spectrum.inherited) /
                                          static_cast<float>(spectrum.coded * limits_.inherited));
    }
    return cost;
  }

 private:
  static int limit_of(float steps, float qp) {
    return clip3(2, SpectrumLimits::kMax, static_cast<int>(kHadamardGain * steps * step_of_qp(qp)));
  }

  View<Pixel> buffer(int index) { return {&predictions_[index * kBlock.area()], kSide}; }

  const Frame& picture_;
  std::array<const Frame*, 2> references_;
  LookaheadKernels<Pixel> kernels_;
  decltype(WeightingKernels<Pixel>::mix) mix_;
  SpectrumLimits limits_;
  alignas(kRowAlignment) std::array<Pixel, 3 * kBlock.area() + kRowAlignment> predictions_{};
};

}  // namespace

void measure_blocks(PictureCosts& costs, const Frame& picture, const std::array<const Frame*, 2>& references,
                    CpuLevel cpu) {
  costs.blocks.resize(picture.format.size);
  with_sample_type(picture.format.bit_depth, [&]<class Pixel>(Pixel) {
    BlockMeasurer<Pixel> measurer(picture, references, costs.qp, cpu);
    for_each_cell(costs.blocks,
                  [&](Point origin) { costs.blocks.at(origin) = measurer.measure(origin, costs.motion); });
  });
}

}  // namespace quintet
