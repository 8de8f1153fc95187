#include "fuzz/slice_data.h"

#include <algorithm>

#include "bitstream/syntax.h"
#include "decoder/parsing/slice_parser.h"
#include "decoder/picture_buffer.h"
#include "decoder/stream_reader.h"
#include "encoder/writer/ctu_writer.h"
#include "encoder/writer/random_picture.h"

namespace quintet::testing {
namespace {

constexpr int kMaxAttempts = 2000;

// Where parsing came to an end.
struct Stop {
  bool is_complete = false;     // No error up to the end of the slice.
  bool ends_substream = false;  // Only the substream's end is missing.
  CabacDecoder cabac;
};

Stop parse(CodedPicture& picture, const Slice& slice, ByteSpan data) {
  const std::vector<int>& addresses = slice.header.ctu_addresses;
  for (const int address : addresses) picture.ctus[address].clear_units();
  const auto parser = std::make_unique<SliceParser>(picture, slice, data);
  try {
    for (int i = 0; i < count_of(addresses); ++i) parser->parse_ctu(i);
  } catch (const Error& error) {
    return {false, std::string_view(error.what()).ends_with("end where it should"), parser->cabac()};
  }
  return {true, false, parser->cabac()};
}

// Moves the code to the end of its interval, which changes no earlier bin, and adds the stop bit and the alignment.
void end_substream(Bytes& data, size_t bits_read, int distance) {
  const size_t last = (bits_read - 1) / 8;
  const int spare_bits = static_cast<int>(-bits_read % 8);
  int carry = (((data[last] >> spare_bits) + distance) | 1) * (1 << spare_bits) - data[last];
  for (size_t i = last; carry != 0; --i) {
    carry += data[i];
    data[i] = static_cast<uint8_t>(carry);
    carry >>= 8;
  }
}

// No substream may start with 255.
void draw(std::span<uint8_t> bytes, Dice& dice) {
  for (uint8_t& byte : bytes) byte = dice.below(255);
}

// Follows a stream as the decoder does, to have each picture with its parameter sets and reference lists.
class Follower {
 public:
  Follower(const DecoderSettings& settings, Dice& dice, SliceDataMaker make)
      : settings_(settings), dice_(dice), make_(make) {}

  void take(NalUnit& unit) {
    if (is_slice(unit.header.type)) slices_.push_back(&unit);
    reader_.push(byte_stream({&unit, 1}, settings_.format), {});
    while (reader_.has_unread_units()) {
      try {
        if (const std::unique_ptr<PictureUnit> picture = reader_.next(false)) renew(*picture);
      } catch (const Error&) {
        continue;
      }
    }
  }

 private:
  void renew(PictureUnit& unit) {
    if (unit.slices.empty() || random_access_.is_undecodable(unit)) return;
    const Placement place = random_access_.place(unit);
    buffer_.mark(unit, place);
    const std::shared_ptr<CodedPicture> picture = buffer_.equip(unit, place);
    buffer_.store(picture->picture);
    for (size_t i = 0; i < picture->slices.size(); ++i) {
      const auto& [rbsp, start] = unit.slice_data[i];
      const Bytes data =
          make_(*picture, picture->slices[i], Bytes(rbsp.data() + start, rbsp.data() + rbsp.size()), dice_);
      for (NalUnit* slice : slices_) {
        if (slice->rbsp != rbsp) continue;
        slice->rbsp.resize(start);
        slice->rbsp.insert(slice->rbsp.end(), data.begin(), data.end());
      }
    }
  }

  DecoderSettings settings_;
  Dice& dice_;
  SliceDataMaker make_;
  StreamReader reader_{settings_, {}};
  RandomAccess random_access_;
  PictureBuffer buffer_{{}};
  std::vector<NalUnit*> slices_;
};

}  // namespace

Bytes complete_by_parsing(CodedPicture& picture, const Slice& slice, Bytes data, Dice& dice) {
  size_t settled = 0;  // The substreams before this byte are whole.
  size_t furthest = 0;
  size_t setback = 0;
  for (int attempt = 0; attempt < kMaxAttempts; ++attempt) {
    const Stop stop = parse(picture, slice, data);
    const size_t size = data.size();
    const size_t bits_read = 8 * size - stop.cabac.unread_bits();
    const size_t bytes_read = (bits_read + 7) / 8;
    if (stop.is_complete) return {data.data(), data.data() + bytes_read};
    if (settled < size && data[settled] == UINT8_MAX) {
      data[settled] = 0;
    } else if (stop.cabac.overrun()) {
      data.resize(2 * size + 256);
      draw(std::span(data).subspan(size), dice);
    } else if (stop.ends_substream) {
      end_substream(data, bits_read, stop.cabac.distance_to_end());
      settled = bytes_read;
    } else {
      // The longer the parser makes no headway, the further back the cause may lie.
      setback = bytes_read > furthest + 2 ? 3 : setback + 1;
      furthest = setback == 3 ? bytes_read : furthest;
      const size_t from = std::max(settled, bytes_read - std::min(setback, bytes_read));
      draw(std::span(data).first(bytes_read).subspan(std::min(from, bytes_read)), dice);
    }
  }
  return data;
}

Bytes write_random_blocks(CodedPicture& picture, const Slice& /*slice*/, Bytes data, Dice& dice) {
  fill_randomly(picture, dice.next());
  data.clear();
  write_slice_data(picture, LevelKernels::for_level(CpuLevel::Scalar), data);
  return data;
}

void renew_slice_data(NalUnits& units, const DecoderSettings& settings, Dice& dice, SliceDataMaker make) {
  Follower follower(settings, dice, make);
  for (NalUnit& unit : units) follower.take(unit);
}

}  // namespace quintet::testing
