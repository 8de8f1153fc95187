#include "access_unit_reader.h"

#include <string_view>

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

constexpr size_t kTransportPacketSize = 188;

// The name of the container that begins so, or null.
const char* container_of(std::string_view start) {
  constexpr char kSyncByte = 0x47;
  if (start.starts_with("YUV4MPEG2")) return "Y4M";
  if (start.starts_with("\x1A\x45\xDF\xA3")) return "Matroska";
  if (start.find("ftyp") == 4) return "MP4";
  if (start.size() > kTransportPacketSize && start[0] == kSyncByte && start[kTransportPacketSize] == kSyncByte) {
    return "MPEG-TS";
  }
  return nullptr;
}

}  // namespace

AccessUnitReader::AccessUnitReader(InputFile& file) : file_(file) {
  has_bytes_up_to(kTransportPacketSize + 1);
  if (const char* container = container_of({reinterpret_cast<const char*>(bytes_.data()), bytes_.size()})) {
    throw BadInput(file.name() + " is " + container + ", not a raw byte stream; FFmpeg reads that");
  }
}

bool AccessUnitReader::has_bytes_up_to(size_t end) {
  constexpr size_t kChunkSize = 4096;
  while (bytes_.size() < end) {
    const size_t size = bytes_.size();
    bytes_.resize(size + kChunkSize);
    bytes_.resize(size + file_.read_some(&bytes_[size], kChunkSize));
    if (bytes_.size() == size) return false;
  }
  return true;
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
