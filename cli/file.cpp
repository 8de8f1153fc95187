#include "file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "interruption.h"

namespace quintet::cli {
namespace {

constexpr std::string_view kStandardStream = "-";

[[noreturn]] void fail(const char* action, const std::string& name) {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), std::string("cannot ") + action + " " + name);
}

std::optional<struct stat> regular_file(const std::string& path, int standard_stream) {
  struct stat facts {};
  const int result = path == kStandardStream ? fstat(standard_stream, &facts) : stat(path.c_str(), &facts);
  return result == 0 && S_ISREG(facts.st_mode) ? std::optional(facts) : std::nullopt;
}

}  // namespace

bool is_same_file(const std::string& input, const std::string& output) {
  const auto read = regular_file(input, STDIN_FILENO);
  const auto written = regular_file(output, STDOUT_FILENO);
  return read && written && read->st_dev == written->st_dev && read->st_ino == written->st_ino;
}

InputFile::InputFile(const std::string& path)
    : name_(path == kStandardStream ? "standard input" : "'" + path + "'"),
      descriptor_(path == kStandardStream ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY)) {
  if (descriptor_ < 0) fail("open", name_);
  if (const auto facts = regular_file(path, STDIN_FILENO)) size_ = facts->st_size;
}

InputFile::~InputFile() {
  close(descriptor_);
}

size_t InputFile::read(uint8_t* data, size_t size) {
  size_t done = 0;
  for (size_t count = 0; done < size && (count = read_some(data + done, size - done)) > 0;) done += count;
  return done;
}

size_t InputFile::read_some(uint8_t* data, size_t size) {
  while (!interrupted()) {
    if (const ssize_t count = ::read(descriptor_, data, size); count >= 0) {
      position_ += count;
      return static_cast<size_t>(count);
    }
    if (errno != EINTR) fail("read", name_);
  }
  return 0;
}

std::optional<double> InputFile::share_read() const {
  if (size_ == 0) return std::nullopt;
  return static_cast<double>(position_) / static_cast<double>(size_);
}

OutputFile::OutputFile(const std::string& path)
    : path_(path), name_(path == kStandardStream ? "standard output" : "'" + path + "'") {}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

void OutputFile::write(const uint8_t* data, size_t size) {
  constexpr size_t kEnoughForOneWrite = 1 << 16;
  pending_.insert(pending_.end(), data, data + size);
  if (pending_.size() >= kEnoughForOneWrite) flush();
}

void OutputFile::write(std::string_view text) {
  write(reinterpret_cast<const uint8_t*>(text.data()), text.size());
}

void OutputFile::flush() {
  if (descriptor_ < 0) {
    constexpr mode_t kForAll = 0666;
    descriptor_ =
        path_ == kStandardStream ? dup(STDOUT_FILENO) : open(path_.c_str(), O_WRONLY | O_CREAT | O_TRUNC, kForAll);
    if (descriptor_ < 0) fail("open", name_);
  }
  for (size_t done = 0; done < pending_.size();) {
    const ssize_t count = ::write(descriptor_, &pending_[done], pending_.size() - done);
    if (count < 0 && errno != EINTR) fail("write", name_);
    if (count > 0) done += static_cast<size_t>(count);
  }
  pending_.clear();
}

void OutputFile::close() {
  if (!pending_.empty()) flush();
  if (descriptor_ >= 0 && ::close(std::exchange(descriptor_, -1)) != 0) fail("write", name_);
}

}  // namespace quintet::cli
