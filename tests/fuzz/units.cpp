#include "fuzz/units.h"

#include "base/error.h"
#include "bitstream/bit_writer.h"

namespace quintet::testing {

NalUnits units_of(ByteSpan stream, StreamFormat format) {
  NalUnits units;
  for (const ByteSpan bytes : split_annex_b(stream, format)) {
    try {
      if (const std::optional<NalHeader> header = read_nal_header(bytes)) units.push_back({*header, read_rbsp(bytes)});
    } catch (const Error&) {
      continue;
    }
  }
  return units;
}

Bytes byte_stream(std::span<const NalUnit> units, StreamFormat format) {
  Bytes stream;
  for (const NalUnit& unit : units) append_nal_unit(stream, unit.header, unit.rbsp, StartCode::Short);
  convert_start_codes(stream, format);
  return stream;
}

Bytes configuration_record(std::span<const NalUnit> units, int length_size) {
  BitWriter record;
  record.bits(0xF8 | (length_size - 1) << 1, 8);  // Without the profile and the format.
  record.bits(units.size(), 8);
  for (const NalUnit& unit : units) {
    record.bits(static_cast<uint32_t>(unit.header.type), 8);
    record.bits(1, 16);
    record.bytes(length_prefixed({&unit, 1}, 2));
  }
  return record.finish();
}

Bytes length_prefixed(std::span<const NalUnit> units, int length_size) {
  constexpr size_t kStartCodeSize = 3;
  BitWriter sample;
  for (const NalUnit& unit : units) {
    const Bytes framed = byte_stream({&unit, 1}, StreamFormat::H266);
    sample.bits(framed.size() - kStartCodeSize, 8 * length_size);
    sample.bytes(ByteSpan(framed).subspan(kStartCodeSize));
  }
  return sample.finish();
}

}  // namespace quintet::testing
