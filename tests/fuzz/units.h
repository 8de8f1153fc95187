// A stream as a list of NAL units that can be edited.
#pragma once

#include <vector>

#include "bitstream/nal_unit.h"

namespace quintet::testing {

struct NalUnit {
  NalHeader header;
  Bytes rbsp;
};
using NalUnits = std::vector<NalUnit>;

// Leaves out units whose header is broken or reserved.
NalUnits units_of(ByteSpan stream, StreamFormat format);

Bytes byte_stream(std::span<const NalUnit> units, StreamFormat format);

// A VvcDecoderConfigurationRecord that holds the units, and a sample of the kind that it announces.
Bytes configuration_record(std::span<const NalUnit> units, int length_size);
Bytes length_prefixed(std::span<const NalUnit> units, int length_size);

}  // namespace quintet::testing
