// Turns packets into picture units: framing, the choice of layer, parameter sets and picture boundaries.
#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "base/log.h"
#include "decoder/picture_unit.h"

namespace quintet {

class StreamReader {
 public:
  StreamReader(const DecoderSettings& settings, Log log) : settings_(settings), log_(std::move(log)) {}

  // Takes a container's global header, which also decides the framing of later packets.
  void configure(ByteSpan header);

  // Copies the packet. Its units are not read before next() needs them.
  void push(ByteSpan packet, const Stamp& stamp);
  bool has_unread_units() const { return !unread_.empty(); }

  // The next picture, or null if it needs more packets. With `at_end` an incomplete picture is given too. An Error
  // about a unit that belongs to no picture is thrown; the call can then be repeated.
  std::unique_ptr<PictureUnit> next(bool at_end);

  // Drops all but the parameter sets and the framing.
  void reset();

  // The messages of the global header.
  const std::vector<SeiMessage>& global_messages() const { return global_messages_; }
  // Null before the first.
  const Sps* latest_sps() const { return latest_sps_.get(); }

 private:
  struct Unit {
    NalHeader header;
    Bytes rbsp;
    std::optional<Error> error;  // Instead of the above, if the header is broken.
  };

  static std::optional<Unit> unpack(ByteSpan bytes);
  bool is_in_base_layer(const Unit& unit) const;
  bool ends_picture(const Unit& unit) const;
  void read(Unit unit);
  void read_sps(Unit unit);
  void read_aps(const Unit& unit);
  void read_messages(const Unit& unit, std::vector<SeiMessage>& messages) const;
  void read_slice(Unit unit);
  std::unique_ptr<PictureUnit> finish_picture();

  const DecoderSettings& settings_;
  Log log_;
  int length_size_ = 0;  // 0 for Annex B.
  ParameterSetStore sets_;
  std::shared_ptr<const Sps> latest_sps_;
  std::vector<SeiMessage> global_messages_;
  std::optional<int> base_layer_;
  bool has_told_of_layers_ = false;

  std::deque<Unit> unread_;
  Stamp stamp_;  // Until the first picture of the packet takes it.

  // For the next picture.
  std::optional<Bytes> picture_header_;
  std::vector<SeiMessage> prefix_messages_;
  bool after_end_of_sequence_ = false;

  std::unique_ptr<PictureUnit> picture_;  // From its first slice on.
  std::vector<Aps> suffix_aps_;           // They serve only later pictures.
};

}  // namespace quintet
