// What a command line asks for.
#pragma once

#include <quintet/quintet.h>

#include <cstdint>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace quintet::cli {

struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

enum class Action : uint8_t { Encode, Decode };

struct Request {
  std::string input;
  std::string output;
  std::vector<std::pair<std::string, std::string>> options;  // For the library.
  QuintetStreamFormat format = QUINTET_FORMAT_H266;
  int64_t max_pictures = INT64_MAX;
  QuintetLogLevel log_level = QUINTET_LOG_INFO;
  std::optional<bool> progress;                       // Empty: on a terminal, unless the log is quiet.
  QuintetColour colour = QUINTET_COLOUR_UNSPECIFIED;  // What Y4M cannot say, or is to be overruled in.
};

// A row of the library's option table for this action, or null beyond the last.
const QuintetOption* library_option(Action action, size_t index);

// Takes the words after "encode" or "decode".
Request request_of(Action action, std::span<const std::string> words);

}  // namespace quintet::cli
