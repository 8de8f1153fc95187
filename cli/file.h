// A file or a standard stream, whose failures are exceptions that name it.
#pragma once

#include <cstdint>
#include <cstdio>
#include <optional>
#include <string>

namespace quintet::cli {

class File {
 public:
  enum class Access : uint8_t { Read, Write };

  // "-" is standard input or output.
  File(const std::string& path, Access access);
  File(const File&) = delete;
  File& operator=(const File&) = delete;
  ~File();

  const std::string& name() const { return name_; }

  // Returns less than `size` only at the end.
  size_t read(uint8_t* data, size_t size);
  void write(const uint8_t* data, size_t size);
  void write(const std::string& text);
  void flush();

  // How much of it has been read, unless it is a pipe.
  std::optional<double> share_read() const;

 private:
  [[noreturn]] void fail(const char* action) const;

  std::string name_;
  std::FILE* stream_;
  std::optional<uintmax_t> size_;
  uintmax_t position_ = 0;
};

}  // namespace quintet::cli
