#include "encoder/rate_control/rate_control.h"

#include <algorithm>

#include "encoder/quality_scale.h"

namespace quintet {
namespace {

// With this, a CRF gives about the PSNR that it gives in x265.
constexpr float kBaseQpAboveCrf = 14.0F;
constexpr float kLosslessQp = 4;

// How far the base QP may move: from one window to the next, and between the pictures of a mini-GOP.
constexpr float kMaxQpChangePerSecond = 6;
constexpr float kMaxQpRise = 6;
constexpr float kMaxQpFall = 4;           // A picture much finer than its references codes all their errors.
constexpr float kFurtherQpFallAtEnd = 8;  // Of a single pass, where nothing else can make up a shortfall.
constexpr float kMaxQpChangeInWindow = 3;
// Shares of the target: a miss that is not worth moving the base QP for, and one that lifts the limits above.
constexpr double kToleratedMiss = 0.008;
constexpr double kGrossExcess = 0.04;

// In seconds: how long the past is remembered, and how far beyond the window an error is to be made good.
constexpr float kLoadHalfLife = 20;
constexpr double kNearestHorizon = 1;
constexpr double kFarthestHorizon = 30;
// What a picture is taken to cost while only a key picture is known.
constexpr double kBlindShareOfKey = 0.15;

// Shares of the buffer: what a plan must leave in it at all times and at its end, and what one picture may take.
constexpr double kLeastFullness = 0.1;
constexpr double kLeastFinalFullness = 0.4;
constexpr double kLargestPicture = 0.7;

float header_bits_of(const Settings& settings) {
  constexpr float kSlice = 88;
  constexpr float kDelimiter = 56;
  constexpr std::array<float, 4> kHashes{0, 472, 136, 184};
  return kSlice + (settings.delimiters ? kDelimiter : 0) + kHashes[static_cast<size_t>(settings.hash)];
}

float initial_base_qp(const RateSettings& rate, const Video& video) {
  switch (rate.mode()) {
    case RateMode::Lossless: return kLosslessQp - static_cast<float>(6 * (video.format.bit_depth - 8));
    case RateMode::FixedQp: return static_cast<float>(rate.qp);
    case RateMode::Quality: return static_cast<float>(rate.crf) + kBaseQpAboveCrf;
    case RateMode::Bitrate: break;
  }
  // Ordinary video takes about this many bits a picture at a base QP of 36.
  const float typical_bits = power_of(static_cast<float>(video.format.size.area()), 0.75F);
  const auto bits = static_cast<float>(1000 * rate.bitrate / video.frame_rate.value());
  return std::clamp(36 - 5 * log2_of(bits / typical_bits), 15.0F, 55.0F);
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

RateControl::RateControl(const Settings& settings, const Video& video, const Statistics* statistics)
    : settings_(settings.rate),
      statistics_(statistics),
      aims_at_rate_(settings.rate.mode() == RateMode::Bitrate),
      header_bits_(header_bits_of(settings)),
      key_interval_((settings.keyint == 0 ? INT32_MAX : settings.keyint) / video.frame_rate.value()),
      base_qp_(initial_base_qp(settings.rate, video)),
      buffer_(settings.rate) {
  if (statistics == nullptr) return;
  for (const PictureStatistics& picture : statistics->pictures()) {
    remaining_.add(from_first_pass(picture.forecast.number), 1);
  }
  base_qp_ = base_qp_for_rate(kLowestBaseQp, kHighestBaseQp);
}

Forecast RateControl::from_first_pass(int64_t number) const {
  Forecast forecast = statistics_->pictures()[number].forecast;
  forecast.curve.bits = std::max(1.0F, forecast.curve.bits - header_bits_);
  return forecast;
}

// The curve moves with the picture's offset, so that its cost is what it was at the same base QP.
void RateControl::adopt_first_pass(Forecast& forecast) const {
  const Forecast first = from_first_pass(forecast.number);
  forecast.picture_class = first.picture_class;
  forecast.curve = first.curve;
  forecast.curve.qp += forecast.qp_offset - first.qp_offset;
}

void RateControl::foresee(std::span<const Forecast> window, bool ends_stream) {
  window_.assign(window.begin(), window.end());
  // A first pass tells most if it stays near the one base QP that the second will use, so it makes up for nothing.
  ends_stream_ = ends_stream && (settings_.pass != 1 || settings_.has_buffer());
  if (statistics_ != nullptr) {
    for (Forecast& forecast : window_) adopt_first_pass(forecast);
  }
  if (!aims_at_rate_) return;
  const bool at_start = learnt_ == 0 && in_flight_.empty();
  // Early on, a guess is still being corrected.
  const auto haste = static_cast<float>(1 + 4 / (1 + seconds_));
  const float step = haste * kMaxQpChangePerSecond * unforeseen_seconds_;
  const Forecast& next = window_.front();
  const float slack = statistics_ == nullptr ? refresh_.slack(next, base_qp_ + next.qp_offset) : 0;
  base_qp_ = window_qp_ =
      at_start ? base_qp_for_rate(kLowestBaseQp, kHighestBaseQp)
               : base_qp_for_rate(base_qp_ - slack - std::min(step, kMaxQpFall), base_qp_ + std::min(step, kMaxQpRise));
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
    base_qp_ = base_qp_for_rate(window_qp_ - kMaxQpChangeInWindow, window_qp_ + kMaxQpChangeInWindow);
  }
  const float qp = settings_.has_buffer() ? qp_within_buffer(base_qp_) : picture_qp(forecast, base_qp_);
  window_.pop_front();
  // The sizes from a first pass include what it refreshed.
  in_flight_.push_back({forecast, qp, statistics_ == nullptr ? refresh_.advance(forecast, qp) : 0});
  unforeseen_seconds_ += forecast.seconds;
  if (statistics_ != nullptr) remaining_.add(from_first_pass(forecast.number), -1);
  return qp;
}

void RateControl::report(const Outcome& outcome) {
  const std::lock_guard lock(outcomes_mutex_);
  outcomes_.push_back(outcome);
}

void RateControl::learn(const Chosen& chosen, const Outcome& outcome) {
  const Forecast& forecast = chosen.forecast;
  excess_bits_ += outcome.bits + outcome.filler_bits - target_rate() * forecast.seconds;
  seconds_ += forecast.seconds;
  buffer_.fullness = outcome.buffer_fullness;

  // The first pass errs steadily, while the lookahead's error changes with the scene.
  const float half_life = statistics_ != nullptr ? kLoadHalfLife : 1;
  const double kept = exp2_of(-forecast.seconds / half_life);
  for (Correction& correction : corrections_) correction = {correction.actual * kept, correction.forecast * kept};
  // A refresh says nothing about later pictures, so its share is left out.
  const double own_bits = correction(forecast.picture_class) * forecast.curve.at(outcome.qp);
  const auto bits =
      static_cast<float>(std::max(1.0, (outcome.bits - header_bits_) * own_bits / (own_bits + chosen.refresh_bits)));
  corrections_[forecast.picture_class].actual += bits;
  corrections_[forecast.picture_class].forecast += forecast.curve.at(outcome.qp);

  Forecast hindsight = forecast;
  hindsight.curve = {outcome.qp, bits, forecast.curve.qp_per_halving};
  if (forecast.picture_class == kKeyClass) refresh_.learn_from_key(hindsight.curve);
  recent_.scale(exp2_of(-forecast.seconds / kLoadHalfLife));
  recent_.add(hindsight, 1);
}

// A class of which little has been seen lately follows the others. Key pictures are too unlike them to say much,
// and only count where they warn of more bits.
double RateControl::correction(int picture_class) const {
  constexpr double kWeightOfOthers = 0.03;
  constexpr double kWeightOfKeys = 0.1;
  Correction others{1, 1};
  for (int c = 0; c < kPictureClasses; ++c) {
    const auto [actual, forecast] = corrections_[c];
    others.actual += c == kKeyClass ? kWeightOfKeys * std::max(actual, forecast) : actual;
    others.forecast += c == kKeyClass ? kWeightOfKeys * forecast : forecast;
  }
  const Correction& own = corrections_[picture_class];
  return (own.actual + kWeightOfOthers * others.actual) / (own.forecast + kWeightOfOthers * others.forecast);
}

float RateControl::picture_qp(const Forecast& forecast, float base_qp) const {
  return std::clamp(base_qp + forecast.qp_offset, static_cast<float>(settings_.min_qp),
                    static_cast<float>(settings_.max_qp));
}

double RateControl::expected_bits(const Forecast& forecast, float qp) const {
  return header_bits_ + correction(forecast.picture_class) * forecast.curve.at(qp);
}

// By how much the target would be missed at the horizon, if the base QP stayed at this.
double RateControl::excess_bits(float base_qp) const {
  const double rate = target_rate();
  double excess = excess_bits_;
  for (const auto& [forecast, qp, refresh_bits] : in_flight_) {
    excess += expected_bits(forecast, qp) + refresh_bits - rate * forecast.seconds;
  }
  if (statistics_ != nullptr) {
    for (int c = 0; c < kPictureClasses; ++c) excess += correction(c) * remaining_.bits_of(c, base_qp);
    return excess + header_bits_ * remaining_.pictures() - rate * remaining_.seconds();
  }
  RefreshModel refresh = refresh_;
  for (const Forecast& forecast : window_) {
    const float qp = picture_qp(forecast, base_qp);
    excess += expected_bits(forecast, qp) + refresh.advance(forecast, qp) - rate * forecast.seconds;
  }
  if (ends_stream_) return excess;
  return excess_bits_beyond_window(base_qp) + (settings_.pass == 1 ? 0 : excess);
}

// The unknown future is taken to be like the recent past and the window. A far horizon keeps the quality steady, but
// the stream may end before it; so it recedes as the stream grows.
double RateControl::excess_bits_beyond_window(float base_qp) const {
  double key_bits = recent_.bits_of(kKeyClass, base_qp);
  double other_bits = recent_.pictures() * header_bits_;
  double seconds = recent_.seconds();
  for (int c = kKeyClass + 1; c < kPictureClasses; ++c) other_bits += recent_.bits_of(c, base_qp);
  const auto add = [&](const Forecast& forecast) {
    (forecast.picture_class == kKeyClass ? key_bits : other_bits) +=
        expected_bits(forecast, picture_qp(forecast, base_qp));
    seconds += forecast.seconds;
  };
  for (const Chosen& chosen : in_flight_) add(chosen.forecast);
  for (const Forecast& forecast : window_) add(forecast);
  if (other_bits == 0) other_bits = kBlindShareOfKey * key_bits;
  // The stream's first key picture says nothing about how often there will be others.
  const double rate =
      key_bits / std::max(seconds, std::min(key_interval_, double{kLoadHalfLife})) + other_bits / seconds;
  return (rate - target_rate()) *
         std::clamp(seconds_ / (window_.size() > 1 ? 4 : 10), kNearestHorizon, kFarthestHorizon);
}

float RateControl::base_qp_for_rate(float low, float high) const {
  const auto lowest_within = [&](float from, float to, double excess) {
    return lowest_where(std::max(kLowestBaseQp, from), std::min(kHighestBaseQp, to),
                        [&](float base_qp) { return excess_bits(base_qp) <= excess; });
  };
  // Near the end, few pictures are left to make good what all others erred, and a small miss is the lesser evil.
  const double rate = target_rate();
  const double tolerance = statistics_ != nullptr || ends_stream_ ? kToleratedMiss * rate * seconds_ : 0;
  const float coarse_enough = lowest_within(low, high, tolerance);
  const float base_qp = std::max(coarse_enough, std::min(base_qp_, lowest_within(low, high, -tolerance)));
  if (statistics_ != nullptr && base_qp <= low) return lowest_within(low - kMaxQpFall, low, -2 * tolerance);
  if (ends_stream_ && base_qp <= low) return lowest_within(low - kFurtherQpFallAtEnd, low, -2 * tolerance);
  if (base_qp < high) return base_qp;
  double seconds = seconds_ + remaining_.seconds();
  if (statistics_ == nullptr) {
    for (const Forecast& forecast : window_) seconds += forecast.seconds;
  }
  return lowest_within(high, kHighestBaseQp,
                       kGrossExcess * rate * std::max(seconds, ends_stream_ ? 0 : 10 * kNearestHorizon));
}

BufferModel RateControl::buffer_before_next() const {
  BufferModel buffer = buffer_;
  const auto wait_for = [&](const Forecast& forecast) {
    if (forecast.number > 0) buffer.fill(forecast.seconds);
  };
  for (const auto& [forecast, qp, refresh_bits] : in_flight_) {
    wait_for(forecast);
    buffer.fullness = std::max(0.0, buffer.fullness - expected_bits(forecast, qp) - refresh_bits);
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
