// The times of a stream: how far apart its pictures are, and when each packet is to be decoded.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>

#include "encoder/source_picture.h"

namespace quintet {

inline constexpr int64_t kNoTime = INT64_MIN;

class Timeline {
 public:
  Timeline(const Video& video, int reorder_depth);

  // The picture's own time, or one that follows the last if it has none. Throws Error unless it is later than the last.
  int64_t checked_pts(int64_t pts) const;

  // For each picture in display order, with a checked time. Returns the seconds since the picture before.
  float add(const PictureLabel& label);

  struct Decoding {
    int64_t dts = 0;
    double seconds_since_previous = 0;
  };
  // For each packet in coding order. The decoding times are the pictures' times, delayed by the reorder depth.
  Decoding next_decoding();

 private:
  double seconds_per_tick_;
  double nominal_seconds_;
  int64_t nominal_ticks_;
  int reorder_depth_;
  std::optional<int64_t> last_pts_;
  std::optional<int64_t> last_dts_;
  std::deque<int64_t> decoding_times_;
};

}  // namespace quintet
