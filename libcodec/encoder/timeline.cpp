#include "encoder/timeline.h"

#include <algorithm>
#include <cmath>

#include "base/error.h"

namespace quintet {
namespace {

// Leaves room for differences and for the times before the first.
constexpr int64_t kMaxTime = int64_t{1} << 61;
constexpr int64_t kMaxStep = int64_t{1} << 48;

}  // namespace

Timeline::Timeline(const Video& video, int reorder_depth)
    : seconds_per_tick_(video.time_base.value()),
      nominal_seconds_(1 / video.frame_rate.value()),
      nominal_ticks_(std::clamp<int64_t>(std::llround(nominal_seconds_ / seconds_per_tick_), 1, kMaxStep)),
      reorder_depth_(reorder_depth) {}

int64_t Timeline::checked_pts(int64_t pts) const {
  if (pts == kNoTime) pts = last_pts_ ? *last_pts_ + nominal_ticks_ : 0;
  if (pts > kMaxTime || pts < -kMaxTime) fail(Fault::BadArgument, "pts ", pts, " is beyond +-2^61");
  if (last_pts_ && pts <= *last_pts_) {
    fail(Fault::BadArgument, "pts ", pts, " does not rise above ", *last_pts_, ", that of the picture before");
  }
  return pts;
}

float Timeline::add(const PictureLabel& label) {
  double seconds = nominal_seconds_;
  if (last_pts_) {
    seconds = static_cast<double>(label.pts - *last_pts_) * seconds_per_tick_;
  } else {
    const int64_t step = label.duration > 0 ? std::min(label.duration, nominal_ticks_) : nominal_ticks_;
    for (int i = reorder_depth_; i > 0; --i) decoding_times_.push_back(label.pts - i * step);
  }
  decoding_times_.push_back(label.pts);
  last_pts_ = label.pts;
  return static_cast<float>(seconds);
}

Timeline::Decoding Timeline::next_decoding() {
  const int64_t dts = decoding_times_.front();
  decoding_times_.pop_front();
  const Decoding decoding{dts, static_cast<double>(dts - last_dts_.value_or(dts)) * seconds_per_tick_};
  last_dts_ = dts;
  return decoding;
}

}  // namespace quintet
