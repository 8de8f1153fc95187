// Cuts a byte stream of either format into access units, without holding more of it than that takes.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "file.h"

namespace quintet::cli {

class AccessUnitReader {
 public:
  // Fails if the file is a container instead of a byte stream.
  explicit AccessUnitReader(InputFile& file);

  // Lasts until the next call. Empty at the end.
  std::span<const uint8_t> next();

 private:
  bool has_bytes_up_to(size_t end);
  bool unit_begins_picture();

  InputFile& file_;
  std::vector<uint8_t> bytes_;
  size_t given_ = 0;    // The end of the access unit that was returned last.
  size_t scanned_ = 0;  // Where to look for the next start code.
  bool has_slice_ = false;
  std::optional<size_t> prefix_start_;  // Of the units after the last slice that go with the next one.
};

}  // namespace quintet::cli
