// Writes down what the jobs of a pool wait for and how long they work in between. From that, benchmarks/task_graph.py
// computes the speed-up on more cores than the machine has.
#pragma once

#include <atomic>
#include <cstdint>
#include <fstream>
#include <mutex>
#include <string>
#include <string_view>

namespace quintet {

// Each line of the file is `actor nanoseconds event subject value`: the actor worked for so long, and then did that.
// An actor is the pool's owner or a job, whose first event is its name. Processor time is counted, so other load on
// the machine matters little.
class TaskRecorder {
 public:
  using Id = uint32_t;
  static constexpr Id kOwner = 0;

  // Throws Error.
  explicit TaskRecorder(const std::string& path);

  Id new_id() { return ++last_id_; }

  // The calling thread's time counts from here.
  static void start_clock();
  void record(Id actor, std::string_view event, Id subject = 0, int64_t value = 0);

  // Throws Error if anything could not be written.
  void finish();

 private:
  std::string path_;
  std::atomic<Id> last_id_ = kOwner;
  std::mutex mutex_;
  std::ofstream file_;
};

}  // namespace quintet
