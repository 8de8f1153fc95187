#include "access_unit_reader.h"

namespace quintet::cli {
namespace {

constexpr size_t kStartCodeSize = 3;
constexpr size_t kPeekSize = kStartCodeSize + 3;  // With the NAL unit header and one more byte.

// Values of nal_unit_type.
constexpr int kLastSlice = 11;
constexpr int kSuffixAps = 18;
constexpr int kPictureHeader = 19;
constexpr int kDelimiter = 20;
constexpr int kPrefixSei = 23;

// Of H.266, or of the extended format.
bool ends_start_code(uint8_t byte) {
  return byte == 1 || byte == 2;
}

}  // namespace

bool AccessUnitReader::has_bytes_up_to(size_t end) {
  constexpr size_t kChunkSize = 4096;
  if (end <= bytes_.size()) return true;
  const size_t size = bytes_.size();
  bytes_.resize(size + kChunkSize);
  bytes_.resize(size + file_.read(&bytes_[size], kChunkSize));
  return end <= bytes_.size();
}

// Takes note of the NAL unit whose start code is at the scan position.
bool AccessUnitReader::unit_begins_picture() {
  const int type = bytes_[scanned_ + kStartCodeSize + 1] >> 3;
  const bool slice = type <= kLastSlice;
  const bool has_header = type == kPictureHeader || (slice && (bytes_[scanned_ + kPeekSize - 1] & 0x80) != 0);
  const bool prefix = (type <= kDelimiter && type != kSuffixAps) || type == kPrefixSei;
  if (prefix && !prefix_start_) prefix_start_ = scanned_;
  if (has_header && has_slice_) return true;
  if (slice) {
    has_slice_ = true;
    prefix_start_.reset();
  }
  return false;
}

std::span<const uint8_t> AccessUnitReader::next() {
  bytes_.erase(bytes_.begin(), bytes_.begin() + static_cast<ptrdiff_t>(given_));
  has_slice_ = false;
  prefix_start_.reset();
  for (scanned_ = 0; has_bytes_up_to(scanned_ + kPeekSize); ++scanned_) {
    const bool start_code = bytes_[scanned_] == 0 && bytes_[scanned_ + 1] == 0 && ends_start_code(bytes_[scanned_ + 2]);
    if (start_code && unit_begins_picture()) return {bytes_.data(), given_ = *prefix_start_};
  }
  return {bytes_.data(), given_ = bytes_.size()};
}

}  // namespace quintet::cli
