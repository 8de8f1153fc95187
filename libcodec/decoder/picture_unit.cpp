#include "decoder/picture_unit.h"

#include <algorithm>
#include <utility>

#include "bitstream/header_syntax.h"
#include "decoder/stream_limits.h"

namespace quintet {
namespace {

void bind_alf(Slice& slice, const ParameterSetStore& sets) {
  const auto require = [](bool present, int id) {
    if (!present) fail(Fault::BadStream, "ALF APS ", id, " lacks the filters for which a slice names it");
  };
  const AlfParameters& alf = slice.header.alf;
  for (const int id : alf.aps_id_luma) require(!slice.alf_luma.push_back(sets.alf(id))->luma.empty(), id);
  if (alf.chroma_enabled_flag[0] || alf.chroma_enabled_flag[1]) {
    slice.alf_chroma = sets.alf(alf.aps_id_chroma);
    require(!slice.alf_chroma->chroma.empty(), alf.aps_id_chroma);
  }
  for (int i = 0; i < 2; ++i) {
    if (!alf.cc_enabled_flag[i]) continue;
    slice.alf_cross_component[i] = sets.alf(alf.cc_aps_id[i]);
    require(!slice.alf_cross_component[i]->cross_component[i].empty(), alf.cc_aps_id[i]);
  }
}

bool follows(const SliceHeader& slice, const SliceHeader& previous) {
  return std::pair(slice.subpicture_index, slice.slice_address) >
         std::pair(previous.subpicture_index, previous.slice_address + previous.num_tiles_in_slice_minus1);
}

// A mixture of leading types counts as RASL, and any other as a trailing picture.
NalType mixed_type(NalType so_far, NalType added) {
  return is_leading(so_far) && is_leading(added) ? NalType::Rasl : NalType::Trail;
}

}  // namespace

void PictureUnit::read_header(BitReader& reader, ParameterSetStore& sets, const DecoderSettings& settings) {
  pps = sets.pps(peek_pps_id(reader));
  sps = sets.sps(pps->seq_parameter_set_id);
  check_sequence(*sps, settings);
  header = read_picture_header(reader, *sps, *pps);
  if (header.lmcs_enabled_flag) {
    lmcs = sets.lmcs(header.lmcs_aps_id);
    lmcs->check(sps->bit_depth());
  }
  if (header.explicit_scaling_list_enabled_flag) scaling_list = sets.scaling_list(header.scaling_list_aps_id);
  layout = sets.layout(header.pic_parameter_set_id);
}

void PictureUnit::add_slice(const NalHeader& slice_nal, Bytes rbsp, ParameterSetStore& sets,
                            const DecoderSettings& settings) {
  BitReader reader(rbsp);
  const bool embeds_header = reader.flag();
  if (embeds_header) read_header(reader, sets, settings);
  if (!layout) fail(Fault::BadStream, "a slice has no picture header");
  if (pps->mixed_nalu_types_in_pic_flag) {
    nal.type = mixed_type(nal.type, slice_nal.type);
  } else if (slice_nal != nal) {
    fail(Fault::BadStream, "the slices of a picture differ in their NAL unit headers");
  }
  if (std::ssize(slices) >= settings.max_slices) {
    fail(Fault::OverLimit, "a picture has more slices than the limit max-slices=", settings.max_slices);
  }

  Slice slice;
  slice.header = read_slice_header(reader, {*sps, *pps, *layout, slice_nal.type}, header, embeds_header);
  if (!slices.empty() && !follows(slice.header, slices.back().header)) {
    fail(Fault::BadStream, "a slice is repeated or out of order");
  }
  if (is_irap(nal.type) && slice.header.slice_type != SliceType::I) {
    fail(Fault::BadStream, "a key picture has an inter slice");
  }
  bind_alf(slice, sets);

  covered_ctus += static_cast<int>(slice.header.ctu_addresses.size());
  slice_data.push_back({std::move(rbsp), reader.position() / 8});
  slices.push_back(std::move(slice));
}

SliceType PictureUnit::type() const {
  SliceType result = SliceType::I;
  for (const Slice& slice : slices) result = std::min(result, slice.header.slice_type);
  return result;
}

}  // namespace quintet
