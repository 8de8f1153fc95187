// Frames in memory that the host owns.
#pragma once

#include "base/frame.h"
#include "quintet/decoder.h"

namespace quintet {

// Throws std::bad_alloc if the host has no memory, and an Error if what it gives breaks the rules of QuintetBuffer.
Frame allocate_host_frame(const QuintetAllocator& allocator, const FrameFormat& format);

// The host's name for a frame's memory; null if the library owns it.
void* host_handle_of(const Frame& frame);

}  // namespace quintet
