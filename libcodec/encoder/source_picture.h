// A picture as the caller gives it, and the encoder's own copy.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "base/frame.h"
#include "bitstream/sei.h"
#include "encoder/settings.h"

namespace quintet {

// Motion analysis and the temporal filter look this far beyond the picture.
inline constexpr int kSourceMargin = 32;

struct Region {
  Rect area;
  float qp_offset = 0;
};

// What travels with a picture into its packet.
struct PictureLabel {
  int64_t pts = 0;
  int64_t duration = 0;
  uint64_t opaque = 0;
};

// What comes with a picture beside its samples.
struct SourceNotes {
  PictureLabel label;
  float seconds = 0;  // Since the picture before.
  bool force_key = false;
  std::vector<Region> regions;  // Where they overlap, the first counts.
  std::vector<SeiMessage> messages;
};

// The caller's planes, in the format of the video.
using SourcePlanes = std::array<View<const std::byte>, kMaxComponents>;

// A copy at the coded size, with the last column and row repeated up to it. The margin is not filled. Throws Error if a
// sample is beyond the bit depth.
Frame copy_source(const SourcePlanes& planes, const Video& video, FramePool& pool);

}  // namespace quintet
