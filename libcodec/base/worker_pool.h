// One pool of threads that runs coroutines. A job names what it needs with `co_await progress.reaches(n)` and is off
// every thread until then, so workers never wait for each other.
#pragma once

#include <atomic>
#include <climits>
#include <condition_variable>
#include <coroutine>
#include <cstdint>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

namespace quintet {

class TaskRecorder;
class WorkerPool;

// The return type of a coroutine for WorkerPool::start. Its parameters must keep alive all that it uses. It may wake on
// another thread after each co_await, so it must not hold per-worker scratch across one.
class [[nodiscard]] Job {
 public:
  struct promise_type {
    WorkerPool* pool = nullptr;
    int64_t priority = 0;
    int awaited_value = 0;
    promise_type* next = nullptr;  // A job is in one list at a time, so waiting and waking never allocate.
    const char* name = "";         // This and the id are for a TaskRecorder.
    uint32_t id = 0;

    // Not an aggregate, or the compiler would try to initialise it from the coroutine's parameters.
    promise_type() noexcept {}  // NOLINT(modernize-use-equals-default)

    Job get_return_object(const char* coroutine = __builtin_FUNCTION()) {
      name = coroutine;
      return Job(Handle::from_promise(*this));
    }
    static std::suspend_always initial_suspend() noexcept { return {}; }
    static std::suspend_never final_suspend() noexcept { return {}; }
    void return_void() {}
    void unhandled_exception() const noexcept;
  };
  using Handle = std::coroutine_handle<promise_type>;

  Job(Job&& other) noexcept : handle_(std::exchange(other.handle_, {})) {}
  Job& operator=(Job&&) = delete;
  ~Job() {
    if (handle_) handle_.destroy();
  }

 private:
  friend class WorkerPool;
  explicit Job(Handle handle) : handle_(handle) {}

  Handle handle_;
};

// A count that only rises, such as the finished rows of a picture. All that was written before it rose is visible to
// those who waited for it.
class Progress {
 public:
  static constexpr int kComplete = INT_MAX;

  struct Awaiter {
    Progress& progress;
    int value;

    bool await_ready() const { return progress.value() >= value; }
    bool await_suspend(Job::Handle job) const { return progress.add_waiter(job.promise(), value); }
    void await_resume() const { progress.record_wait(value); }
  };

  int value() const { return value_.load(std::memory_order_acquire); }
  bool is_complete() const { return value() == kComplete; }
  Awaiter reaches(int value) { return {*this, value}; }
  Awaiter completes() { return reaches(kComplete); }

  // The caller must keep the object alive during these calls, whatever the jobs that wake do.
  void advance_to(int value);
  void increment();
  void complete() { advance_to(kComplete); }

  // For reuse, when nobody waits.
  void reset();

 private:
  friend class WorkerPool;

  bool add_waiter(Job::promise_type& job, int value);
  void publish(int value, const char* event);
  void record_wait(int value) const;

  std::atomic<int> value_ = 0;
  uint32_t id_ = 0;  // For a TaskRecorder; given at the first rise.
  std::mutex mutex_;
  Job::promise_type* waiters_ = nullptr;
};

// Completes a Progress when a job ends in any way, so that a failure cannot strand the jobs behind it.
class CompleteOnExit {
 public:
  explicit CompleteOnExit(Progress& progress) : progress_(progress) {}
  CompleteOnExit(const CompleteOnExit&) = delete;
  CompleteOnExit& operator=(const CompleteOnExit&) = delete;
  ~CompleteOnExit() { progress_.complete(); }

 private:
  Progress& progress_;
};

// Lets only so many jobs go on at once, the most urgent first: `const auto permit = co_await semaphore.acquire()`.
class Semaphore {
 public:
  class [[nodiscard]] Permit {
   public:
    explicit Permit(Semaphore& semaphore) : semaphore_(semaphore) {}
    Permit(const Permit&) = delete;
    Permit& operator=(const Permit&) = delete;
    ~Permit() { semaphore_.release(); }

   private:
    Semaphore& semaphore_;
  };

  struct Awaiter : std::suspend_always {
    Semaphore& semaphore;

    bool await_suspend(Job::Handle job) const { return semaphore.add_waiter(job.promise()); }
    Permit await_resume() const { return Permit(semaphore); }
  };

  explicit Semaphore(int permits) : permits_(permits), free_(permits) {}

  Awaiter acquire() { return {{}, *this}; }

 private:
  bool add_waiter(Job::promise_type& job);
  void release();

  int permits_;
  int free_;
  uint32_t id_ = 0;  // For a TaskRecorder; given at the first use.
  std::mutex mutex_;
  Job::promise_type* waiters_ = nullptr;  // Sorted by priority.
};

class WorkerPool {
 public:
  // With one thread none is started: jobs run inside wait_until, on the caller's. 0 means one for each processor.
  // A shuffle seed other than 0 runs ready jobs in random order, to expose missing dependencies.
  // A recorder must outlive the pool.
  explicit WorkerPool(int threads, uint32_t shuffle_seed = 0, TaskRecorder* recorder = nullptr);
  WorkerPool(const WorkerPool&) = delete;
  WorkerPool& operator=(const WorkerPool&) = delete;
  // Waits for all jobs, so each must be able to end.
  ~WorkerPool();

  int threads() const { return thread_count_; }
  // What threads() will be in a pool that is asked for so many.
  static int threads_for(int asked);

  // 0..threads() - 1 inside a job: the index of the scratch memory that it may use until its next co_await.
  static int worker_index();

  // Among ready jobs the lowest priority value runs first. Jobs may start jobs.
  void start(Job job, int64_t priority);

  // `co_await WorkerPool::yield()` lets more urgent jobs go first.
  struct Yield : std::suspend_always {
    static void await_suspend(Job::Handle job) { job.promise().pool->make_ready(job.promise()); }
  };
  static Yield yield() { return {}; }

  // For the owner's thread. `done` is asked whenever a job has ended or paused, on that job's thread, so it may read
  // only atomic state such as a Progress. The wait also ends when no job can run.
  void wait_until(const std::function<bool()>& done);
  void wait_for(const Progress& progress);
  void wait_for_all();

  // Throws the first exception that has left a job since the last call, if any.
  void rethrow_failure();

 private:
  friend class Progress;
  friend class Semaphore;
  friend struct Job::promise_type;

  void make_ready(Job::promise_type& job);
  void run_next(std::unique_lock<std::mutex>& lock);
  void work(int index);
  void stop_workers();

  int thread_count_;
  uint32_t shuffle_state_;
  TaskRecorder* recorder_;
  std::mutex mutex_;
  std::condition_variable job_ready_;
  std::condition_variable job_paused_;
  Job::promise_type* ready_ = nullptr;  // Sorted by priority.
  int running_jobs_ = 0;
  const std::function<bool()>* owner_waits_for_ = nullptr;
  bool stopping_ = false;
  std::exception_ptr failure_;
  std::vector<std::thread> workers_;
};

}  // namespace quintet
