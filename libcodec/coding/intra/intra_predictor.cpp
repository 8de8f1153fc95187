#include "coding/intra/intra_predictor.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include "coding/intra/wide_angle.h"

namespace quintet {
namespace {

// The magnitude of invAngle, by steps from the axis.
constexpr auto kInverseAngles = [] {
  std::array<int, kAngles.size()> inverse{};
  for (size_t i = 1; i < kAngles.size(); ++i) inverse[i] = (16384 + kAngles[i] / 2) / kAngles[i];
  return inverse;
}();

// intraHorVerDistThres, by the mean log2 of the sides.
constexpr std::array<int, 7> kSharpSteps{0, 0, 24, 14, 2, 0, 0};

// Fills in pieces of 16 bytes, without the call that a variable length would take. The last may overshoot.
template <class Pixel>
void fill_roughly(Pixel* target, int count, Pixel value) {
  constexpr int kPiece = 16 / sizeof(Pixel);
  std::array<Pixel, kPiece> piece;
  piece.fill(value);
  for (int i = 0; i < count; i += kPiece) std::memcpy(target + i, piece.data(), sizeof(piece));
}

template <class Pixel>
void copy_row(Pixel* target, const Pixel* source, int count) {
  int i = 0;
  for (; i + 16 <= count; i += 16) std::memcpy(target + i, source + i, 16 * sizeof(Pixel));
  for (; i + 4 <= count; i += 4) std::memcpy(target + i, source + i, 4 * sizeof(Pixel));
  for (; i < count; ++i) target[i] = source[i];
}

// The means of `count` equal parts of a line.
template <class Pixel>
void reduce(int* means, int count, const Pixel* line, int length) {
  const int log2_part = floor_log2(length) - floor_log2(count);
  for (int i = 0; i < count; ++i) {
    int sum = 0;
    for (int j = 0; j < 1 << log2_part; ++j) sum += *line++;
    means[i] = round_shift(sum, log2_part);
  }
}

}  // namespace

template <class Pixel>
IntraPredictor<Pixel>::IntraPredictor(const IntraKernels<Pixel>& kernels, View<const Pixel> samples,
                                      const IntraBlock& block)
    : kernels_(kernels),
      block_(block),
      size_(block.area.size()),
      shape_(block.is_sub_partition() ? block.isp_unit : size_),
      reach_{size_.width + shape_.width, size_.height + shape_.height},
      log2_area_(floor_log2(size_.area())),
      pdpc_scale_(size_.height >= 4 && block.line == 0 ? (log2_area_ - 2) >> 2 : kNoPdpc),
      filters_(block.luma && block.line == 0 && !block.is_sub_partition()) {
  gather(samples);
}

// Clauses 8.4.5.2.8 and 8.4.5.2.9. What is available is one run, so substitution only ever repeats its two ends.
template <class Pixel>
void IntraPredictor<Pixel>::gather(View<const Pixel> samples) {
  const int first = block_.line + 1;
  const int above = std::min(block_.above, reach_.width);
  const int beside = std::min(block_.left, reach_.height);
  const View<const Pixel> corner = samples.offset(-first, -first);
  Pixel* top = plain_.top();
  Pixel* left = plain_.left();

  Pixel nearest = static_cast<Pixel>(1 << (block_.bit_depth - 1));
  if (above > 0) nearest = corner.at(first, 0);
  if (beside > 0) nearest = corner.at(0, first);
  const bool has_corner = above > 0 && beside > 0;
  for (int i = 0; i < first; ++i) {
    top[i] = has_corner ? corner.at(i, 0) : nearest;
    left[i] = has_corner ? corner.at(0, i) : nearest;
  }

  copy_row(top + first, corner.data + first, above);
  fill_roughly(top + first + above, reach_.width - above + kPadding,
               above > 0 ? corner.at(first + above - 1, 0) : nearest);
  for (int i = first; i < first + beside; ++i) nearest = left[i] = corner.at(0, i);
  fill_roughly(left + first + beside, reach_.height - beside + kPadding, nearest);
}

// Clause 8.4.5.2.10.
template <class Pixel>
auto IntraPredictor<Pixel>::smoothed_if_allowed() -> Lines& {
  if (!filters_ || log2_area_ <= 5) return plain_;
  if (has_smoothed_) return smoothed_;
  const auto corner = static_cast<Pixel>((plain_.left()[1] + 2 * plain_.top()[0] + plain_.top()[1] + 2) >> 2);
  const auto smooth = [&](Pixel* target, const Pixel* source, int reach) {
    target[0] = corner;
    kernels_.smooth(target, source, reach);
    fill_roughly(target + reach, 1, source[reach]);
  };
  smooth(smoothed_.top(), plain_.top(), reach_.width);
  smooth(smoothed_.left(), plain_.left(), reach_.height);
  has_smoothed_ = true;
  return smoothed_;
}

template <class Pixel>
void IntraPredictor<Pixel>::predict(View<Pixel> target, int mode) {
  if (mode == kPlanarMode) {
    kernels_.planar(target, size_, smoothed_if_allowed().view(), pdpc_scale_);
  } else if (mode == kDcMode) {
    kernels_.dc(target, size_, {plain_.top() + block_.line, plain_.left() + block_.line}, pdpc_scale_);
  } else if (mode == kHorizontalMode || mode == kVerticalMode) {
    predict_straight(target, mode, pdpc_scale_);
  } else {
    predict_direction(target, wide_angle_mode(mode, shape_));
  }
}

template <class Pixel>
void IntraPredictor<Pixel>::predict_bdpcm(View<Pixel> target, int mode) {
  predict_straight(target, mode, kNoPdpc);
}

template <class Pixel>
void IntraPredictor<Pixel>::predict_straight(View<Pixel> target, int mode, int pdpc_scale) {
  const Direction direction{.line = block_.line,
                            .pdpc_scale = pdpc_scale,
                            .max_value = max_sample(block_.bit_depth),
                            .from_left = mode == kHorizontalMode};
  kernels_.straight(target, size_, plain_.view(), direction);
}

// Clause 8.4.5.2.13.
template <class Pixel>
void IntraPredictor<Pixel>::predict_direction(View<Pixel> target, int wide_mode) {
  Direction direction{.angle = prediction_angle(wide_mode),
                      .inverse_angle = kInverseAngles[std::abs(steps_from_axis(wide_mode))],
                      .line = block_.line,
                      .max_value = max_sample(block_.bit_depth),
                      .from_left = wide_mode < kDiagonalMode,
                      .filter = block_.luma ? AngularFilter::Sharp : AngularFilter::Linear};

  // Whole slopes need no interpolation, and smooth the lines instead.
  const bool whole_slope = direction.angle % 32 == 0;
  Lines& lines = whole_slope ? smoothed_if_allowed() : plain_;
  const int distance = std::min(std::abs(wide_mode - kVerticalMode), std::abs(wide_mode - kHorizontalMode));
  if (filters_ && !whole_slope && distance > kSharpSteps[log2_area_ / 2]) direction.filter = AngularFilter::Smooth;

  const int depth = direction.from_left ? size_.width : size_.height;
  if (direction.angle < 0) {
    Pixel* main = direction.from_left ? lines.left() : lines.top();
    const Pixel* side = direction.from_left ? lines.top() : lines.left();
    const int count = -(((depth + block_.line) * direction.angle) >> 5) - block_.line;
    const int inverse_angle = direction.inverse_angle;
    for (int i = 1; i <= count; ++i) main[-i] = side[std::min(side_offset(i, inverse_angle), depth)];
  } else if (pdpc_scale_ != kNoPdpc) {
    direction.pdpc_scale = clip3(kNoPdpc, 2, floor_log2(depth) - floor_log2(3 * direction.inverse_angle - 2) + 8);
  }
  kernels_.angular(target, size_, lines.view(), direction);
}

// Clause 8.4.5.2.2.
template <class Pixel>
void IntraPredictor<Pixel>::prepare_mip() {
  const int size_class = mip_size_class(size_);
  const int count = size_class == 0 ? 2 : 4;
  // Top, left and top again, so that both orders are runs.
  std::array<int, 12> means{};
  reduce(means.data(), count, plain_.top() + 1, size_.width);
  reduce(means.data() + count, count, plain_.left() + 1, size_.height);
  std::copy_n(means.data(), count, means.data() + 2 * count);

  for (int transposed = 0; transposed < 2; ++transposed) {
    const int* ordered = means.data() + transposed * count;
    MipInput& input = mip_inputs_[transposed];
    input = {{}, ordered[0]};
    int16_t* value = input.values.data();
    if (size_class < 2) *value++ = static_cast<int16_t>((1 << (block_.bit_depth - 1)) - input.base);
    for (int i = 1; i < 2 * count; ++i) *value++ = static_cast<int16_t>(ordered[i] - input.base);
  }
  has_mip_inputs_ = true;
}

template <class Pixel>
void IntraPredictor<Pixel>::predict_mip(View<Pixel> target, int mip_mode, bool transposed) {
  if (!has_mip_inputs_) prepare_mip();
  kernels_.mip(target, size_, plain_.view(), mip_inputs_[static_cast<int>(transposed)],
               mip_matrix(mip_size_class(size_), mip_mode, transposed), max_sample(block_.bit_depth));
}

template class IntraPredictor<uint8_t>;
template class IntraPredictor<uint16_t>;

}  // namespace quintet
