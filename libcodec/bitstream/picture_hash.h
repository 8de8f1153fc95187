// The three kinds of decoded picture hash (ITU-T H.274, clause 8.8).
#pragma once

#include <array>
#include <cstdint>

#include "base/frame.h"

namespace quintet {

// Numbered as dph_sei_hash_type.
enum class HashType : uint8_t { Md5, Crc, Checksum };

constexpr int digest_size(HashType type) {
  return type == HashType::Md5 ? 16 : (type == HashType::Crc ? 2 : 4);
}

struct PictureHash {
  using Digest = std::array<uint8_t, 16>;  // The bytes as they are coded, then zeros.

  HashType type = HashType::Md5;
  int components = kMaxComponents;
  std::array<Digest, kMaxComponents> digests{};

  friend bool operator==(const PictureHash&, const PictureHash&) = default;
};

// Of the whole frame, uncropped.
PictureHash hash_picture(const Frame& frame, HashType type);

}  // namespace quintet
