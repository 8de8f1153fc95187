#include "base/worker_pool.h"

#include <gtest/gtest.h>

#include <numeric>

#include "base/error.h"

namespace quintet {
namespace {

Job take_turn(Progress& turn, int number, std::vector<int>& order) {
  co_await turn.reaches(number);
  order.push_back(number);
  turn.increment();
}

Job hold(Semaphore& semaphore, Progress& leave, int number, std::vector<int>& order) {
  const auto permit = co_await semaphore.acquire();
  order.push_back(number);
  co_await leave.completes();
}

Job break_down(Progress& progress) {
  const CompleteOnExit guard(progress);
  co_await WorkerPool::yield();
  fail(Fault::BadStream, "broken");
}

TEST(WorkerPool, JobsWaitForTheirInputsInAnyOrder) {
  std::vector<int> expected(100);
  std::iota(expected.begin(), expected.end(), 0);
  for (const int threads : {1, 2, 8}) {
    for (const uint32_t seed : {0, 7}) {
      Progress turn;
      std::vector<int> order;
      WorkerPool pool(threads, seed);
      for (int i = 99; i >= 0; --i) pool.start(take_turn(turn, i, order), -i);
      pool.wait_until([&] { return turn.value() == 100; });
      EXPECT_EQ(order, expected);
    }
  }
}

TEST(Semaphore, AdmitsSoManyAndThenTheMostUrgent) {
  Semaphore semaphore(2);
  Progress leave;
  std::vector<int> order;
  WorkerPool pool(1);
  for (const int number : {9, 8, 3, 1, 2}) {
    pool.start(hold(semaphore, leave, number, order), number);
    pool.wait_for_all();
  }
  EXPECT_EQ(order, (std::vector{9, 8}));
  leave.complete();
  pool.wait_for_all();
  EXPECT_EQ(order, (std::vector{9, 8, 1, 2, 3}));
}

TEST(WorkerPool, FailureReachesTheOwnerAndStrandsNobody) {
  for (const int threads : {1, 2}) {
    Progress progress;
    std::vector<int> order;
    WorkerPool pool(threads);
    pool.start(take_turn(progress, 5, order), 0);
    pool.start(break_down(progress), 1);
    pool.wait_for_all();
    EXPECT_EQ(order.size(), 1U);
    EXPECT_THROW(pool.rethrow_failure(), Error);
    EXPECT_NO_THROW(pool.rethrow_failure());
  }
}

}  // namespace
}  // namespace quintet
