#include "encoder/rate_control/rate_control.h"

#include <algorithm>

#include "encoder/quality_scale.h"

namespace quintet {
namespace {

// With this, a CRF gives about the PSNR that it gives in x265.
constexpr float kBaseQpAboveCrf = 14;
constexpr float kLosslessQp = 4;
constexpr float kLowestBaseQp = -6;
constexpr float kHighestBaseQp = 80;

// How far the base QP may move: from one window to the next, and between the pictures of a mini-GOP.
constexpr float kMaxQpChangePerSecond = 6;
constexpr float kMaxQpChangeInWindow = 3;
constexpr float kLoadHalfLife = 20;  // Seconds.

// Shares of the buffer: what a plan must leave in it at all times and at its end, and what one picture may take.
constexpr double kLeastFullness = 0.1;
constexpr double kLeastFinalFullness = 0.4;
constexpr double kLargestPicture = 0.7;

float initial_base_qp(const RateSettings& rate, const Video& video) {
  switch (rate.mode()) {
    case RateMode::Lossless: return kLosslessQp - static_cast<float>(6 * (video.format.bit_depth - 8));
    case RateMode::FixedQp: return static_cast<float>(rate.qp);
    case RateMode::Quality: return static_cast<float>(rate.crf) + kBaseQpAboveCrf;
    case RateMode::Bitrate: break;
  }
  // Ordinary video takes about this many bits a picture at a base QP of 32.
  const float typical_bits = power_of(static_cast<float>(video.format.size.area()), 0.75F);
  const auto bits = static_cast<float>(1000 * rate.bitrate / video.frame_rate.value());
  return std::clamp(32 - 5 * log2_of(bits / typical_bits), 10.0F, 55.0F);
}

// The lowest value in a range at which a condition holds that only gets truer, or else the highest.
template <class Condition>
float lowest_where(float low, float high, Condition holds) {
  if (holds(low)) return low;
  while (high - low > 0.02F) {
    const float middle = (low + high) / 2;
    (holds(middle) ? high : low) = middle;
  }
  return high;
}

}  // namespace

void RateControl::Load::add(int picture_class, double picture_bits, float base_qp, double picture_seconds) {
  bits[picture_class] += picture_bits * exp2_of(base_qp / typical_qp_per_halving(picture_class));
  seconds += picture_seconds;
}

double RateControl::Load::bits_of(int picture_class, float base_qp) const {
  return bits[picture_class] * exp2_of(-base_qp / typical_qp_per_halving(picture_class));
}

RateControl::RateControl(const Settings& settings, const Video& video, const Statistics* statistics)
    : settings_(settings.rate),
      statistics_(statistics),
      aims_at_rate_(settings.rate.mode() == RateMode::Bitrate),
      key_interval_((settings.keyint == 0 ? INT32_MAX : settings.keyint) / video.frame_rate.value()),
      base_qp_(initial_base_qp(settings.rate, video)),
      buffer_(settings.rate) {
  if (statistics == nullptr) return;
  for (const PictureStatistics& picture : statistics->pictures()) {
    remaining_.add(picture.picture_class, static_cast<double>(picture.bits), picture.qp - picture.qp_offset,
                   picture.seconds);
  }
  base_qp_ = base_qp_for_rate(kHighestBaseQp);
}

void RateControl::foresee(std::vector<Forecast> window, bool ends_stream) {
  window_.assign(window.begin(), window.end());
  ends_stream_ = ends_stream;
  for (Forecast& forecast : window_) {
    if (statistics_ == nullptr) break;
    // The curve moves with the picture's offset, so that its cost is what it was at the same base QP.
    const PictureStatistics& first = statistics_->pictures()[forecast.number];
    forecast.picture_class = first.picture_class;
    forecast.curve = {first.qp - first.qp_offset + forecast.qp_offset, static_cast<float>(first.bits),
                      typical_qp_per_halving(first.picture_class)};
  }
  if (!aims_at_rate_) return;
  const bool at_start = learnt_ == 0 && in_flight_.empty();
  // Early on, a guess is still being corrected.
  const auto haste = static_cast<float>(1 + 4 / (1 + seconds_));
  base_qp_ = window_qp_ =
      base_qp_for_rate(at_start ? kHighestBaseQp : haste * kMaxQpChangePerSecond * unforeseen_seconds_);
  unforeseen_seconds_ = 0;
}

float RateControl::choose_qp(int64_t reported) {
  for (; learnt_ < reported; ++learnt_) {
    const std::lock_guard lock(outcomes_mutex_);
    learn(in_flight_.front(), outcomes_.front());
    in_flight_.pop_front();
    outcomes_.pop_front();
  }
  const Forecast forecast = window_.front();
  if (aims_at_rate_ && unforeseen_seconds_ > 0) {
    base_qp_ = std::clamp(base_qp_for_rate(kMaxQpChangeInWindow), window_qp_ - kMaxQpChangeInWindow,
                          window_qp_ + kMaxQpChangeInWindow);
  }
  const float qp = settings_.has_buffer() ? qp_within_buffer(base_qp_) : picture_qp(forecast, base_qp_);
  window_.pop_front();
  in_flight_.push_back({forecast, qp});
  unforeseen_seconds_ += forecast.seconds;
  if (statistics_ != nullptr) {
    const PictureStatistics& first = statistics_->pictures()[forecast.number];
    remaining_.add(first.picture_class, -static_cast<double>(first.bits), first.qp - first.qp_offset, -first.seconds);
  }
  return qp;
}

void RateControl::report(const Outcome& outcome) {
  const std::lock_guard lock(outcomes_mutex_);
  outcomes_.push_back(outcome);
}

void RateControl::learn(const Chosen& chosen, const Outcome& outcome) {
  const Forecast& forecast = chosen.forecast;
  excess_bits_ += outcome.bits + outcome.filler_bits - 1000 * settings_.bitrate * forecast.seconds;
  seconds_ += forecast.seconds;
  buffer_.fullness = outcome.buffer_fullness;

  // The first pass errs steadily, while the lookahead's error changes with the scene.
  const float half_life = statistics_ != nullptr ? kLoadHalfLife : 1;
  const double kept = exp2_of(-forecast.seconds / half_life);
  for (Correction& correction : corrections_) correction = {correction.actual * kept, correction.forecast * kept};
  corrections_[forecast.picture_class].actual += outcome.bits;
  corrections_[forecast.picture_class].forecast += forecast.curve.at(outcome.qp);

  const double kept_load = exp2_of(-forecast.seconds / kLoadHalfLife);
  for (double& bits : recent_.bits) bits *= kept_load;
  recent_.seconds *= kept_load;
  recent_.add(forecast.picture_class, outcome.bits, outcome.qp - forecast.qp_offset, forecast.seconds);
}

// A class of which little has been seen lately follows the others.
double RateControl::correction(int picture_class) const {
  constexpr double kWeightOfOthers = 0.03;
  Correction all{1, 1};
  for (const Correction& one : corrections_) all = {all.actual + one.actual, all.forecast + one.forecast};
  const Correction& own = corrections_[picture_class];
  return (own.actual + kWeightOfOthers * all.actual) / (own.forecast + kWeightOfOthers * all.forecast);
}

float RateControl::picture_qp(const Forecast& forecast, float base_qp) const {
  return std::clamp(base_qp + forecast.qp_offset, static_cast<float>(settings_.min_qp),
                    static_cast<float>(settings_.max_qp));
}

double RateControl::expected_bits(const Forecast& forecast, float qp) const {
  return correction(forecast.picture_class) * forecast.curve.at(qp);
}

// By how much the target would be missed at the horizon, if the base QP stayed at this.
double RateControl::excess_bits(float base_qp) const {
  const double rate = 1000 * settings_.bitrate;
  double excess = excess_bits_;
  for (const auto& [forecast, qp] : in_flight_) excess += expected_bits(forecast, qp) - rate * forecast.seconds;
  if (statistics_ != nullptr) {
    for (int c = 0; c < kPictureClasses; ++c) excess += correction(c) * remaining_.bits_of(c, base_qp);
    return excess - rate * remaining_.seconds;
  }
  for (const Forecast& forecast : window_) {
    excess += expected_bits(forecast, picture_qp(forecast, base_qp)) - rate * forecast.seconds;
  }
  return ends_stream_ ? excess : excess + excess_bits_beyond_window(base_qp);
}

// The unknown future is taken to be like the recent past and the window. A far horizon keeps the quality steady, but
// the stream may end before it; so it recedes as the stream grows.
double RateControl::excess_bits_beyond_window(float base_qp) const {
  Load load = recent_;
  const auto add = [&](const Forecast& forecast) {
    load.add(forecast.picture_class, expected_bits(forecast, picture_qp(forecast, base_qp)), base_qp, forecast.seconds);
  };
  for (const Chosen& chosen : in_flight_) add(chosen.forecast);
  for (const Forecast& forecast : window_) add(forecast);
  // The stream's first key picture says nothing about how often there will be others.
  double rate =
      load.bits_of(kKeyClass, base_qp) / std::max(load.seconds, std::min(key_interval_, double{kLoadHalfLife}));
  for (int c = kKeyClass + 1; c < kPictureClasses; ++c) rate += load.bits_of(c, base_qp) / load.seconds;
  // Before any other picture is known, each is taken to cost a share of the key picture.
  if (learnt_ == 0 && in_flight_.empty() && window_.size() == 1) {
    rate = std::max(rate, 0.15 * load.bits_of(kKeyClass, base_qp) / load.seconds);
  }
  return (rate - 1000 * settings_.bitrate) * std::clamp(seconds_ / 4, 1.5, 30.0);
}

float RateControl::base_qp_for_rate(float max_step) const {
  return lowest_where(std::max(kLowestBaseQp, base_qp_ - max_step), std::min(kHighestBaseQp, base_qp_ + max_step),
                      [&](float base_qp) { return excess_bits(base_qp) <= 0; });
}

BufferModel RateControl::buffer_before_next() const {
  BufferModel buffer = buffer_;
  const auto wait_for = [&](const Forecast& forecast) {
    if (forecast.number > 0) buffer.fill(forecast.seconds);
  };
  for (const auto& [forecast, qp] : in_flight_) {
    wait_for(forecast);
    buffer.fullness = std::max(0.0, buffer.fullness - expected_bits(forecast, qp));
  }
  wait_for(window_.front());
  return buffer;
}

bool RateControl::buffer_holds(float base_qp) const {
  BufferModel buffer = buffer_before_next();
  const double floor = std::min(kLeastFullness * buffer.size, buffer.fullness / 4);
  const double start = buffer.fullness;
  double seconds = 0;
  for (const Forecast& forecast : window_) {
    // A picture too large for any buffer is cut down by itself, not by starving all others.
    buffer.fullness -= std::min(expected_bits(forecast, picture_qp(forecast, base_qp)), kLargestPicture * buffer.size);
    if (buffer.fullness < floor) return false;
    buffer.fill(forecast.seconds);
    seconds += forecast.seconds;
  }
  // A short window cannot refill the buffer, but it must go that way.
  return ends_stream_ ||
         buffer.fullness >= std::min(kLeastFinalFullness * buffer.size, start + buffer.rate * seconds / 4);
}

float RateControl::qp_within_buffer(float base_qp) const {
  const Forecast& next = window_.front();
  const float safe_base_qp = lowest_where(base_qp, kHighestBaseQp, [&](float qp) { return buffer_holds(qp); });
  const BufferModel buffer = buffer_before_next();
  const double allowed = std::min(kLargestPicture * buffer.size, (1 - kLeastFullness) * buffer.fullness);
  return lowest_where(picture_qp(next, safe_base_qp), static_cast<float>(settings_.max_qp),
                      [&](float qp) { return expected_bits(next, qp) <= allowed; });
}

}  // namespace quintet
