// What all jobs of an encoder share, and how they stop together.
#pragma once

#include <atomic>
#include <cstdint>

#include "base/error.h"
#include "base/worker_pool.h"
#include "dsp/cpu_level.h"

namespace quintet {

// The pictures being coded have priorities around their number in coding order. Analysis goes ahead of them all.
inline constexpr int64_t kGlancePriority = INT64_MIN;
inline constexpr int64_t kAnalysisPriority = INT64_MIN / 2;

struct Workshop {
  Workshop(int threads, CpuLevel level, uint32_t shuffle_seed = 0, TaskRecorder* recorder = nullptr)
      : cpu(level), pool(threads, shuffle_seed, recorder) {}

  // Ends all jobs without their results.
  void stop() {
    stopped = true;
    pool.wait_for_all();
  }

  // For the owner's thread. Throws whatever made a job fail.
  void wait_for(const Progress& progress) {
    pool.wait_for(progress);
    if (!stopped && progress.is_complete()) return;
    stop();
    throw_failure();
  }

  // For the owner's thread, once the jobs have stopped.
  [[noreturn]] void throw_failure() {
    pool.rethrow_failure();
    fail(Fault::WrongOrder, "the encoder cannot go on after an earlier failure");
  }

  CpuLevel cpu;
  // Once set, what a job has waited for may be missing. So each checks it after its waits.
  std::atomic<bool> stopped = false;
  WorkerPool pool;
};

// A job's duty to complete a Progress, or to raise it by one. If the job ends without having kept it, the whole
// workshop stops, and all who wait for the Progress go on.
class Pledge {
 public:
  Pledge(Workshop& workshop, Progress& progress) : workshop_(workshop), progress_(progress) {}
  Pledge(const Pledge&) = delete;
  Pledge& operator=(const Pledge&) = delete;
  ~Pledge() {
    if (kept_) return;
    workshop_.stopped = true;
    progress_.complete();
  }

  void keep() {
    kept_ = true;
    progress_.complete();
  }

  // Keeps it for a Progress that counts the turns of jobs.
  void pass_turn() {
    kept_ = true;
    progress_.increment();
  }

 private:
  Workshop& workshop_;
  Progress& progress_;
  bool kept_ = false;
};

}  // namespace quintet
