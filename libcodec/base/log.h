// The way from any part of the library to the host's log.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <utility>

#include "base/error.h"

namespace quintet {

enum class LogLevel : uint8_t { Error, Warning, Info, Debug };

class Log {
 public:
  // May be called from any worker thread.
  using Sink = std::function<void(LogLevel, const std::string&)>;

  Log() = default;
  explicit Log(Sink sink) : sink_(std::move(sink)) {}

  template <class... Parts>
  void operator()(LogLevel level, const Parts&... parts) const {
    if (sink_) sink_(level, text(parts...));
  }

 private:
  Sink sink_;
};

}  // namespace quintet
