#include "bitstream/nal_unit.h"

#include <algorithm>
#include <cstring>

#include "base/error.h"

namespace quintet {
namespace {

constexpr uint8_t kStartCodeEnd = 1;
constexpr uint8_t kExtendedStartCodeEnd = 2;
constexpr uint8_t kEmulationPrevention = 3;
constexpr int kMaxLayerId = 55;

// The index of the next byte in `low..high` that follows two zero bytes at or after `from`, or the size of the data.
size_t find_after_two_zeros(ByteSpan data, size_t from, uint8_t low, uint8_t high) {
  while (from + 2 < data.size()) {
    const auto* zero = static_cast<const uint8_t*>(std::memchr(&data[from], 0, data.size() - 2 - from));
    if (zero == nullptr) break;
    from = zero - data.data() + 1;
    if (zero[1] == 0 && zero[2] >= low && zero[2] <= high) return from + 1;
  }
  return data.size();
}

size_t find_start_code_end(ByteSpan data, size_t from, StreamFormat format) {
  const uint8_t end = format == StreamFormat::H266 ? kStartCodeEnd : kExtendedStartCodeEnd;
  return find_after_two_zeros(data, from, end, end);
}

size_t find_byte_to_escape(ByteSpan data, size_t from) {
  return find_after_two_zeros(data, from, 0, kEmulationPrevention);
}

void append(Bytes& target, ByteSpan source, size_t begin, size_t end) {
  target.insert(target.end(), source.data() + begin, source.data() + end);
}

}  // namespace

std::optional<NalHeader> read_nal_header(ByteSpan unit) {
  if (unit.size() < kNalHeaderSize) fail(Fault::BadStream, "a NAL unit is shorter than its header");
  if ((unit[0] & 0x80) != 0) fail(Fault::BadStream, "a NAL unit has forbidden_zero_bit set");
  const NalHeader header{static_cast<NalType>(unit[1] >> 3), (unit[1] & 7) - 1, unit[0] & 0x3F};
  const bool reserved_bit = (unit[0] & 0x40) != 0;
  const bool known_type = is_slice(header.type) || (header.type >= NalType::Opi && header.type <= NalType::Filler);
  if (reserved_bit || header.layer_id > kMaxLayerId || !known_type) return std::nullopt;
  if (header.temporal_id < 0) fail(Fault::BadStream, "a NAL unit has nuh_temporal_id_plus1 equal to 0");
  return header;
}

Bytes read_rbsp(ByteSpan unit) {
  Bytes rbsp;
  rbsp.reserve(unit.size());
  for (size_t begin = kNalHeaderSize; begin < unit.size();) {
    const size_t end = find_after_two_zeros(unit, begin, kEmulationPrevention, kEmulationPrevention);
    append(rbsp, unit, begin, end);
    begin = end + 1;
  }
  return rbsp;
}

std::vector<ByteSpan> split_annex_b(ByteSpan stream, StreamFormat format) {
  std::vector<ByteSpan> units;
  for (size_t begin = find_start_code_end(stream, 0, format) + 1; begin <= stream.size();) {
    const size_t next = find_start_code_end(stream, begin, format);
    size_t end = next;
    while (end > begin && stream[end - 1] == 0) --end;
    if (end > begin || next == stream.size()) units.push_back(stream.subspan(begin, end - begin));
    begin = next + 1;
  }
  return units;
}

void convert_start_codes(Bytes& stream, StreamFormat format) {
  if (format == StreamFormat::H266) return;
  for (size_t end = 0; (end = find_start_code_end(stream, end, StreamFormat::H266)) < stream.size();) {
    stream[end] = kExtendedStartCodeEnd;
  }
}

std::vector<ByteSpan> split_length_prefixed(ByteSpan sample, int length_size) {
  std::vector<ByteSpan> units;
  while (sample.size() > static_cast<size_t>(length_size)) {
    size_t length = 0;
    for (int i = 0; i < length_size; ++i) length = length << 8 | sample[i];
    length = std::min(length, sample.size() - length_size);
    if (length > 0) units.push_back(sample.subspan(length_size, length));
    sample = sample.subspan(length_size + length);
  }
  return units;
}

void append_nal_unit(Bytes& stream, const NalHeader& header, ByteSpan rbsp, StartCode start_code) {
  stream.resize(stream.size() + (start_code == StartCode::Long ? 3 : 2));
  stream.push_back(kStartCodeEnd);
  stream.push_back(static_cast<uint8_t>(header.layer_id));
  stream.push_back(static_cast<uint8_t>(static_cast<int>(header.type) << 3 | (header.temporal_id + 1)));
  for (size_t begin = 0; begin < rbsp.size();) {
    const size_t end = find_byte_to_escape(rbsp, begin);
    append(stream, rbsp, begin, end);
    // A payload that ends in cabac_zero_words needs one as well.
    if (end < rbsp.size() || rbsp.back() == 0) stream.push_back(kEmulationPrevention);
    begin = end;
  }
}

size_t escaped_size(ByteSpan substream) {
  size_t size = substream.size();
  for (size_t i = find_byte_to_escape(substream, 0); i < substream.size(); i = find_byte_to_escape(substream, i)) {
    ++size;
  }
  return size;
}

}  // namespace quintet
