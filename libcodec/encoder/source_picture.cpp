#include "encoder/source_picture.h"

#include <algorithm>
#include <cstring>

#include "base/error.h"

namespace quintet {
namespace {

template <class Pixel>
void copy_plane(const Plane<Pixel>& target, View<const std::byte> source, Size size) {
  for (int y = 0; y < target.height; ++y) {
    Pixel* row = target.row(y);
    std::memcpy(row, source.row(std::min(y, size.height - 1)), size.width * sizeof(Pixel));
    std::fill(row + size.width, row + target.width, row[size.width - 1]);
  }
}

// Every kernel relies on the range of its samples.
void check_range(const Plane<uint16_t>& plane, int bit_depth, int component) {
  constexpr int kGroup = sizeof(uint64_t) / sizeof(uint16_t);  // Widths are multiples of it.
  uint64_t bits = 0;
  for (int y = 0; y < plane.height; ++y) {
    for (int x = 0; x < plane.width; x += kGroup) {
      uint64_t group = 0;
      std::memcpy(&group, &plane.at(x, y), sizeof(group));
      bits |= group;
    }
  }
  if ((bits & ~(0x0001000100010001U * static_cast<uint64_t>(max_sample(bit_depth)))) != 0) {
    fail(Fault::BadArgument, "plane ", component, " has a sample above ", max_sample(bit_depth), ", the largest of ",
         bit_depth, " bits");
  }
}

}  // namespace

Frame copy_source(const SourcePlanes& planes, const Video& video, FramePool& pool) {
  // Chroma gets half the margin on all sides, which in 4:2:2 would be too few rows.
  const int margin = kSourceMargin * (video.format.chroma == ChromaFormat::Yuv422 ? 2 : 1);
  Frame frame = pool.take(video.coded_format(), margin);
  const int bit_depth = video.format.bit_depth;
  for (int c = 0; c < video.format.components(); ++c) {
    with_sample_type(bit_depth, [&]<class Pixel>(Pixel) {
      copy_plane(frame.plane<Pixel>(c), planes[c], video.format.plane_size(c));
    });
    if (bit_depth > 8) check_range(frame.plane<uint16_t>(c), bit_depth, c);
  }
  return frame;
}

}  // namespace quintet
