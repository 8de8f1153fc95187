// The NAL units of one picture with their headers read and their parameter sets bound.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "bitstream/bit_reader.h"
#include "bitstream/sei.h"
#include "coding/slice.h"
#include "decoder/parameter_sets.h"
#include "decoder/picture_decoder.h"
#include "decoder/settings.h"

namespace quintet {

// What the caller sends with a packet and gets back with its picture.
struct Stamp {
  int64_t pts = INT64_MIN;
  int64_t duration = 0;
  uint64_t opaque = 0;
};

struct PictureUnit {
  NalHeader nal;  // Of the first slice; in a picture of mixed types, of one that says what it counts as.
  Stamp stamp;
  bool follows_end_of_sequence = false;
  std::vector<SeiMessage> messages;
  std::optional<Error> error;  // The first. Slices with an error are left out, and there may be none left.

  // Valid once `layout` is set.
  std::shared_ptr<const Sps> sps;
  std::shared_ptr<const Pps> pps;
  std::shared_ptr<const PictureLayout> layout;
  PictureHeader header;
  std::shared_ptr<const LmcsAps> lmcs;
  std::shared_ptr<const ScalingListAps> scaling_list;

  // In order and without overlap. They have their headers and their ALF parameter sets.
  std::vector<Slice> slices;
  std::vector<SliceData> slice_data;
  int covered_ctus = 0;

  void read_header(BitReader& reader, ParameterSetStore& sets, const DecoderSettings& settings);
  // Reads the picture header too if the slice holds it.
  void add_slice(const NalHeader& slice_nal, Bytes rbsp, ParameterSetStore& sets, const DecoderSettings& settings);

  bool is_complete() const { return layout && covered_ctus == layout->ctu_count(); }
  // B if any slice is, otherwise P if any slice is.
  SliceType type() const;
};

}  // namespace quintet
