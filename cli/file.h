// Files and standard streams, whose failures are exceptions that name them. "-" is standard input or output.
#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace quintet::cli {

// What an input holds is damaged, cut short or of the wrong kind.
struct BadInput : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Whether writing to `output` would destroy `input`, also through a link or a redirection.
bool is_same_file(const std::string& input, const std::string& output);

// An interruption counts as its end.
class InputFile {
 public:
  explicit InputFile(const std::string& path);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile();

  const std::string& name() const { return name_; }

  // Returns less than `size` only at the end.
  size_t read(uint8_t* data, size_t size);
  // Returns what a pipe holds now, and zero only at the end.
  size_t read_some(uint8_t* data, size_t size);

  // How much of it has been read, unless it is a pipe.
  std::optional<double> share_read() const;

 private:
  std::string name_;
  int descriptor_;
  int64_t size_ = 0;
  int64_t position_ = 0;
};

// Opened by the first write that reaches it, so that a run with nothing to show leaves an older file alone.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(const uint8_t* data, size_t size);
  void write(std::string_view text);
  void flush();
  // Some file systems report a full disk only here.
  void close();

 private:
  std::string path_;
  std::string name_;
  int descriptor_ = -1;
  std::vector<uint8_t> pending_;
};

}  // namespace quintet::cli
