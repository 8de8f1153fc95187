#include "coding/inter/reference_samples.h"

#include <algorithm>
#include <cassert>
#include <cstring>

namespace quintet {
namespace {

// Copies `size` samples from `origin` on, with both coordinates limited to the bounds. May write a little past each
// row.
template <class Pixel>
void copy_clamped(View<Pixel> target, View<const Pixel> plane, const Rect& bounds, Point origin, Size size) {
  constexpr int kRun = 16 / sizeof(Pixel);  // Runs of a constant length become single instructions.
  const int inside_begin = clip3(0, size.width, bounds.x - origin.x);
  const int inside_end = clip3(inside_begin, size.width, bounds.right() - origin.x);
  for (int y = 0; y < size.height; ++y) {
    const Pixel* source = plane.row(clip3(bounds.y, bounds.bottom() - 1, origin.y + y));
    Pixel* row = target.row(y);
    for (int x = 0; x < inside_begin; x += kRun) std::fill_n(row + x, kRun, Pixel{source[bounds.x]});
    for (int x = inside_begin; x < inside_end; x += kRun) {
      std::memcpy(row + x, &source[origin.x + x], kRun * sizeof(Pixel));
    }
    for (int x = inside_end; x < size.width; x += kRun) std::fill_n(row + x, kRun, Pixel{source[bounds.right() - 1]});
  }
}

}  // namespace

template <class Pixel>
View<const Pixel> ReferencePlane<Pixel>::build(const Rect& wanted, EdgeBuffer<Pixel>& buffer) const {
  assert(wanted.width + 16 <= EdgeBuffer<Pixel>::kStride && wanted.height <= EdgeBuffer<Pixel>::kRows);
  const View<Pixel> target{buffer.samples.data(), EdgeBuffer<Pixel>::kStride};
  const Rect bounds = block_of(reference_bounds(slice_, picture_));
  const auto copy_columns = [&](int begin, int end, int shift) {
    if (begin == end) return;
    copy_clamped(target.offset(begin, 0), plane(), bounds, {wanted.x + begin + shift, wanted.y},
                 {end - begin, wanted.height});
  };
  if (!wraps()) {
    copy_columns(0, wanted.width, 0);
    return target;
  }
  const int period = slice_.pps->wraparound_offset(slice_.sps->min_cb_size()) >> shift_.x;
  const int inside_begin = clip3(0, wanted.width, -wanted.x);
  const int inside_end = clip3(0, wanted.width, (picture_.frame.format.size.width >> shift_.x) - wanted.x);
  copy_columns(0, inside_begin, period);
  copy_columns(inside_begin, inside_end, 0);
  copy_columns(inside_end, wanted.width, -period);
  return target;
}

template class ReferencePlane<uint8_t>;
template class ReferencePlane<uint16_t>;

}  // namespace quintet
