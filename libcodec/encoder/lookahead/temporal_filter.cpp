#include "encoder/lookahead/temporal_filter.h"

#include <algorithm>

#include "base/fixed_vector.h"
#include "encoder/quality_scale.h"

namespace quintet {
namespace {

constexpr int kSide = kAnalysisBlockSize;
// The weight of a perfect match next to the picture, beside the picture's own 1.
constexpr float kFullWeight = 0.65F;
constexpr float kLossPerPicture = 0.15F;
// In quantiser steps: the block error at which the weight is halved, and the sample difference at which it is gone.
constexpr float kHalvingError = 0.1F;
constexpr float kLargestDifference = 0.7F;
constexpr int kLeastReach = 2;
// Strength follows the distance to the references, since so many pictures predict from this one. It is 1 at 32.
constexpr float kStrengthExponent = 0.7F;
constexpr float kKeyStrength = 1.5F;
constexpr float kLeastFilteredDistance = 16;

template <class Pixel>
class BlockFilter {
 public:
  BlockFilter(const Frame& target, const Frame& picture, float qp, float strength, CpuLevel cpu)
      : target_(target),
        picture_(picture),
        kernels_(cpu),
        step_(step_of_qp(qp) * static_cast<float>(1 << (picture.format.bit_depth - 8))),
        strength_(strength) {}

  void filter(Point origin, std::span<const FilterNeighbour> neighbours) {
    FixedVector<const FilterNeighbour*, kMaxFilterNeighbours> used;
    FixedVector<BlendInput<Pixel>, kMaxFilterNeighbours> inputs;
    const float reach = kLargestDifference * step_;
    for (const FilterNeighbour& neighbour : neighbours) {
      const View<Pixel> prediction = buffer(inputs.size());
      predict_block(prediction, neighbour.frame, kLuma, origin, neighbour.motion.at(origin), kernels_);
      const float weight = weight_of(picture_.at_luma<Pixel>(kLuma, origin), prediction, neighbour.distance);
      if (weight < kNegligibleWeight) continue;
      used.push_back(&neighbour);
      inputs.push_back({prediction.data, weight, 1 / (reach * reach)});
    }
    for (int c = 0; c < picture_.format.components(); ++c) {
      for (int i = 0; c != kLuma && i < used.size(); ++i) {
        predict_block(buffer(i), used[i]->frame, c, origin, used[i]->motion.at(origin), kernels_);
      }
      kernels_.analysis.blend(target_.at_luma<Pixel>(c, origin), picture_.at_luma<Pixel>(c, origin),
                              in_component({0, 0, kSide, kSide}, picture_.format.chroma, c).size(),
                              {inputs.begin(), inputs.end()});
    }
  }

 private:
  static constexpr float kNegligibleWeight = 0.02F;

  float weight_of(View<const Pixel> block, View<const Pixel> prediction, int distance) const {
    const float error =
        static_cast<float>(kernels_.distortion.sse(block, prediction, {kSide, kSide})) / (kSide * kSide);
    const float halving = kHalvingError * step_;
    return strength_ * kFullWeight / (1 + kLossPerPicture * static_cast<float>(distance - 1)) /
           (1 + error / (halving * halving));
  }

  View<Pixel> buffer(int index) { return {&predictions_[index * kSide * kSide], kSide}; }

  const Frame& target_;
  const Frame& picture_;
  LookaheadKernels<Pixel> kernels_;
  float step_;
  float strength_;
  alignas(kRowAlignment) std::array<Pixel, kMaxFilterNeighbours * kSide * kSide + kRowAlignment> predictions_{};
};

}  // namespace

int filter_reach(int effort) {
  return kLeastReach + 2 * effort;
}

float filter_strength(const PicturePlace& place, int effort) {
  if (place.is_key()) return kKeyStrength;
  if (place.minor) return 0;
  const auto distance = static_cast<float>(place.number - place.nearest[0]);
  if (place.kind == PictureKind::Between && distance < kLeastFilteredDistance / static_cast<float>(1 << effort)) {
    return 0;
  }
  return power_of(distance / 32, kStrengthExponent);
}

void filter_temporally(const Frame& target, const Frame& picture, std::span<const FilterNeighbour> neighbours,
                       int first_row, int end_row, float qp, float strength, CpuLevel cpu) {
  with_sample_type(picture.format.bit_depth, [&]<class Pixel>(Pixel) {
    BlockFilter<Pixel> filter(target, picture, qp, strength, cpu);
    for (int y = first_row; y < end_row; y += kSide) {
      for (int x = 0; x < picture.format.size.width; x += kSide) filter.filter({x, y}, neighbours);
    }
  });
}

}  // namespace quintet
