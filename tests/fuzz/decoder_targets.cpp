// The targets that read streams.
#include <algorithm>

#include "base/error.h"
#include "fuzz/playback.h"
#include "fuzz/random_sets.h"
#include "fuzz/random_stream.h"
#include "fuzz/recipe.h"
#include "fuzz/stream_mutation.h"
#include "fuzz/targets.h"

namespace quintet::testing {
namespace {

// An input is three bytes that say how to decode, and then a byte stream.
struct Manner {
  static constexpr size_t kSize = 3;

  explicit Manner(ByteSpan input)
      : options(text("max-pixels=", kMaxFuzzedPixels, ":strict=", input[0] & 1, ":check-hash=", input[0] >> 1 & 1,
                     ":export-motion=", input[0] >> 2 & 1, ":export-qp=", input[0] >> 3 & 1,
                     ":tool-stats=", input[0] >> 4 & 1, ":low-delay=", input[0] >> 5 & 1,
                     (input[0] >> 6 == 3 ? ":cpu=scalar" : ""), ((input[1] & 7) == 7 ? ":threads=3" : ":threads=1"),
                     (input[1] >> 6 == 3 ? ":max-slices=2:max-memory=1:pictures-in-flight=3" : ""))),
        host_memory((input[1] & 8) != 0),
        units_per_packet(size_t{1} << 2 * (input[1] >> 4 & 3)),
        event(input[2] >> 4),
        event_packet(input[2] & 15) {}

  void cause_event(Playback& playback, ByteSpan stream) const {
    constexpr std::array kSkips{"nonref", "bidir", "nonintra", "nonkey", "all"};
    if (event == 1 || event == 2) {
      if (event == 2) playback.drain();
      playback.flush();
    }
    if (event == 3) playback.configure(stream);
    if (event >= 4 && event < 4 + kSkips.size()) playback.set_option("skip", kSkips[event - 4]);
  }

  std::string options;
  bool host_memory;
  size_t units_per_packet;
  size_t event;  // What a player does before one of the packets.
  size_t event_packet;
};

template <StreamFormat kFormat>
void decode_stream(ByteSpan input) {
  if (input.size() < Manner::kSize) return;
  const Manner manner(input);
  const ByteSpan stream = input.subspan(Manner::kSize);
  const std::vector<ByteSpan> units = split_annex_b(stream, kFormat);
  Playback playback(kFormat, manner.options, manner.host_memory);
  const uint8_t* start = stream.data();
  for (size_t packet = 0; start != stream.data() + stream.size(); ++packet) {
    const size_t next = (packet + 1) * manner.units_per_packet;
    const ByteSpan last = next < units.size() ? units[next - 1] : stream;
    if (packet == manner.event_packet) manner.cause_event(playback, stream);
    playback.send({start, last.data() + last.size()});
    start = last.data() + last.size();
  }
  playback.drain();
}

Bytes joined(ByteSpan first, ByteSpan second) {
  Bytes whole(first.begin(), first.end());
  whole.insert(whole.end(), second.begin(), second.end());
  return whole;
}

Bytes random_manner(Dice& dice) {
  return {static_cast<uint8_t>(dice.next()), static_cast<uint8_t>(dice.next()),
          static_cast<uint8_t>(dice.mostly() ? 0 : dice.next())};
}

template <StreamFormat kFormat>
Bytes make_stream(Dice& dice) {
  const std::string line = random_recipe(dice, kFormat == StreamFormat::Extended) + ":preset=veryfast";
  const std::optional<Recipe> recipe = dice.one_in(8) ? read_recipe(line) : std::nullopt;
  if (!recipe) return joined(random_manner(dice), byte_stream(random_stream(dice.next(), kFormat), kFormat));
  const Encoding encoding = encode(recipe->clip, recipe->options);
  return joined(random_manner(dice), joined(encoding.headers, encoding.bytes()));
}

template <StreamFormat kFormat>
Bytes mutate_stream(ByteSpan input, Dice& dice) {
  if (input.size() < Manner::kSize || dice.one_in(8)) {
    return joined(random_manner(dice), byte_stream(random_stream(dice.next(), kFormat), kFormat));
  }
  NalUnits units = units_of(input.subspan(Manner::kSize), kFormat);
  mutate_units(units, kFormat, dice);
  return joined(dice.one_in(8) ? random_manner(dice) : input.first(Manner::kSize), byte_stream(units, kFormat));
}

// An input is the size of a global header in two bytes, the header, and then a packet.
void decode_with_header(ByteSpan input) {
  if (input.size() < 2) return;
  const size_t size = std::min<size_t>(input[0] << 8 | input[1], input.size() - 2);
  const Bytes header(input.data() + 2, input.data() + 2 + size);
  for (const StreamFormat format : {StreamFormat::H266, StreamFormat::Extended}) {
    Playback playback(format, "threads=1:max-pixels=2048");
    playback.configure(header);
    playback.send(input.subspan(2 + size));
    playback.drain();
  }
}

Bytes make_header_and_packet(Dice& dice) {
  const NalUnits units = random_stream(dice.next(), StreamFormat::H266);
  const auto first_slice =
      std::find_if(units.begin(), units.end(), [](const NalUnit& unit) { return is_slice(unit.header.type); });
  const int length_size = 1 << dice.below(3);
  const Bytes record = configuration_record({units.begin(), first_slice}, length_size);
  const Bytes size{static_cast<uint8_t>(record.size() >> 8), static_cast<uint8_t>(record.size())};
  return joined(joined(size, record), length_prefixed({first_slice - 1, first_slice + 1}, length_size));
}

template <StreamFormat kFormat>
constexpr Target stream_target(std::string_view name) {
  return {name, decode_stream<kFormat>, make_stream<kFormat>, mutate_stream<kFormat>};
}

}  // namespace

const Target kDecoderTarget = stream_target<StreamFormat::H266>("decoder");
const Target kExtendedDecoderTarget = stream_target<StreamFormat::Extended>("extended-decoder");
const Target kRecordTarget{"record", decode_with_header, make_header_and_packet, nullptr};

}  // namespace quintet::testing
