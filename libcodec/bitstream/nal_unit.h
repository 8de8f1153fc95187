// NAL units (clause 7.3.1) and their two framings: start codes (Annex B) and length prefixes (ISO/IEC 14496-15).
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "bitstream/extensions.h"

namespace quintet {

using Bytes = std::vector<uint8_t>;
using ByteSpan = std::span<const uint8_t>;

// Numbered as nal_unit_type. The gaps are reserved.
enum class NalType : uint8_t {
  Trail = 0,
  Stsa = 1,
  Radl = 2,
  Rasl = 3,
  IdrWithRadl = 7,
  IdrNoLeading = 8,
  Cra = 9,
  Gdr = 10,
  Opi = 12,
  Dci = 13,
  Vps = 14,
  Sps = 15,
  Pps = 16,
  PrefixAps = 17,
  SuffixAps = 18,
  PictureHeader = 19,
  Delimiter = 20,
  EndOfSequence = 21,
  EndOfBitstream = 22,
  PrefixSei = 23,
  SuffixSei = 24,
  Filler = 25,
};

constexpr bool is_idr(NalType type) {
  return type == NalType::IdrWithRadl || type == NalType::IdrNoLeading;
}
constexpr bool is_irap(NalType type) {
  return is_idr(type) || type == NalType::Cra;
}
constexpr bool is_irap_or_gdr(NalType type) {
  return is_irap(type) || type == NalType::Gdr;
}
constexpr bool is_leading(NalType type) {
  return type == NalType::Radl || type == NalType::Rasl;
}
constexpr bool is_slice(NalType type) {
  return type <= NalType::Rasl || is_irap_or_gdr(type);
}

inline constexpr int kNalHeaderSize = 2;

struct NalHeader {
  NalType type = NalType::Trail;
  int temporal_id = 0;
  int layer_id = 0;

  friend bool operator==(const NalHeader&, const NalHeader&) = default;
};

// Empty for a unit that decoders must ignore. Fails if the header is cut short or illegal.
std::optional<NalHeader> read_nal_header(ByteSpan unit);

// What follows a unit's header, without emulation prevention bytes.
Bytes read_rbsp(ByteSpan unit);

// The units of a byte stream, without start codes and padding. One that is cut after a start code ends in an empty
// unit.
std::vector<ByteSpan> split_annex_b(ByteSpan stream, StreamFormat format = StreamFormat::H266);

// Gives a byte stream with the start codes of H.266 those of `format`. The extended format has 00 00 02, which no
// H.266 stream holds, so that neither kind of decoder finds a unit in the other's streams.
void convert_start_codes(Bytes& stream, StreamFormat format);

// The units of a sample whose lengths take `length_size` bytes. A unit that runs beyond the end is cut there.
std::vector<ByteSpan> split_length_prefixed(ByteSpan sample, int length_size);

// The four-byte start code is required for parameter sets and for the first unit of an access unit.
enum class StartCode : uint8_t { Short, Long };

// Appends a start code, the header, and the payload with emulation prevention.
void append_nal_unit(Bytes& stream, const NalHeader& header, ByteSpan rbsp, StartCode start_code = StartCode::Long);

// The size that a substream has inside a NAL unit, as entry points count it.
size_t escaped_size(ByteSpan substream);

}  // namespace quintet
