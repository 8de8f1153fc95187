// Checks that an action fails for the expected reason.
#pragma once

#include <gtest/gtest.h>

#include <string_view>

#include "base/error.h"

namespace quintet::testing {

// For EXPECT_TRUE: the action throws an Error of that fault whose message contains the words.
template <class Action>
::testing::AssertionResult fails(Fault fault, std::string_view words, Action action) {
  try {
    action();
  } catch (const Error& error) {
    if (error.fault() == fault && std::string_view(error.what()).find(words) != std::string_view::npos) {
      return ::testing::AssertionSuccess();
    }
    return ::testing::AssertionFailure() << "fault " << static_cast<int>(error.fault()) << ": " << error.what();
  }
  return ::testing::AssertionFailure() << "nothing was thrown";
}

}  // namespace quintet::testing
