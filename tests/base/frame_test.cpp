#include "base/frame.h"

#include <gtest/gtest.h>

namespace quintet {
namespace {

TEST(Frame, BordersRepeatTheNearestSample) {
  FramePool pool;
  const Frame frame = pool.take({{16, 8}, ChromaFormat::Yuv422, 10}, 8);
  for (int c = 0; c < 3; ++c) {
    const Plane<uint16_t> plane = frame.plane<uint16_t>(c);
    for (int i = 0; i < plane.width * plane.height; ++i) plane.at(i % plane.width, i / plane.width) = i;
  }
  extend_borders(frame, 0, 4);
  extend_borders(frame, 4, 8);
  for (int c = 0; c < 3; ++c) {
    const Plane<uint16_t> plane = frame.plane<uint16_t>(c);
    for (int y = -plane.margin; y < plane.height + plane.margin; ++y) {
      for (int x = -plane.margin; x < plane.width + plane.margin; ++x) {
        ASSERT_EQ(plane.at(x, y), clip3(0, plane.height - 1, y) * plane.width + clip3(0, plane.width - 1, x));
      }
    }
  }
}

TEST(Frame, MemoryIsAlignedAndRecycled) {
  FramePool pool;
  const FrameFormat format{{50, 30}, ChromaFormat::Yuv420, 8};
  const std::byte* first = pool.take(format).bytes[kCr].data;
  EXPECT_EQ(reinterpret_cast<uintptr_t>(first) % kRowAlignment, 0U);
  const Frame again = pool.take(format);
  EXPECT_EQ(again.bytes[kCr].data, first);
  EXPECT_NE(pool.take(format).bytes[kCr].data, first);
}

}  // namespace
}  // namespace quintet
