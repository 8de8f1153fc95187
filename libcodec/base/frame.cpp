#include "base/frame.h"

#include <algorithm>

namespace quintet {
namespace {

template <class Pixel>
void extend_plane(const Plane<Pixel>& plane, int first_row, int end_row) {
  const int margin = plane.margin;
  for (int y = first_row; y < end_row; ++y) {
    Pixel* row = plane.row(y);
    std::fill_n(row - margin, margin, row[0]);
    std::fill_n(row + plane.width, margin, row[plane.width - 1]);
  }
  const auto repeat_row = [&](int row, int step) {
    for (int i = 1; i <= margin; ++i) {
      std::copy_n(plane.row(row) - margin, plane.width + 2 * margin, plane.row(row + i * step) - margin);
    }
  };
  if (first_row == 0) repeat_row(0, -1);
  if (end_row == plane.height) repeat_row(plane.height - 1, 1);
}

}  // namespace

void extend_borders(const Frame& frame, int first_row, int end_row) {
  if (frame.margin == 0 || first_row >= end_row) return;
  with_sample_type(frame.format.bit_depth, [&]<class Pixel>(Pixel) {
    for (int c = 0; c < frame.format.components(); ++c) {
      const int rows_per_sample = 1 << shift_y(frame.format.chroma, c);
      extend_plane(frame.plane<Pixel>(c), ceil_div(first_row, rows_per_sample), ceil_div(end_row, rows_per_sample));
    }
  });
}

Frame FramePool::take(const FrameFormat& format, int margin) {
  Frame frame{format, margin, {}, {}};
  std::array<size_t, kMaxComponents> origins{};
  size_t total = kRowAlignment;
  for (int c = 0; c < format.components(); ++c) {
    const Size size = format.plane_size(c);
    const int plane_margin = margin >> shift_x(format.chroma, c);
    const int left = round_up(plane_margin * format.bytes_per_sample(), kRowAlignment);
    int stride = round_up(left + (size.width + plane_margin) * format.bytes_per_sample(), kRowAlignment);
    // Rows a large power of two apart would all compete for the same cache sets.
    if (stride % 512 == 0) stride += kRowAlignment;
    frame.bytes[c].stride = stride;
    origins[c] = total + static_cast<size_t>(stride) * plane_margin + left;
    total += static_cast<size_t>(stride) * (size.height + 2 * plane_margin);
  }

  const std::shared_ptr<Storage> storage = pool_.take();
  if (const size_t size = total + size_t{2} * kRowAlignment; size > storage->size) {
    storage->bytes = slabs_.allocate(size);
    storage->size = size;
  }
  std::byte* base = storage->bytes.get();
  base += -reinterpret_cast<uintptr_t>(base) % kRowAlignment;
  for (int c = 0; c < format.components(); ++c) frame.bytes[c].data = base + origins[c];
  frame.memory = storage;
  return frame;
}

}  // namespace quintet
