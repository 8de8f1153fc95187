#include "faults/sweep.h"

#include <malloc.h>

#include "support/thoroughness.h"

namespace quintet::testing {
namespace {

// Otherwise most of the time goes into the kernel, which clears the same pages for each run.
void keep_freed_memory() {
#ifdef __GLIBC__
  constexpr int kAmple = 32 << 20;
  mallopt(M_MMAP_THRESHOLD, kAmple);
  mallopt(M_TRIM_THRESHOLD, 4 * kAmple);
#endif
}

}  // namespace

void refuse_each_request(const Sweep& sweep, const std::function<void(Trial&)>& work) {
  keep_freed_memory();
  const int stride = is_thorough() ? 1 : sweep.stride;
  for (int64_t index = 0;; index += stride) {
    const int64_t live_before = live_allocations();
    Trial trial(sweep.resource, index, sweep.shortage);
    work(trial);
    trial.disarm();
    const int64_t leaked = live_allocations() - live_before;

    SCOPED_TRACE(::testing::Message() << "request " << index << " was to be refused");
    ASSERT_EQ(leaked, 0);
    ASSERT_STREQ(trial.broken_claim(), nullptr);
    if (!sweep.resource.has_refused()) {
      ASSERT_EQ(trial.error(), QUINTET_OK);
      ASSERT_GT(index, 0) << "the work made no request";
      ::testing::Test::RecordProperty("requests", static_cast<int>(sweep.resource.requests()));
      return;
    }
    // std::stable_sort, for one, only becomes slower without its buffer.
    if (sweep.resource.has_refused_a_need() || trial.has_failed()) {
      ASSERT_EQ(trial.error(), sweep.error);
    }
  }
}

}  // namespace quintet::testing
