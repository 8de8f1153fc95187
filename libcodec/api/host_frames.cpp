#include "api/host_frames.h"

#include <new>

#include "base/error.h"

namespace quintet {
namespace {

static_assert(QUINTET_ALIGNMENT == kRowAlignment);

struct HostMemory : FrameMemory {
  explicit HostMemory(const QuintetAllocator& host) : allocator(host) {}
  HostMemory(const HostMemory&) = delete;
  HostMemory& operator=(const HostMemory&) = delete;
  ~HostMemory() override {
    if (handle != nullptr) allocator.release(allocator.context, handle);
  }

  QuintetAllocator allocator;
  void* handle = nullptr;
};

}  // namespace

Frame allocate_host_frame(const QuintetAllocator& allocator, const FrameFormat& format) {
  const auto memory = std::make_shared<HostMemory>(allocator);
  QuintetBuffer buffer{};
  buffer.format = {format.size.width, format.size.height, static_cast<QuintetChroma>(format.chroma), format.bit_depth};
  const QuintetStatus status = allocator.allocate(allocator.context, &buffer);
  if (status == QUINTET_ERROR_MEMORY) throw std::bad_alloc();
  if (status != QUINTET_OK) fail(Fault::BadArgument, "the allocator failed: ", quintet_status_text(status));
  if (buffer.handle == nullptr) fail(Fault::BadArgument, "the allocator gave no handle");
  memory->handle = buffer.handle;

  Frame frame{format, 0, {}, memory};
  for (int c = 0; c < format.components(); ++c) {
    const bool aligned =
        reinterpret_cast<uintptr_t>(buffer.planes[c]) % kRowAlignment == 0 && buffer.strides[c] % kRowAlignment == 0;
    const int row_size = format.plane_size(c).width * format.bytes_per_sample();
    if (buffer.planes[c] == nullptr || !aligned || buffer.strides[c] < row_size) {
      fail(Fault::BadArgument, "plane ", c, " from the allocator is missing, too narrow, or not aligned to ",
           kRowAlignment, " bytes");
    }
    frame.bytes[c] = {static_cast<std::byte*>(buffer.planes[c]), buffer.strides[c]};
  }
  return frame;
}

void* host_handle_of(const Frame& frame) {
  const auto* memory = dynamic_cast<const HostMemory*>(frame.memory.get());
  return memory != nullptr ? memory->handle : nullptr;
}

}  // namespace quintet
