// Lets a test choose between a quick run and a long one.
#pragma once

#include <cstdlib>
#include <string_view>

namespace quintet::testing {

inline bool is_thorough() {
  const char* setting = std::getenv("QUINTET_THOROUGH");
  return setting != nullptr && setting == std::string_view("1");
}

}  // namespace quintet::testing
