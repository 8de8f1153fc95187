#include "bitstream/picture_hash.h"

#include <md5.h>

#include <bit>
#include <span>

namespace quintet {
namespace {

static_assert(std::endian::native == std::endian::little, "deep samples are hashed as they lie in memory");

struct PlaneBytes {
  const Frame& frame;
  int component;

  int height() const { return frame.format.plane_size(component).height; }
  std::span<const uint8_t> row(int y) const {
    return {reinterpret_cast<const uint8_t*>(frame.bytes[component].row(y)),
            static_cast<size_t>(frame.format.plane_size(component).width * frame.format.bytes_per_sample())};
  }
};

PictureHash::Digest big_endian(uint32_t value, HashType type) {
  PictureHash::Digest digest{};
  for (int i = digest_size(type) - 1; i >= 0; --i, value >>= 8) digest[i] = static_cast<uint8_t>(value);
  return digest;
}

PictureHash::Digest md5_of(const PlaneBytes& plane) {
  MD5_CTX context;
  MD5Init(&context);
  for (int y = 0; y < plane.height(); ++y) MD5Update(&context, plane.row(y).data(), plane.row(y).size());
  PictureHash::Digest digest;
  MD5Final(digest.data(), &context);
  return digest;
}

constexpr auto kCrcOfByte = [] {
  constexpr int kPolynomial = 0x1021;
  std::array<uint16_t, 256> table{};
  for (int byte = 0; byte < 256; ++byte) {
    int crc = byte << 8;
    for (int bit = 0; bit < 8; ++bit) crc = (crc << 1) ^ ((crc & 0x8000) != 0 ? kPolynomial : 0);
    table[byte] = static_cast<uint16_t>(crc);
  }
  return table;
}();

PictureHash::Digest crc_of(const PlaneBytes& plane) {
  // Equivalent to the standard's start at 0xFFFF with two zero bytes appended.
  uint16_t crc = 0x1D0F;
  for (int y = 0; y < plane.height(); ++y) {
    for (const uint8_t byte : plane.row(y)) crc = static_cast<uint16_t>(crc << 8 ^ kCrcOfByte[crc >> 8 ^ byte]);
  }
  return big_endian(crc, HashType::Crc);
}

PictureHash::Digest checksum_of(const PlaneBytes& plane) {
  const int log2_sample_size = plane.frame.format.bytes_per_sample() - 1;
  uint32_t sum = 0;
  for (int y = 0; y < plane.height(); ++y) {
    const std::span<const uint8_t> row = plane.row(y);
    for (int i = 0; i < static_cast<int>(row.size()); ++i) {
      const int x = i >> log2_sample_size;
      sum += row[i] ^ (x & 255) ^ (y & 255) ^ (x >> 8) ^ (y >> 8);
    }
  }
  return big_endian(sum, HashType::Checksum);
}

}  // namespace

PictureHash hash_picture(const Frame& frame, HashType type) {
  const auto digest_of = type == HashType::Md5 ? md5_of : (type == HashType::Crc ? crc_of : checksum_of);
  PictureHash hash{type, frame.format.components(), {}};
  for (int c = 0; c < hash.components; ++c) hash.digests[c] = digest_of({frame, c});
  return hash;
}

}  // namespace quintet
