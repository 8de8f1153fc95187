#include "base/worker_pool.h"

#include <algorithm>
#include <system_error>

#include "base/error.h"
#include "base/task_recorder.h"

namespace quintet {
namespace {

thread_local int this_worker = 0;

// The job that this thread runs, if its pool has a recorder.
thread_local struct Recording {
  TaskRecorder* recorder = nullptr;
  TaskRecorder::Id job = TaskRecorder::kOwner;

  void note(std::string_view event, TaskRecorder::Id subject = 0, int64_t value = 0) const {
    if (recorder != nullptr) recorder->record(job, event, subject, value);
  }
} recording;

// Behind all that are as urgent.
void insert_by_priority(Job::promise_type*& list, Job::promise_type& job) {
  Job::promise_type** link = &list;
  while (*link != nullptr && (*link)->priority <= job.priority) link = &(*link)->next;
  job.next = std::exchange(*link, &job);
}

}  // namespace

void Job::promise_type::unhandled_exception() const noexcept {
  const std::lock_guard lock(pool->mutex_);
  if (!pool->failure_) pool->failure_ = std::current_exception();
}

void Progress::advance_to(int value) {
  const std::lock_guard lock(mutex_);
  if (value > this->value()) publish(value, "advance");
}

void Progress::increment() {
  const std::lock_guard lock(mutex_);
  if (!is_complete()) publish(value() + 1, "increment");
}

void Progress::reset() {
  value_.store(0, std::memory_order_relaxed);
  id_ = 0;
}

void Progress::record_wait(int value) const {
  if (recording.recorder != nullptr && value > 0) recording.note("wait", id_, value);
}

void Progress::publish(int value, const char* event) {
  if (recording.recorder != nullptr && this->value() == 0) id_ = recording.recorder->new_id();
  recording.note(event, id_, value);
  value_.store(value, std::memory_order_release);
  for (Job::promise_type** link = &waiters_; *link != nullptr;) {
    Job::promise_type& job = **link;
    if (job.awaited_value > value) {
      link = &job.next;
      continue;
    }
    *link = job.next;
    job.pool->make_ready(job);
  }
}

bool Progress::add_waiter(Job::promise_type& job, int value) {
  recording.note("work");
  const std::lock_guard lock(mutex_);
  if (this->value() >= value) return false;
  job.awaited_value = value;
  job.next = std::exchange(waiters_, &job);
  return true;
}

bool Semaphore::add_waiter(Job::promise_type& job) {
  const std::lock_guard lock(mutex_);
  if (recording.recorder != nullptr && id_ == 0) id_ = recording.recorder->new_id();
  recording.note("acquire", id_, permits_);
  if (free_ > 0) {
    --free_;
    return false;
  }
  insert_by_priority(waiters_, job);
  return true;
}

void Semaphore::release() {
  const std::lock_guard lock(mutex_);
  recording.note("release", id_);
  if (waiters_ == nullptr) {
    ++free_;
    return;
  }
  Job::promise_type& job = *std::exchange(waiters_, waiters_->next);
  job.pool->make_ready(job);
}

WorkerPool::WorkerPool(int threads, uint32_t shuffle_seed, TaskRecorder* recorder)
    : thread_count_(threads_for(threads)), shuffle_state_(shuffle_seed), recorder_(recorder) {
  if (thread_count_ == 1) return;
  try {
    for (int i = 0; i < thread_count_; ++i) workers_.emplace_back([this, i] { work(i); });
  } catch (const std::system_error& error) {
    stop_workers();
    fail(Fault::System, "cannot start ", thread_count_, " threads: ", error.what());
  } catch (...) {
    stop_workers();
    throw;
  }
}

int WorkerPool::threads_for(int asked) {
  return asked > 0 ? asked : std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

WorkerPool::~WorkerPool() {
  wait_for_all();
  stop_workers();
}

void WorkerPool::stop_workers() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  job_ready_.notify_all();
  for (std::thread& worker : workers_) worker.join();
}

int WorkerPool::worker_index() {
  return this_worker;
}

void WorkerPool::start(Job job, int64_t priority) {
  Job::promise_type& promise = std::exchange(job.handle_, {}).promise();
  promise.pool = this;
  promise.priority = priority;
  if (recorder_ != nullptr) {
    promise.id = recorder_->new_id();
    recorder_->record(recording.job, "start", promise.id, priority);
    recorder_->record(promise.id, promise.name);
  }
  make_ready(promise);
}

void WorkerPool::make_ready(Job::promise_type& job) {
  const std::lock_guard lock(mutex_);
  if (shuffle_state_ != 0) {
    shuffle_state_ = static_cast<uint32_t>(uint64_t{shuffle_state_} * 48271 % 0x7FFFFFFF) | 1U;
    job.priority = shuffle_state_;
  }
  insert_by_priority(ready_, job);
  job_ready_.notify_one();
}

void WorkerPool::run_next(std::unique_lock<std::mutex>& lock) {
  Job::promise_type& job = *std::exchange(ready_, ready_->next);
  ++running_jobs_;
  lock.unlock();
  if (recorder_ != nullptr) TaskRecorder::start_clock();
  const Recording outer = std::exchange(recording, {recorder_, job.id});
  Job::Handle::from_promise(job).resume();
  std::exchange(recording, outer).note("work");
  lock.lock();
  --running_jobs_;
}

void WorkerPool::work(int index) {
  this_worker = index;
  std::unique_lock lock(mutex_);
  while (true) {
    job_ready_.wait(lock, [this] { return ready_ != nullptr || stopping_; });
    if (ready_ == nullptr) return;
    run_next(lock);
    if (owner_waits_for_ != nullptr && (*owner_waits_for_)()) job_paused_.notify_one();
  }
}

void WorkerPool::wait_until(const std::function<bool()>& done) {
  std::unique_lock lock(mutex_);
  if (workers_.empty()) {
    while (ready_ != nullptr && !done()) run_next(lock);
    return;
  }
  const auto idle = [this] { return ready_ == nullptr && running_jobs_ == 0; };
  const auto finished = [&] { return done() || idle(); };
  const std::function<bool()> condition = std::cref(finished);
  owner_waits_for_ = &condition;
  job_paused_.wait(lock, finished);
  owner_waits_for_ = nullptr;
}

void WorkerPool::wait_for(const Progress& progress) {
  const Recording owner{recorder_};
  owner.note("work");
  wait_until([&] { return progress.is_complete(); });
  if (progress.is_complete()) owner.note("wait", progress.id_, Progress::kComplete);
}

void WorkerPool::wait_for_all() {
  wait_until([] { return false; });
}

void WorkerPool::rethrow_failure() {
  std::unique_lock lock(mutex_);
  const std::exception_ptr failure = std::exchange(failure_, nullptr);
  lock.unlock();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace quintet
