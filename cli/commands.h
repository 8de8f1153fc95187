// The two things that the program does. Both throw on failure.
#pragma once

#include <quintet/quintet.h>

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace quintet::cli {

struct Request {
  std::string input;
  std::string output;
  std::vector<std::pair<std::string, std::string>> options;  // For the library.
  QuintetStreamFormat format = QUINTET_FORMAT_H266;
  int64_t max_pictures = INT64_MAX;
  QuintetLogLevel log_level = QUINTET_LOG_INFO;
};

void encode(Request request);
void decode(Request request);

// A QuintetLogCallback whose context is the request. Errors are left to the exception that follows them.
void print_log_line(void* request, QuintetLogLevel level, const char* message);

}  // namespace quintet::cli
