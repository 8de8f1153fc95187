// What a first pass leaves for the second. docs/rate-control.md describes the file.
#pragma once

#include <array>
#include <cstdint>
#include <fstream>
#include <string>
#include <vector>

#include "base/frame.h"
#include "encoder/rate_control/forecast.h"

namespace quintet {

// The brightness of 4x4 parts of a picture, which tells another clip from one that was merely dithered anew.
using Fingerprint = std::array<uint8_t, 16>;

Fingerprint fingerprint_of(const Frame& frame);

struct PictureStatistics {
  Forecast forecast;  // Its curve goes through the QP and the whole size that the picture had.
  Fingerprint fingerprint{};
};

// Every failure is an Error that names the file.
class StatisticsWriter {
 public:
  StatisticsWriter(const std::string& path, const FrameFormat& format);

  void write(const PictureStatistics& picture);
  void finish();

 private:
  void check() const;

  std::string path_;
  std::ofstream file_;
  int64_t count_ = 0;
};

class Statistics {
 public:
  // Fails if the file is missing, damaged, cut short, of a newer version or of another format.
  Statistics(const std::string& path, const FrameFormat& format);

  // Fails unless the first pass saw this picture at this place.
  void check_picture(int64_t number, const Fingerprint& fingerprint) const;

  // In display order.
  const std::vector<PictureStatistics>& pictures() const { return pictures_; }

 private:
  std::string path_;
  std::vector<PictureStatistics> pictures_;
};

}  // namespace quintet
