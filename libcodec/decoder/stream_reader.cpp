#include "decoder/stream_reader.h"

#include <algorithm>
#include <utility>

#include "bitstream/configuration_record.h"
#include "bitstream/header_syntax.h"

namespace quintet {
namespace {

// Bounds what a stream without pictures can pile up.
constexpr size_t kMaxMessagesPerPicture = 256;

void move_messages(std::vector<SeiMessage> source, std::vector<SeiMessage>& target) {
  for (SeiMessage& message : source) {
    if (target.size() < kMaxMessagesPerPicture) target.push_back(std::move(message));
  }
}

bool embeds_picture_header(ByteSpan slice) {
  return !slice.empty() && (slice[0] & 0x80) != 0;
}

[[noreturn]] void refuse_other_format(StreamFormat own) {
  if (own == StreamFormat::H266) {
    fail(Fault::Unsupported,
         "the stream is not H.266 but in Quintet's extended format (custom_ext), which has a decoder of its own");
  }
  fail(Fault::Unsupported, "the stream is H.266 (custom), and this decoder is for Quintet's extended format");
}

// Damage can leave a start code of the other format anywhere, so only one at the very beginning counts.
std::vector<ByteSpan> split_byte_stream(ByteSpan stream, StreamFormat format) {
  constexpr size_t kLongStartCode = 4;
  std::vector<ByteSpan> units = split_annex_b(stream, format);
  const StreamFormat other = format == StreamFormat::H266 ? StreamFormat::Extended : StreamFormat::H266;
  if (units.empty() && !split_annex_b(stream.first(std::min(stream.size(), kLongStartCode)), other).empty()) {
    refuse_other_format(format);
  }
  return units;
}

// Runs a step that concerns only one picture, which keeps its first error.
template <class Step>
void attempt(PictureUnit& picture, Step step) {
  try {
    step();
  } catch (const Error& error) {
    if (!picture.error) picture.error = error;
  }
}

}  // namespace

std::optional<StreamReader::Unit> StreamReader::unpack(ByteSpan bytes) {
  try {
    const std::optional<NalHeader> header = read_nal_header(bytes);
    if (!header) return std::nullopt;
    return Unit{*header, read_rbsp(bytes), std::nullopt};
  } catch (const Error& error) {
    return Unit{{}, {}, error};
  }
}

void StreamReader::configure(ByteSpan header) {
  if (settings_.format != StreamFormat::H266 && is_configuration_record(header)) refuse_other_format(settings_.format);
  const ConfigurationRecord record = is_configuration_record(header)
                                         ? read_configuration_record(header)
                                         : ConfigurationRecord{0, split_byte_stream(header, settings_.format)};
  length_size_ = record.length_size;
  global_messages_.clear();
  for (const ByteSpan bytes : record.units) {
    std::optional<Unit> unit = unpack(bytes);
    if (!unit) continue;
    const NalType type = unit->header.type;
    if (type == NalType::PrefixSei) read_messages(*unit, global_messages_);
    if (type == NalType::Sps || type == NalType::Pps || type == NalType::PrefixAps || unit->error) {
      read(std::move(*unit));
    }
  }
}

void StreamReader::push(ByteSpan packet, const Stamp& stamp) {
  const std::vector<ByteSpan> units =
      length_size_ == 0 ? split_byte_stream(packet, settings_.format) : split_length_prefixed(packet, length_size_);
  if (units.empty() && std::any_of(packet.begin(), packet.end(), [](uint8_t byte) { return byte != 0; })) {
    fail(Fault::BadStream, "a packet of ", packet.size(), " bytes holds no NAL unit");
  }
  stamp_ = stamp;
  for (const ByteSpan bytes : units) {
    if (std::optional<Unit> unit = unpack(bytes)) unread_.push_back(std::move(*unit));
  }
}

void StreamReader::reset() {
  unread_.clear();
  picture_.reset();
  suffix_aps_.clear();
  picture_header_.reset();
  prefix_messages_.clear();
}

std::unique_ptr<PictureUnit> StreamReader::next(bool at_end) {
  while (!unread_.empty()) {
    if (picture_ && ends_picture(unread_.front())) return finish_picture();
    Unit unit = std::move(unread_.front());
    unread_.pop_front();
    read(std::move(unit));
  }
  if (picture_ && (at_end || picture_->is_complete())) return finish_picture();
  if (at_end && std::exchange(picture_header_, std::nullopt)) {
    fail(Fault::BadStream, "the stream ends after a picture header");
  }
  return nullptr;
}

std::unique_ptr<PictureUnit> StreamReader::finish_picture() {
  for (const Aps& aps : std::exchange(suffix_aps_, {})) sets_.store_aps(aps);
  return std::move(picture_);
}

bool StreamReader::is_in_base_layer(const Unit& unit) const {
  const NalType type = unit.header.type;
  return !base_layer_ || unit.header.layer_id <= *base_layer_ || type == NalType::Delimiter ||
         type == NalType::EndOfBitstream;
}

bool StreamReader::ends_picture(const Unit& unit) const {
  if (unit.error) return picture_->is_complete();
  if (!is_in_base_layer(unit)) return false;
  switch (unit.header.type) {
    case NalType::PictureHeader:
    case NalType::Delimiter:
    case NalType::EndOfSequence:
    case NalType::EndOfBitstream: return true;
    case NalType::SuffixAps:
    case NalType::SuffixSei:
    case NalType::Filler: return false;
    default: break;
  }
  return (is_slice(unit.header.type) && embeds_picture_header(unit.rbsp)) || picture_->is_complete();
}

void StreamReader::read(Unit unit) {
  if (unit.error) throw Error(*unit.error);
  const NalType type = unit.header.type;
  if (type == NalType::Sps) return read_sps(std::move(unit));
  if (!is_in_base_layer(unit)) {
    if (is_slice(type) && !std::exchange(has_told_of_layers_, true)) {
      log_(LogLevel::Warning, "the stream has several layers; only the base layer is decoded");
    }
    return;
  }
  if (is_slice(type)) return read_slice(std::move(unit));
  switch (type) {
    case NalType::Pps: return sets_.store_pps(std::move(unit.rbsp));
    case NalType::PrefixAps:
    case NalType::SuffixAps: return read_aps(unit);
    case NalType::PrefixSei: return read_messages(unit, prefix_messages_);
    case NalType::SuffixSei:
      if (picture_) read_messages(unit, picture_->messages);
      break;
    // It is read with the first slice, since the APSs that it names may follow it.
    case NalType::PictureHeader: picture_header_ = std::move(unit.rbsp); break;
    case NalType::EndOfSequence:
    case NalType::EndOfBitstream: after_end_of_sequence_ = true; break;
    default: break;
  }
}

// The base layer is the lowest that has an SPS. An SPS that names no VPS starts a stream of one layer.
void StreamReader::read_sps(Unit unit) {
  const bool names_vps = (BitReader(unit.rbsp).bits(8) & 0x0F) != 0;
  if (names_vps && !is_in_base_layer(unit)) return;
  const int id = static_cast<int>(BitReader(unit.rbsp).bits(4));
  sets_.store_sps(std::move(unit.rbsp), settings_.format);
  latest_sps_ = sets_.sps(id);
  base_layer_ = unit.header.layer_id;
}

void StreamReader::read_aps(const Unit& unit) {
  const std::optional<Aps> aps = quintet::read_aps(unit.rbsp);
  if (!aps) return;
  if (unit.header.type == NalType::PrefixAps || !picture_) return sets_.store_aps(*aps);
  std::erase_if(suffix_aps_, [&](const Aps& older) {
    return older.content.index() == aps->content.index() &&
           older.adaptation_parameter_set_id == aps->adaptation_parameter_set_id;
  });
  suffix_aps_.push_back(*aps);
}

void StreamReader::read_messages(const Unit& unit, std::vector<SeiMessage>& messages) const {
  try {
    move_messages(read_sei(unit.rbsp), messages);
  } catch (const Error& error) {
    if (settings_.strict) fail(Fault::BadStream, "an SEI message is damaged: ", error.what());
    log_(LogLevel::Warning, "an SEI message is damaged and ignored: ", error.what());
  }
}

void StreamReader::read_slice(Unit unit) {
  if (!picture_) {
    picture_ = std::make_unique<PictureUnit>();
    picture_->nal = unit.header;
    picture_->stamp = std::exchange(stamp_, {});
    picture_->follows_end_of_sequence = std::exchange(after_end_of_sequence_, false);
    const std::optional<Bytes> header = std::exchange(picture_header_, std::nullopt);
    if (header && !embeds_picture_header(unit.rbsp)) {
      BitReader reader(*header);
      attempt(*picture_, [&] { picture_->read_header(reader, sets_, settings_); });
    }
  }
  move_messages(std::exchange(prefix_messages_, {}), picture_->messages);
  attempt(*picture_, [&] { picture_->add_slice(unit.header, std::move(unit.rbsp), sets_, settings_); });
}

}  // namespace quintet
