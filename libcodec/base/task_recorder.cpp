#include "base/task_recorder.h"

#include <cerrno>
#include <ctime>
#include <system_error>

#include "base/error.h"

namespace quintet {
namespace {

thread_local int64_t clock_started = 0;

int64_t thread_nanoseconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return int64_t{time.tv_sec} * 1'000'000'000 + time.tv_nsec;
}

[[noreturn]] void fail_to_write(const std::string& path) {
  fail(Fault::System, "cannot write the task graph to '", path, "': ", std::generic_category().message(errno));
}

}  // namespace

TaskRecorder::TaskRecorder(const std::string& path) : path_(path), file_(path) {
  if (!file_) fail_to_write(path_);
  start_clock();
}

void TaskRecorder::start_clock() {
  clock_started = thread_nanoseconds();
}

void TaskRecorder::record(Id actor, std::string_view event, Id subject, int64_t value) {
  const int64_t worked = thread_nanoseconds() - clock_started;
  const std::lock_guard lock(mutex_);
  file_ << actor << ' ' << worked << ' ' << event << ' ' << subject << ' ' << value << '\n';
  start_clock();
}

void TaskRecorder::finish() {
  const std::lock_guard lock(mutex_);
  if (!file_.flush()) fail_to_write(path_);
}

}  // namespace quintet
