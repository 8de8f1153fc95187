#include <gtest/gtest.h>

#include "faults/sweep.h"
#include "quintet/quintet.h"

namespace quintet::testing {
namespace {

// The rows are made on first use, so no other test of this program may ask for them.
TEST(OptionRowFaults, TheRowsAreMadeOnceMemorySuffices) {
  for (const auto row_of : {quintet_encoder_option, quintet_decoder_option}) {
    const QuintetOption* row = nullptr;
    for (int64_t index = 0; row == nullptr; ++index) {
      const int64_t live_before = live_allocations();
      Trial trial(memory, index, Shortage::Passing);
      trial.arm();
      row = row_of(0);
      trial.disarm();
      ASSERT_EQ(row == nullptr, memory.has_refused());
      ASSERT_TRUE(row != nullptr || live_allocations() == live_before);
    }
    EXPECT_STRNE(row->name, "");
  }
}

}  // namespace
}  // namespace quintet::testing
