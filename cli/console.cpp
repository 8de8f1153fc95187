#include "console.h"

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

namespace quintet::cli {

Console::Console(const Request& request)
    : log_level_(request.log_level),
      max_pictures_(request.max_pictures),
      wants_progress_(request.progress.value_or(log_level_ >= QUINTET_LOG_INFO && isatty(STDERR_FILENO) != 0)) {}

void Console::log(void* console, QuintetLogLevel level, const char* message) {
  Console& self = *static_cast<Console*>(console);
  if (level == QUINTET_LOG_ERROR || level > self.log_level_) return;
  level == QUINTET_LOG_WARNING ? self.warn(message) : self.print(message);
}

void Console::print(const std::string& line) {
  const std::lock_guard lock(mutex_);
  erase_progress();
  std::fprintf(stderr, "%s\n", line.c_str());
}

void Console::show_progress(int64_t pictures_done, int64_t pictures_read, std::optional<double> share_read) {
  constexpr double kUpdateInterval = 0.25;
  const double now = seconds();
  if (!wants_progress_ || now < next_update_) return;
  next_update_ = now + kUpdateInterval;

  const std::lock_guard lock(mutex_);
  erase_progress();
  const auto done = static_cast<double>(pictures_done);
  progress_width_ = std::fprintf(stderr, "%.0f pictures, %.1f a second", done, done / now);
  if (!share_read && max_pictures_ == INT64_MAX) return;
  auto total = static_cast<double>(max_pictures_);
  if (share_read) total = std::min(total, static_cast<double>(pictures_read) / *share_read);
  const double share = std::min(1.0, done / total);
  const long left = std::lround(std::min<double>(now / share - now, INT32_MAX));
  progress_width_ +=
      std::fprintf(stderr, ", %.0f %%, %ld:%02ld:%02ld left", 100 * share, left / 3600, left / 60 % 60, left % 60);
}

void Console::erase_progress() {
  if (progress_width_ > 0) std::fprintf(stderr, "\r%*s\r", progress_width_, "");
  progress_width_ = 0;
}

double Console::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

}  // namespace quintet::cli
