#include "coding/intra/cclm.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "bitstream/sps.h"

namespace quintet {
namespace {

// 16 / (1 + i / 16), but halved for i = 0: with the exponent, it stands in for a division.
constexpr std::array<int, 16> kReciprocals{8, 15, 14, 13, 13, 12, 12, 11, 11, 10, 10, 9, 9, 9, 9, 8};

SamplePair mean_of(SamplePair a, SamplePair b) {
  return {(a.luma + b.luma + 1) >> 1, (a.chroma + b.chroma + 1) >> 1};
}

LinearModel line_through(SamplePair dark, SamplePair bright) {
  const int run = bright.luma - dark.luma;
  const int rise = bright.chroma - dark.chroma;
  if (run == 0) return {0, 0, dark.chroma};
  const int fraction = ((run << 4) >> floor_log2(run)) & 15;
  const int run_bits = floor_log2(run) + static_cast<int>(fraction != 0);
  const int rise_bits = rise == 0 ? 0 : floor_log2(std::abs(rise)) + 1;
  LinearModel model{round_shift(rise * kReciprocals[fraction], rise_bits), 3 + run_bits - rise_bits};
  if (model.shift < 1) model = {15 * sign(model.slope), 1};
  model.offset = dark.chroma - ((model.slope * dark.luma) >> model.shift);
  return model;
}

}  // namespace

CclmRules CclmRules::of(const Sps& sps) {
  switch (sps.chroma_format()) {
    case ChromaFormat::Yuv420:
      return {sps.chroma_vertical_collocated_flag ? LumaFilter::Cross : LumaFilter::TwoRows, sps.ctu_size() / 2};
    case ChromaFormat::Yuv422: return {LumaFilter::OneRow, sps.ctu_size()};
    default: return {LumaFilter::Copy, sps.ctu_size()};
  }
}

LinearModel fit_linear_model(const std::array<SamplePair, 4>& pairs) {
  // Not just any sort: the order of the steps decides between equal luma values.
  std::array dark{pairs[0], pairs[2]};
  std::array bright{pairs[1], pairs[3]};
  if (dark[0].luma > dark[1].luma) std::swap(dark[0], dark[1]);
  if (bright[0].luma > bright[1].luma) std::swap(bright[0], bright[1]);
  if (dark[0].luma > bright[1].luma) std::swap(dark, bright);
  if (dark[1].luma > bright[0].luma) std::swap(dark[1], bright[0]);
  return line_through(mean_of(dark[0], dark[1]), mean_of(bright[0], bright[1]));
}

template <class Pixel>
CclmPredictor<Pixel>::CclmPredictor(const IntraKernels<Pixel>& kernels, const CclmRules& rules, View<const Pixel> luma,
                                    const IntraBlock& block)
    : kernels_(kernels), luma_(luma), block_(block), filter_(rules.filter), filter_above_(rules.filter) {
  // Of the CTU above, only one row is kept.
  if (filter_ != LumaFilter::Copy && (block.area.y & (rules.ctu_height - 1)) == 0) filter_above_ = LumaFilter::OneRow;

  const Size size = block.area.size();
  const bool needs_padding =
      (block.left == 0 && filter_ != LumaFilter::Copy) || (block.above == 0 && filter_ == LumaFilter::Cross);
  if (!needs_padding) {
    kernels.downsample_luma(downsampled_.data(), size, luma, filter_);
    return;
  }
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      downsampled_[y * size.width + x] = static_cast<Pixel>(padded_luma(filter_, x, y));
    }
  }
}

template <class Pixel>
int CclmPredictor<Pixel>::padded_luma(LumaFilter filter, int x, int y) const {
  constexpr int kReach = -3;
  const Point first{block_.left > 0 ? kReach : 0, block_.above > 0 ? kReach : 0};
  const auto sample = [&](int i, int j) -> int { return luma_.at(std::max(i, first.x), std::max(j, first.y)); };
  return downsampled_luma(filter, sample, x, y);
}

template <class Pixel>
LinearModel CclmPredictor<Pixel>::model(View<const Pixel> chroma, int mode) const {
  const Size size = block_.area.size();
  const int extension = mode == kCclmMode ? 0 : std::min(size.width, size.height);
  const int above = mode == kCclmLeftMode ? 0 : std::min(block_.above, size.width + extension);
  const int beside = mode == kCclmTopMode ? 0 : std::min(block_.left, size.height + extension);
  if (above == 0 && beside == 0) return {0, 0, 1 << (block_.bit_depth - 1)};

  const int log2_per_side = above > 0 && beside > 0 ? 1 : 2;
  std::array<SamplePair, 4> pairs;
  int count = 0;
  const auto pick = [&](int length, auto pair_at) {
    const int start = length >> (log2_per_side + 1);
    const int step = std::max(1, length >> log2_per_side);
    for (int i = 0; i < std::min(length, 1 << log2_per_side); ++i) pairs[count++] = pair_at(start + i * step);
  };
  pick(above, [&](int x) { return SamplePair{padded_luma(filter_above_, x, -1), chroma.at(x, -1)}; });
  pick(beside, [&](int y) { return SamplePair{padded_luma(filter_, -1, y), chroma.at(-1, y)}; });
  if (count == 2) pairs = {pairs[1], pairs[0], pairs[1], pairs[0]};
  return fit_linear_model(pairs);
}

template <class Pixel>
void CclmPredictor<Pixel>::predict(View<Pixel> target, View<const Pixel> chroma, int mode) const {
  kernels_.apply_model(target, block_.area.size(), downsampled_.data(), model(chroma, mode),
                       max_sample(block_.bit_depth));
}

template class CclmPredictor<uint8_t>;
template class CclmPredictor<uint16_t>;

}  // namespace quintet
