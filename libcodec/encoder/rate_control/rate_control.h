// Chooses each picture's QP. All pictures share one base QP, from which the lookahead has set their offsets; a bit rate
// or a buffer moves that base.
#pragma once

#include <array>
#include <deque>
#include <mutex>
#include <span>

#include "encoder/rate_control/bit_load.h"
#include "encoder/rate_control/buffer_model.h"
#include "encoder/rate_control/forecast.h"
#include "encoder/rate_control/refresh_model.h"
#include "encoder/rate_control/statistics_file.h"
#include "encoder/settings.h"

namespace quintet {

// QPs go on beyond 63, where they only raise lambda: the last resort of a buffer that is about to run dry.
inline constexpr float kHighestNotionalQp = 100;

struct Outcome {
  float qp = 0;
  double bits = 0;
  double filler_bits = 0;
  double buffer_fullness = 0;  // Once the picture has left it.
};

// report() may be called at any time. All other calls must follow each other.
class RateControl {
 public:
  // `statistics` is null except in a second pass, and must outlive this.
  RateControl(const Settings& settings, const Video& video, const Statistics* statistics);

  // Whether QPs depend on forecasts and on the sizes of earlier pictures. If not, only base_qp() is of use.
  bool needs_feedback() const { return aims_at_rate_ || settings_.has_buffer(); }
  float base_qp() const { return base_qp_; }

  // Takes the forecasts for the next pictures in coding order, and moves the base QP for them.
  void foresee(std::span<const Forecast> window, bool ends_stream);

  // The mean QP of the next picture. It depends on the outcomes of just the first `reported` pictures, or as many as an
  // earlier call named, so that it does not depend on how far the workers have got.
  float choose_qp(int64_t reported);

  // For each picture in coding order.
  void report(const Outcome& outcome);

 private:
  // How far the forecasts of a class have been off.
  struct Correction {
    double actual = 0;
    double forecast = 0;
  };
  struct Chosen {
    Forecast forecast;
    float qp = 0;
    double refresh_bits = 0;
  };

  double target_rate() const { return 1000 * settings_.bitrate; }  // In bit/s.
  Forecast from_first_pass(int64_t number) const;
  void adopt_first_pass(Forecast& forecast) const;
  void learn(const Chosen& chosen, const Outcome& outcome);
  double correction(int picture_class) const;
  float picture_qp(const Forecast& forecast, float base_qp) const;
  double expected_bits(const Forecast& forecast, float qp) const;
  double excess_bits(float base_qp) const;
  double excess_bits_beyond_window(float base_qp) const;
  float base_qp_for_rate(float low, float high) const;
  BufferModel buffer_before_next() const;
  bool buffer_holds(float base_qp) const;
  float qp_within_buffer(float base_qp) const;

  const RateSettings& settings_;
  const Statistics* statistics_;
  bool aims_at_rate_;
  float header_bits_;    // Of each picture, at any QP.
  double key_interval_;  // In seconds.
  float base_qp_;
  float window_qp_ = 0;           // The base QP when the window was last foreseen.
  float unforeseen_seconds_ = 0;  // Of the pictures chosen since then.

  std::deque<Forecast> window_;
  bool ends_stream_ = false;
  std::deque<Chosen> in_flight_;
  int64_t learnt_ = 0;
  double excess_bits_ = 0;  // Over the target, of the pictures learnt from.
  double seconds_ = 0;
  BufferModel buffer_;
  std::array<Correction, kPictureClasses> corrections_{};
  RefreshModel refresh_;  // After the pictures whose QP is chosen.
  BitLoad recent_;        // Fades with time.
  BitLoad remaining_;     // In a second pass: of the pictures whose QP is not chosen yet.

  std::mutex outcomes_mutex_;
  std::deque<Outcome> outcomes_;
};

}  // namespace quintet
