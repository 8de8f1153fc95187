#include "encoder/video.h"

#include <algorithm>

#include "base/error.h"

namespace quintet {

FrameFormat Video::output_format() const {
  FrameFormat output = format;
  output.size = {round_up(format.size.width, 1 << shift_x(format.chroma, kCb)),
                 round_up(format.size.height, 1 << shift_y(format.chroma, kCb))};
  return output;
}

FrameFormat Video::coded_format() const {
  FrameFormat coded = format;
  coded.size = {round_up(format.size.width, 8), round_up(format.size.height, 8)};
  return coded;
}

void check_video(const Video& video) {
  const auto [width, height] = video.format.size;
  if (std::min(width, height) < 2 || std::max(width, height) > kMaxEncodedSide) {
    fail(Fault::BadArgument, "cannot encode ", width, "x", height, " pictures: each side must be 2..", kMaxEncodedSide);
  }
  if (video.format.bit_depth != 8 && video.format.bit_depth != 10) {
    fail(Fault::Unsupported, "cannot encode a bit depth of ", video.format.bit_depth, ": it must be 8 or 10");
  }
}

}  // namespace quintet
