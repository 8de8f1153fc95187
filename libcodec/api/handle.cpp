#include "api/handle.h"

#include <cstdio>
#include <new>
#include <system_error>

namespace quintet {
namespace {

QuintetStatus status_of(Fault fault) {
  switch (fault) {
    case Fault::BadArgument: return QUINTET_ERROR_ARGUMENT;
    case Fault::BadStream: return QUINTET_ERROR_STREAM;
    case Fault::Unsupported: return QUINTET_ERROR_UNSUPPORTED;
    case Fault::OverLimit: return QUINTET_ERROR_LIMIT;
    case Fault::WrongOrder: return QUINTET_ERROR_ORDER;
    case Fault::System: return QUINTET_ERROR_SYSTEM;
  }
  return QUINTET_ERROR_INTERNAL;
}

}  // namespace

void Handle::set_log(QuintetLogCallback callback, void* context) noexcept {
  const std::lock_guard lock(log_mutex_);
  callback_ = callback;
  context_ = context;
}

Log Handle::log() const {
  return Log([this](LogLevel level, const std::string& message) {
    write_to_log(static_cast<QuintetLogLevel>(level), message.c_str());
  });
}

void Handle::write_to_log(QuintetLogLevel level, const char* message) const noexcept {
  const std::lock_guard lock(log_mutex_);
  if (callback_ != nullptr) callback_(context_, level, message);
}

QuintetStatus Handle::report(QuintetStatus status, const char* message) noexcept {
  std::snprintf(error_.data(), error_.size(), "%s", message);
  write_to_log(QUINTET_LOG_ERROR, error_.data());
  return status;
}

QuintetStatus Handle::report_exception() noexcept {
  try {
    throw;
  } catch (const Error& error) {
    return report(status_of(error.fault()), error.what());
  } catch (const std::bad_alloc&) {
    return report(QUINTET_ERROR_MEMORY, quintet_status_text(QUINTET_ERROR_MEMORY));
  } catch (const std::system_error& error) {
    return report(QUINTET_ERROR_SYSTEM, error.what());
  } catch (const std::exception& error) {
    return report(QUINTET_ERROR_INTERNAL, error.what());
  } catch (...) {
    return report(QUINTET_ERROR_INTERNAL, quintet_status_text(QUINTET_ERROR_INTERNAL));
  }
}

}  // namespace quintet
