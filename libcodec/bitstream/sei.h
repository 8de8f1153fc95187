// The supplemental messages (ITU-T H.274) that Quintet reads and writes.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <variant>
#include <vector>

#include "bitstream/nal_unit.h"
#include "bitstream/picture_hash.h"

namespace quintet {

// Chromaticities are x and y in units of 0.00002, luminances in 0.0001 cd/m^2.
struct MasteringDisplay {
  std::array<std::array<uint16_t, 2>, 3> primaries{};  // Green, blue, red.
  std::array<uint16_t, 2> white_point{};
  uint32_t max_luminance = 0;
  uint32_t min_luminance = 0;

  friend bool operator==(const MasteringDisplay&, const MasteringDisplay&) = default;
};

// In cd/m^2.
struct ContentLight {
  uint16_t max_content = 0;
  uint16_t max_picture_average = 0;

  friend bool operator==(const ContentLight&, const ContentLight&) = default;
};

// ATSC A/53 closed captions.
struct Captions {
  static constexpr int kEntrySize = 3;
  static constexpr int kMaxEntries = 31;

  Bytes cc_data;

  friend bool operator==(const Captions&, const Captions&) = default;
};

struct UnregisteredData {
  static constexpr int kUuidSize = 16;

  Bytes bytes;  // A UUID, then anything.

  friend bool operator==(const UnregisteredData&, const UnregisteredData&) = default;
};

// A hash belongs in a suffix unit, and the others in a prefix unit.
using SeiMessage = std::variant<PictureHash, MasteringDisplay, ContentLight, Captions, UnregisteredData>;

// Leaves out messages of other kinds. Fails if one is cut short.
std::vector<SeiMessage> read_sei(ByteSpan rbsp);

// Fails with Fault::BadArgument for captions or user data of an impossible size.
Bytes write_sei(std::span<const SeiMessage> messages);

}  // namespace quintet
