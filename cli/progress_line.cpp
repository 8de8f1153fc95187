#include "progress_line.h"

#include <unistd.h>

#include <cmath>
#include <cstdio>

namespace quintet::cli {

ProgressLine::ProgressLine(bool wanted) : shown_(wanted && isatty(STDERR_FILENO) != 0) {}

void ProgressLine::show(int64_t pictures, std::optional<double> share_done) {
  constexpr double kUpdateInterval = 0.25;
  const double now = seconds();
  if (!shown_ || now < next_update_) return;
  next_update_ = now + kUpdateInterval;
  erase();
  std::fprintf(stderr, "%lld pictures, %.1f a second", static_cast<long long>(pictures),
               static_cast<double>(pictures) / now);
  if (!share_done || *share_done <= 0) return;
  const long left = std::lround(now / *share_done - now);
  std::fprintf(stderr, ", %.0f %%, %ld:%02ld:%02ld left", 100 * *share_done, left / 3600, left / 60 % 60, left % 60);
}

void ProgressLine::erase() const {
  if (shown_) std::fputs("\r\033[K", stderr);
}

double ProgressLine::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

}  // namespace quintet::cli
