// What the encoder's and the decoder's handle share: the log, the latest error, and the barrier against exceptions.
#pragma once

#include <algorithm>
#include <array>
#include <cstring>
#include <mutex>

#include "base/error.h"
#include "base/log.h"
#include "quintet/common.h"

namespace quintet {

class Handle {
 public:
  void set_log(QuintetLogCallback callback, void* context) noexcept;
  // Leads to whichever callback is set when a line is logged. The handle must outlive it.
  Log log() const;

  const char* error() const noexcept { return error_.data(); }

  // Logs and keeps the message of the exception that is being handled, and returns its status.
  QuintetStatus report_exception() noexcept;

 private:
  QuintetStatus report(QuintetStatus status, const char* message) noexcept;
  void write_to_log(QuintetLogLevel level, const char* message) const noexcept;

  mutable std::mutex log_mutex_;  // Workers may log while the callback is being replaced.
  QuintetLogCallback callback_ = nullptr;
  void* context_ = nullptr;
  std::array<char, 2048> error_{};  // Not a string, since a failed allocation must be reported too.
};

// Runs the body of an API function, which returns a status or nothing, and turns whatever it throws into a status.
template <class Body>
QuintetStatus guarded(Handle* handle, Body&& body) noexcept {
  if (handle == nullptr) return QUINTET_ERROR_ARGUMENT;
  try {
    if constexpr (std::is_void_v<decltype(body())>) {
      body();
      return QUINTET_OK;
    } else {
      return body();
    }
  } catch (...) {
    return handle->report_exception();
  }
}

// Returns the pointer, or fails if it is null.
template <class T>
T* required(T* argument, const char* name) {
  if (argument == nullptr) fail(Fault::BadArgument, "the argument '", name, "' is null");
  return argument;
}

// Copies a struct that the caller filled, which may be of an older or newer release. Missing members are zero.
template <class T>
T read_sized(const T* argument, const char* name) {
  const size_t size = required(argument, name)->struct_size;
  if (size <= sizeof(argument->struct_size)) fail(Fault::BadArgument, "struct_size of '", name, "' is not set");
  T copy{};
  std::memcpy(&copy, argument, std::min(size, sizeof(T)));
  return copy;
}

}  // namespace quintet
