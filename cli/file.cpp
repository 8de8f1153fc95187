#include "file.h"

#include <cerrno>
#include <filesystem>
#include <system_error>

namespace quintet::cli {

File::File(const std::string& path, Access access) : name_("'" + path + "'") {
  const bool reading = access == Access::Read;
  if (path == "-") {
    name_ = reading ? "standard input" : "standard output";
    stream_ = reading ? stdin : stdout;
    return;
  }
  stream_ = std::fopen(path.c_str(), reading ? "rb" : "wb");
  if (stream_ == nullptr) fail("open");
  std::error_code error;
  if (const uintmax_t size = std::filesystem::file_size(path, error); !error && size > 0) size_ = size;
}

File::~File() {
  if (stream_ != stdin && stream_ != stdout) std::fclose(stream_);
}

size_t File::read(uint8_t* data, size_t size) {
  const size_t count = std::fread(data, 1, size, stream_);
  if (std::ferror(stream_) != 0) fail("read");
  position_ += count;
  return count;
}

void File::write(const uint8_t* data, size_t size) {
  if (std::fwrite(data, 1, size, stream_) != size) fail("write");
}

void File::write(const std::string& text) {
  write(reinterpret_cast<const uint8_t*>(text.data()), text.size());
}

void File::flush() {
  if (std::fflush(stream_) != 0) fail("write");
}

std::optional<double> File::share_read() const {
  if (!size_) return std::nullopt;
  return static_cast<double>(position_) / static_cast<double>(*size_);
}

void File::fail(const char* action) const {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), std::string("cannot ") + action + " " + name_);
}

}  // namespace quintet::cli
