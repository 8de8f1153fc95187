#include "encoder/lookahead/activity.h"

#include <algorithm>
#include <array>

#include "dsp/distortion.h"
#include "encoder/lookahead/cells.h"
#include "encoder/quality_scale.h"

namespace quintet {
namespace {

constexpr int kSide = 8;
// Below about this variance a block is simply flat, and being flatter still makes errors no more visible.
constexpr float kFlatActivity = 64;

// The share of the published offset that serves structural similarity best.
constexpr float kFullStrength = 0.85F;

// The harmonic mean, which follows the flattest blocks as the published minimum does, but is not set by a single one.
float activity_of(const Grid<float, 3>& activity, const Rect& group) {
  float sum = 0;
  for_each_cell(group, kSide, [&](Point cell) { sum += 1 / (activity.at(cell) + kFlatActivity); });
  return static_cast<float>(group.area()) / (kSide * kSide) / sum;
}

}  // namespace

Grid<float, 3> measure_activity(const Frame& picture, CpuLevel cpu) {
  Grid<float, 3> activity;
  activity.resize(picture.format.size);
  with_sample_type(picture.format.bit_depth, [&]<class Pixel>(Pixel) {
    static constexpr std::array<Pixel, kRowAlignment> kZeros{};
    constexpr int kArea = kSide * kSide;
    const auto kernels = DistortionKernels<Pixel>::for_level(cpu);
    const auto divisor = static_cast<float>(kArea * kArea << 2 * (picture.format.bit_depth - 8));
    for_each_cell(activity, [&](Point cell) {
      const View<const Pixel> block = picture.view<Pixel>(kLuma).offset(cell);
      const uint64_t sum = kernels.sad(block, {kZeros.data(), 0}, {kSide, kSide});
      const uint64_t squares = kernels.sse(block, {kZeros.data(), 0}, {kSide, kSide});
      activity.at(cell) = 1 + static_cast<float>(squares * kArea - sum * sum) / divisor;
    });
  });
  return activity;
}

float activity_qp_offset(float activity, float average_activity) {
  return 6 * log2_of((2 * activity + average_activity) / (activity + 2 * average_activity));
}

void add_activity_offsets(Grid<float, 3>& offsets, const Grid<float, 3>& activity, int group_size, float strength) {
  const Size size{activity.columns() * kSide, activity.rows() * kSide};
  const auto for_each_group = [&](auto visit) {
    for_each_tile(size, group_size, [&](const Rect& group) { visit(group, activity_of(activity, group)); });
  };
  const auto mean_over_picture = [&](auto value_of) {
    double sum = 0;
    for_each_group([&](const Rect& group, float own) { sum += double{value_of(own)} * group.area(); });
    return static_cast<float>(sum / size.area());
  };
  const float average = exp2_of(mean_over_picture(log2_of));
  const float mean_offset = mean_over_picture([&](float own) { return activity_qp_offset(own, average); });
  for_each_group([&](const Rect& group, float own) {
    const float offset = kFullStrength * strength * (activity_qp_offset(own, average) - mean_offset);
    for_each_cell(group, kSide, [&](Point cell) { offsets.at(cell) += offset; });
  });
}

}  // namespace quintet
