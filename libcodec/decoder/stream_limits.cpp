#include "decoder/stream_limits.h"

#include <algorithm>

#include "base/error.h"
#include "bitstream/levels.h"

namespace quintet {
namespace {

constexpr int kMaxBitDepth = 10;
constexpr int64_t kMebibyte = 1 << 20;

// Bytes for one picture.
struct MemoryUse {
  int64_t stored;  // Its samples and its motion for later pictures.
  int64_t work;    // While it is being decoded: blocks, motion and levels.
};

MemoryUse memory_use(const Sps& sps) {
  const int64_t luma = sps.max_picture_size().area();
  const int chroma_shift = shift_x(sps.chroma_format(), kCb) + shift_y(sps.chroma_format(), kCb);
  const int64_t samples = luma + (sps.has_chroma() ? 2 * luma >> chroma_shift : 0);
  return {samples * (sps.bit_depth() > 8 ? 2 : 1) + luma / 2, 6 * luma + 2 * samples};
}

}  // namespace

void check_sequence(const Sps& sps, const DecoderSettings& settings) {
  const int profile = sps.profile_tier_level.general_profile_idc;
  if (is_version_2_profile(profile)) {
    fail(Fault::Unsupported, "the profile ", profile_name(profile),
         " belongs to version 2 of H.266 and is not supported");
  }
  if (sps.bit_depth() > kMaxBitDepth) {
    fail(Fault::Unsupported, "a depth of ", sps.bit_depth(), " bits is not supported; the limit is ", kMaxBitDepth);
  }
  const Size size = sps.max_picture_size();
  if (size.area() > settings.max_pixels) {
    fail(Fault::OverLimit, "the picture size ", size.width, "x", size.height,
         " is beyond the limit max-pixels=", settings.max_pixels);
  }
}

int allowed_pictures_in_flight(const Sps& sps, int references, int threads, const DecoderSettings& settings) {
  const MemoryUse use = memory_use(sps);
  const int64_t buffer = use.stored * std::max(references, sps.dpb.max_dec_pic_buffering_minus1);
  const int64_t affordable = (settings.max_memory * kMebibyte - buffer) / (use.stored + use.work);
  if (affordable < 1) {
    fail(Fault::OverLimit, "the stream needs ", (buffer + use.stored + use.work) / kMebibyte + 1,
         " MiB, which is beyond the limit max-memory=", settings.max_memory);
  }
  // The CTU rows of one picture already occupy several threads.
  const int suitable = threads == 1 ? 1 : std::min(threads / 2 + 2, 6);
  return static_cast<int>(
      std::min<int64_t>(settings.pictures_in_flight > 0 ? settings.pictures_in_flight : suitable, affordable));
}

}  // namespace quintet
