// One line on a terminal that shows how far the work has got.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

namespace quintet::cli {

class ProgressLine {
 public:
  explicit ProgressLine(bool wanted);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { erase(); }

  void show(int64_t pictures, std::optional<double> share_done);
  void erase() const;
  double seconds() const;

 private:
  bool shown_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double next_update_ = 0;
};

}  // namespace quintet::cli
