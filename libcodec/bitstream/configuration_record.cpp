#include "bitstream/configuration_record.h"

#include <bit>

#include "base/error.h"
#include "bitstream/bit_reader.h"

namespace quintet {
namespace {

void skip_profile_and_format(BitReader& reader) {
  reader.skip(9);  // ols_idx
  const uint32_t sublayers = reader.bits(3);
  reader.skip(14);  // Constant frame rate, chroma format, bit depth and reserved bits.
  const uint32_t constraint_bytes = reader.bits(6);
  reader.bytes(2 + constraint_bytes);  // With profile, tier and level.
  if (sublayers > 1) reader.bytes(std::popcount(reader.bits(8) >> (9 - sublayers)));
  reader.bytes(size_t{4} * reader.bits(8));  // Sub-profiles.
  reader.bytes(6);                           // Width, height and frame rate.
}

}  // namespace

ConfigurationRecord read_configuration_record(ByteSpan record) {
  BitReader reader(record);
  ConfigurationRecord result;
  reader.skip(5);
  result.length_size = static_cast<int>(reader.bits(2)) + 1;
  if (result.length_size == 3) fail(Fault::BadStream, "the configuration record has length prefixes of three bytes");
  if (reader.flag()) skip_profile_and_format(reader);
  for (uint32_t arrays = reader.bits(8); arrays > 0; --arrays) {
    reader.skip(3);
    const auto type = static_cast<NalType>(reader.bits(5));
    for (uint32_t units = type == NalType::Dci || type == NalType::Opi ? 1 : reader.bits(16); units > 0; --units) {
      result.units.push_back(reader.bytes(reader.bits(16)));
    }
  }
  return result;
}

}  // namespace quintet
