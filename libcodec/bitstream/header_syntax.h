// Reading and writing of parameter sets and headers. The bytes are RBSPs: see nal_unit.h for the rest.
//
// Both directions run the same description of the syntax. So a writer checks the same ranges, and leaves its structure
// as a reader would: absent fields get their inferred values and derived ones are filled in. Write a header once, and
// drop the bytes, to complete it before coding with it.
#pragma once

#include <optional>

#include "bitstream/aps.h"
#include "bitstream/bit_reader.h"
#include "bitstream/nal_unit.h"
#include "bitstream/picture_header.h"
#include "bitstream/picture_layout.h"
#include "bitstream/slice_header.h"

namespace quintet {

Sps read_sps(ByteSpan rbsp, StreamFormat format = StreamFormat::H266);
Bytes write_sps(Sps& sps);

Pps read_pps(ByteSpan rbsp);
Bytes write_pps(Pps& pps);

// Empty for a reserved type.
std::optional<Aps> read_aps(ByteSpan rbsp);
Bytes write_aps(Aps& aps);

// An access unit delimiter that allows every slice type.
Bytes write_delimiter(bool irap_or_gdr);

// The PPS that a picture header names, given a reader at the header's start.
int peek_pps_id(BitReader reader);

// Reads picture_header_structure(), in a unit of its own or after the first bit of a slice header.
PictureHeader read_picture_header(BitReader& reader, const Sps& sps, const Pps& pps);
// For a unit of its own.
Bytes write_picture_header(PictureHeader& header, const Sps& sps, const Pps& pps);

struct SliceHeaderContext {
  const Sps& sps;
  const Pps& pps;
  const PictureLayout& layout;
  NalType nal_type;
};

// Reads from after the first flag and the picture header, if that is `embedded`, up to the start of the slice data.
SliceHeader read_slice_header(BitReader& reader, const SliceHeaderContext& context, const PictureHeader& picture,
                              bool embedded);
// All that precedes the slice data, including the picture header if picture_header_in_slice_header_flag is set.
// Entry point offsets that are missing from the header are written as 1.
Bytes write_slice_header(SliceHeader& header, const SliceHeaderContext& context, PictureHeader& picture);

}  // namespace quintet
