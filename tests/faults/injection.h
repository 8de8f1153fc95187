// Makes allocations and thread starts fail, anywhere in the test program, and counts them.
#pragma once

#include <atomic>
#include <cstdint>

namespace quintet::testing {

enum class Shortage : uint8_t {
  Passing,  // One request fails. This finds a failure that is swallowed.
  Lasting,  // All later ones fail too. This finds clean-up that needs memory.
};

// One kind of thing that can run short.
class Resource {
 public:
  // Counts requests anew, and refuses the one with this index.
  void run_short_at(int64_t index, Shortage shortage);
  void recover() { first_refused_ = kNever; }

  // Whether to grant a request. An optional one is from a caller who is prepared to do without.
  bool grants(bool optional = false);

  int64_t requests() const { return requests_; }
  bool has_refused() const { return has_refused_; }
  bool has_refused_a_need() const { return has_refused_a_need_; }

 private:
  static constexpr int64_t kNever = INT64_MAX;

  std::atomic<int64_t> requests_ = 0;
  std::atomic<int64_t> first_refused_ = kNever;
  std::atomic<Shortage> shortage_ = Shortage::Passing;
  std::atomic<bool> has_refused_ = false;
  std::atomic<bool> has_refused_a_need_ = false;
};

// Every form of operator new. The library has no other way to memory, which the test `faults-no-malloc` checks.
extern Resource memory;
extern Resource thread_starts;

int64_t live_allocations();

}  // namespace quintet::testing
