// The samples of one picture, in memory that the library or the host owns.
#pragma once

#include <array>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "base/geometry.h"
#include "base/plane.h"
#include "base/pool.h"
#include "base/slab_allocator.h"

namespace quintet {

// Rows start on multiples of this many bytes, and kernels may read (never write) as many beyond the end of any row.
inline constexpr int kRowAlignment = 64;

struct FrameFormat {
  Size size;
  ChromaFormat chroma = ChromaFormat::Yuv420;
  int bit_depth = 8;

  int components() const { return component_count(chroma); }
  int bytes_per_sample() const { return bit_depth > 8 ? 2 : 1; }
  Size plane_size(int component) const {
    return {ceil_div(size.width, 1 << shift_x(chroma, component)),
            ceil_div(size.height, 1 << shift_y(chroma, component))};
  }
  friend bool operator==(const FrameFormat&, const FrameFormat&) = default;
};

// Calls `action` with a value of the sample type for a bit depth: uint8_t up to 8 bits, otherwise uint16_t.
template <class Action>
decltype(auto) with_sample_type(int bit_depth, Action&& action) {
  return bit_depth > 8 ? action(uint16_t{}) : action(uint8_t{});
}

// Whatever keeps a frame's memory alive.
struct FrameMemory {
  virtual ~FrameMemory() = default;
};

// A handle: copies share the samples.
struct Frame {
  FrameFormat format;
  // Luma samples around the picture. Where chroma has half the width, it has half the margin on all four sides.
  int margin = 0;
  std::array<View<std::byte>, kMaxComponents> bytes{};
  std::shared_ptr<FrameMemory> memory;

  explicit operator bool() const { return bytes[kLuma].data != nullptr; }

  template <class Pixel>
  View<Pixel> view(int component) const {
    assert(static_cast<int>(sizeof(Pixel)) == format.bytes_per_sample());
    return {reinterpret_cast<Pixel*>(bytes[component].data),
            bytes[component].stride / static_cast<ptrdiff_t>(sizeof(Pixel))};
  }

  template <class Pixel>
  Plane<Pixel> plane(int component) const {
    const Size size = format.plane_size(component);
    return {view<Pixel>(component), size.width, size.height, margin >> shift_x(format.chroma, component)};
  }

  // The samples of a component from the place of a luma position.
  template <class Pixel>
  View<Pixel> at_luma(int component, Point luma) const {
    return view<Pixel>(component).offset(luma.x >> shift_x(format.chroma, component),
                                         luma.y >> shift_y(format.chroma, component));
  }
};

// Fills the margin beside the luma rows first_row..end_row - 1 and their chroma, and above or below them where they
// touch the picture's edge.
void extend_borders(const Frame& frame, int first_row, int end_row);

class FramePool {
 public:
  // The samples are left as they were.
  Frame take(const FrameFormat& format, int margin = 0);

 private:
  struct Storage : FrameMemory {
    SlabAllocator::Block bytes;
    size_t size = 0;
  };

  Pool<Storage> pool_;
  SlabAllocator slabs_;
};

}  // namespace quintet
