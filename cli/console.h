// What a run prints on standard error: the log, and below it one line that shows how far the work has got.
#pragma once

#include <chrono>
#include <cstdint>
#include <mutex>
#include <optional>
#include <string>

#include "request.h"

namespace quintet::cli {

class Console {
 public:
  explicit Console(const Request& request);
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console() { erase_progress(); }

  // A QuintetLogCallback whose context is a Console. Errors are left to the exception that follows them.
  static void log(void* console, QuintetLogLevel level, const char* message);

  void print(const std::string& line);
  void warn(const std::string& line) { print("warning: " + line); }

  // `pictures_read` is how many lie in the `share_read` of the input; they can be more than are done.
  void show_progress(int64_t pictures_done, int64_t pictures_read, std::optional<double> share_read);

  double seconds() const;

 private:
  void erase_progress();

  QuintetLogLevel log_level_;
  int64_t max_pictures_;
  bool wants_progress_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double next_update_ = 0;
  std::mutex mutex_;  // The library logs from any thread.
  int progress_width_ = 0;
};

}  // namespace quintet::cli
