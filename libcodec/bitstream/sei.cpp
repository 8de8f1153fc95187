#include "bitstream/sei.h"

#include <algorithm>
#include <optional>

#include "base/error.h"
#include "bitstream/syntax.h"

namespace quintet {
namespace {

enum PayloadType : uint8_t {
  kRegisteredData = 4,
  kUnregisteredData = 5,
  kPictureHash = 132,
  kMasteringDisplay = 137,
  kContentLight = 144,
};

// In the order of SeiMessage.
constexpr std::array<PayloadType, std::variant_size_v<SeiMessage>> kPayloadTypes = {
    kPictureHash, kMasteringDisplay, kContentLight, kRegisteredData, kUnregisteredData};

// The country and provider codes of ATSC, its identifier, and the type code of captions.
constexpr std::array<uint8_t, 8> kCaptionPrefix = {0xB5, 0x00, 0x31, 'G', 'A', '9', '4', 0x03};

void code(Syntax& s, PictureHash& hash) {
  s.u("dph_sei_hash_type", hash.type, 8);
  hash.components = s.coded_flag(hash.components == 1) ? 1 : kMaxComponents;
  s.reserved(7);
  for (int c = 0; c < hash.components; ++c) {
    for (int i = 0; i < digest_size(hash.type); ++i) s.u("dph_sei_picture_md5", hash.digests[c][i], 8);
  }
}

void code(Syntax& s, MasteringDisplay& display) {
  for (auto& primary : display.primaries) {
    for (uint16_t& coordinate : primary) s.u("mdcv_display_primaries", coordinate, 16);
  }
  for (uint16_t& coordinate : display.white_point) s.u("mdcv_white_point", coordinate, 16);
  s.u("mdcv_max_display_mastering_luminance", display.max_luminance, 32);
  s.u("mdcv_min_display_mastering_luminance", display.min_luminance, 32);
}

void code(Syntax& s, ContentLight& light) {
  s.u("clli_max_content_light_level", light.max_content, 16);
  s.u("clli_max_pic_average_light_level", light.max_picture_average, 16);
}

void code(Syntax& s, Captions& captions) {
  if (captions.cc_data.size() % Captions::kEntrySize != 0) s.reject("captions must have three bytes for each entry");
  for (const uint8_t byte : kCaptionPrefix) s.reserved(8, byte);
  s.reserved(1);
  const bool process_cc_data_flag = s.coded_flag(true);
  s.reserved(1);
  size_t count = captions.cc_data.size() / Captions::kEntrySize;
  s.u("the captions' cc_count", count, 5);
  s.reserved(8, 0xFF);
  captions.cc_data.resize(process_cc_data_flag ? count * Captions::kEntrySize : 0);
  for (uint8_t& byte : captions.cc_data) s.u("cc_data", byte, 8);
  if (!s.is_reading()) s.reserved(8, 0xFF);
}

void code(Syntax& s, UnregisteredData& data) {
  if (s.is_reading()) data.bytes.resize(s.reader().bits_left() / 8);
  if (data.bytes.size() < UnregisteredData::kUuidSize) s.reject("user data must start with a UUID of 16 bytes");
  for (uint8_t& byte : data.bytes) s.u("user_data_payload_byte", byte, 8);
}

std::optional<SeiMessage> empty_message(size_t type, ByteSpan payload) {
  switch (type) {
    case kPictureHash:
      if (payload.empty() || payload[0] > static_cast<int>(HashType::Checksum)) return std::nullopt;
      return PictureHash{};
    case kRegisteredData:
      if (payload.size() < kCaptionPrefix.size()) return std::nullopt;
      if (!std::equal(kCaptionPrefix.begin(), kCaptionPrefix.end(), payload.begin())) return std::nullopt;
      return Captions{};
    case kMasteringDisplay: return MasteringDisplay{};
    case kContentLight: return ContentLight{};
    case kUnregisteredData: return UnregisteredData{};
    default: return std::nullopt;
  }
}

// Types and sizes are sums of bytes, of which only the last is below 255.
size_t read_byte_sum(BitReader& reader) {
  for (size_t sum = 0;; sum += 255) {
    if (const uint32_t byte = reader.bits(8); byte < 255) return sum + byte;
  }
}

void write_byte_sum(BitWriter& writer, size_t sum) {
  for (; sum >= 255; sum -= 255) writer.bits(255, 8);
  writer.bits(static_cast<uint32_t>(sum), 8);
}

}  // namespace

std::vector<SeiMessage> read_sei(ByteSpan rbsp) {
  std::vector<SeiMessage> messages;
  BitReader reader(rbsp);
  while (reader.bits_left() > 8) {
    const size_t type = read_byte_sum(reader);
    const ByteSpan payload = reader.bytes(read_byte_sum(reader));
    if (std::optional<SeiMessage> message = empty_message(type, payload)) {
      BitReader payload_reader(payload);
      Syntax s(payload_reader);
      std::visit([&](auto& content) { code(s, content); }, *message);
      messages.push_back(std::move(*message));
    }
  }
  return messages;
}

Bytes write_sei(std::span<const SeiMessage> messages) {
  BitWriter writer;
  for (SeiMessage message : messages) {  // NOLINT(performance-for-range-copy): coding completes the message
    BitWriter payload_writer;
    Syntax s(payload_writer);
    std::visit([&](auto& content) { code(s, content); }, message);
    const Bytes payload = payload_writer.finish();
    write_byte_sum(writer, kPayloadTypes[message.index()]);
    write_byte_sum(writer, payload.size());
    writer.bytes(payload);
  }
  writer.stop();
  return writer.finish();
}

}  // namespace quintet
