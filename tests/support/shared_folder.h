// Finds the conformance streams and footage, which are too large for the repository.
#pragma once

#include <cstdlib>
#include <filesystem>
#include <optional>
#include <string_view>

namespace quintet {

// For GTEST_SKIP() where shared_path() gives nothing.
inline constexpr const char* kNoSharedFolder = "set QUINTET_SHARED to a folder that holds conformance/ and footage/";

// A file or folder under $QUINTET_SHARED, such as "conformance"; nothing if the variable is not set.
inline std::optional<std::filesystem::path> shared_path(std::string_view relative) {
  const char* folder = std::getenv("QUINTET_SHARED");
  if (folder == nullptr || *folder == '\0') return std::nullopt;
  return std::filesystem::path(folder) / relative;
}

}  // namespace quintet
