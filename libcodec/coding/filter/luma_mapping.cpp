#include "coding/filter/luma_mapping.h"

#include <algorithm>

#include "coding/coded_picture.h"

namespace quintet {
namespace {

constexpr int kUnitScale = 1 << kMappingScaleBits;

// Sums `count` samples of a line that has only `available`, repeating the last.
template <class Pixel>
int sum_of_line(const Pixel* first, ptrdiff_t step, int count, int available) {
  int sum = 0;
  for (int i = 0; i < count; ++i) sum += first[std::min(i, available - 1) * step];
  return sum;
}

}  // namespace

LumaMapping::LumaMapping(const LmcsAps& aps, int bit_depth) {
  aps.check(bit_depth);
  const int log2_bin_size = bit_depth - 4;
  int pivot = 0;
  for (int bin = 0; bin < kMappingPieces; ++bin) {
    const int codewords = aps.codewords(bin, bit_depth);
    const auto bin_size_over = [&](int divisor) {
      return static_cast<int16_t>((kUnitScale << log2_bin_size) / divisor);
    };
    forward_.start[bin] = static_cast<int16_t>(bin << log2_bin_size);
    forward_.base[bin] = static_cast<int16_t>(pivot);
    forward_.slope[bin] = static_cast<int16_t>(round_shift(codewords * kUnitScale, log2_bin_size));
    inverse_.start[bin] = static_cast<int16_t>(pivot);
    // All that lies beyond the last bin in use counts as the bin after it.
    inverse_.base[bin] = static_cast<int16_t>(std::min(bin, aps.max_bin_idx + 1) << log2_bin_size);
    inverse_.slope[bin] = codewords == 0 ? int16_t{0} : bin_size_over(codewords);
    chroma_scales_[bin] = codewords == 0 ? int16_t{kUnitScale} : bin_size_over(codewords + aps.delta_crs);
    pivot += codewords;
  }
}

template <class Pixel>
int LumaMapping::chroma_scale(const CodedPicture& picture, const Ctu& ctu, Point luma) const {
  const int side = std::min(picture.sps->ctu_size(), kMaxTransformSize);
  Point corner{luma.x & -side, luma.y & -side};
  const BlockInfo unit = picture.blocks.luma.at(corner);
  if ((1 << unit.log2_width) > side) corner.x = ctu.area.x;
  if ((1 << unit.log2_height) > side) corner.y = ctu.area.y;

  const View<const Pixel> samples = picture.frame().view<Pixel>(kLuma).offset(corner);
  int sum = 0;
  int count = 0;
  if (corner.x > ctu.area.x || ctu.neighbours.has_left()) {
    sum += sum_of_line(&samples.at(-1, 0), samples.stride, side, ctu.area.bottom() - corner.y);
    count += side;
  }
  if (corner.y > ctu.area.y || ctu.neighbours.has_above()) {
    sum += sum_of_line(samples.row(-1), 1, side, ctu.area.right() - corner.x);
    count += side;
  }
  const int average = count == 0 ? 1 << (picture.sps->bit_depth() - 1) : round_shift(sum, floor_log2(count));
  return chroma_scales_[inverse_.piece_of(average)];
}

template int LumaMapping::chroma_scale<uint8_t>(const CodedPicture&, const Ctu&, Point) const;
template int LumaMapping::chroma_scale<uint16_t>(const CodedPicture&, const Ctu&, Point) const;

}  // namespace quintet
