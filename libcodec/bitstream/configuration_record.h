// The VvcDecoderConfigurationRecord (`vvcC`) of ISO/IEC 14496-15, which MP4 and Matroska keep as a global header.
#pragma once

#include <vector>

#include "bitstream/nal_unit.h"

namespace quintet {

struct ConfigurationRecord {
  int length_size = 4;          // Of the prefix of each NAL unit in the samples.
  std::vector<ByteSpan> units;  // They lie in the record's bytes.
};

// Tells a record from Annex B.
inline bool is_configuration_record(ByteSpan header) {
  return !header.empty() && header[0] >= 0xF8;
}

// Skips the profile and the format, for which the SPS is the authority.
ConfigurationRecord read_configuration_record(ByteSpan record);

}  // namespace quintet
