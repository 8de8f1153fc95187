#include "encoder/access_unit.h"

#include <algorithm>

#include "bitstream/header_syntax.h"
#include "encoder/slice_setup.h"
#include "encoder/writer/ctu_writer.h"

namespace quintet {
namespace {

// In a larger slice the contexts soon forget how they started, and writing it again is not worth the time.
constexpr size_t kLargestSliceToRewrite = 4096;

struct WrittenSlice {
  Bytes rbsp;
  int64_t bins = 0;
};

WrittenSlice write_slice(CodedPicture& coded, const PicturePlace& place, CpuLevel cpu) {
  WrittenSlice slice{write_headers(coded, place)};
  slice.bins = write_slice_data(coded, LevelKernels::for_level(cpu), slice.rbsp);
  return slice;
}

// Tries the start states that the search did not assume as well.
WrittenSlice write_shortest_slice(CodedPicture& coded, const PicturePlace& place, const Session& session) {
  WrittenSlice assumed = write_slice(coded, place, session.workshop.cpu);
  const bool has_choice = coded.pps->cabac_init_present_flag && !place.is_key();
  if (!has_choice || !session.settings.choose_cabac_init || assumed.rbsp.size() > kLargestSliceToRewrite) {
    return assumed;
  }
  bool& flag = coded.slices[0].header.cabac_init_flag;
  flag = !flag;
  WrittenSlice other = write_slice(coded, place, session.workshop.cpu);
  if (other.rbsp.size() < assumed.rbsp.size()) return other;
  flag = !flag;
  return assumed;
}

void append_slice(Bytes& units, CodedPicture& coded, const PicturePlace& place, const Session& session) {
  auto [rbsp, bins] = write_shortest_slice(coded, place, session);
  const auto unit_size = static_cast<int64_t>(kNalHeaderSize + escaped_size(rbsp));
  rbsp.resize(rbsp.size() + size_t{2} * cabac_zero_word_count(coded, bins, unit_size));
  append_nal_unit(units, slice_nal_header(place), rbsp);
}

}  // namespace

Bytes write_access_unit(CodedPicture& coded, const PictureInputs& inputs, const AlfAps* new_filters,
                        const Session& session) {
  const PicturePlace& place = inputs.place();
  // FFmpeg's parser does not take a prefix SEI for the start of an access unit, and its transport stream muxer adds
  // parameter sets only to packets without a delimiter.
  const bool delimited = session.settings.delimiters || !inputs.messages.empty();
  Bytes units;
  if (delimited) append_nal_unit(units, {NalType::Delimiter, place.layer}, write_delimiter(place.is_key()));
  if (place.is_key() && (session.settings.repeat_headers || delimited != session.settings.delimiters)) {
    units.insert(units.end(), inputs.sequence->units.begin(), inputs.sequence->units.end());
  }
  if (new_filters != nullptr) {
    Aps aps{inputs.aps_id, coded.sps->has_chroma(), *new_filters};
    append_nal_unit(units, {NalType::PrefixAps, place.layer}, write_aps(aps));
  }
  if (!inputs.messages.empty()) {
    append_nal_unit(units, {NalType::PrefixSei, place.layer}, write_sei(inputs.messages));
  }
  append_slice(units, coded, place, session);
  return units;
}

void append_hash(Bytes& units, const Frame& reconstruction, int layer, HashKind kind) {
  if (kind == HashKind::None) return;
  const HashType type =
      kind == HashKind::Md5 ? HashType::Md5 : (kind == HashKind::Crc ? HashType::Crc : HashType::Checksum);
  const SeiMessage hash = hash_picture(reconstruction, type);
  append_nal_unit(units, {NalType::SuffixSei, layer}, write_sei({&hash, 1}));
}

void append_filler(Bytes& units, size_t size, int layer) {
  constexpr size_t kFraming = 4 + kNalHeaderSize;
  Bytes rbsp(std::max(size, kFraming + 1) - kFraming, 0xFF);
  rbsp.back() = 0x80;
  append_nal_unit(units, {NalType::Filler, layer}, rbsp);
}

}  // namespace quintet
