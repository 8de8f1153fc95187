#include "fuzz/stream_mutation.h"

#include <algorithm>

#include "bitstream/bit_reader.h"
#include "bitstream/bit_writer.h"
#include "bitstream/sei.h"
#include "fuzz/random_sets.h"
#include "fuzz/random_stream.h"
#include "fuzz/slice_data.h"

namespace quintet::testing {
namespace {

void copy_bits(BitReader& reader, BitWriter& writer, size_t count) {
  for (; count > 0; count -= std::min<size_t>(count, 32)) {
    const int part = static_cast<int>(std::min<size_t>(count, 32));
    writer.bits(reader.bits(part), part);
  }
}

// Fields do not keep to bytes, so this replaces a few bits anywhere: by as many, or by an Exp-Golomb code of any size.
void change_field(NalUnit& unit, Dice& dice) {
  constexpr size_t kSliceHeaderSize = 12;
  if (unit.rbsp.empty()) return;
  const bool in_header = is_slice(unit.header.type) && dice.mostly();
  const int position = dice.below(8 * (in_header ? std::min(unit.rbsp.size(), kSliceHeaderSize) : unit.rbsp.size()));
  if (dice.coin()) {
    unit.rbsp[position / 8] ^= 0x80 >> position % 8;
    return;
  }
  BitReader reader(unit.rbsp);
  BitWriter writer;
  copy_bits(reader, writer, position);
  reader.skip(std::min<size_t>(dice.in(0, 5), reader.bits_left()));
  writer.unsigned_golomb(static_cast<uint32_t>(dice.next() % UINT32_MAX) >> (dice.coin() ? dice.in(0, 31) : 29));
  copy_bits(reader, writer, reader.bits_left());
  unit.rbsp = writer.finish();
}

void change_header(NalHeader& header, Dice& dice) {
  if (dice.mostly()) {
    header.type = static_cast<NalType>(dice.below(is_slice(header.type) ? 11 : 32));
  } else {
    (dice.coin() ? header.temporal_id : header.layer_id) = dice.in(0, 6);
  }
}

NalUnit extra_unit(Dice& dice) {
  if (dice.coin()) return {{dice.coin() ? NalType::EndOfSequence : NalType::EndOfBitstream}, {}};
  const SeiMessage hash = PictureHash{static_cast<HashType>(dice.below(3)), dice.coin() ? 1 : kMaxComponents, {}};
  return {{NalType::SuffixSei}, write_sei({&hash, 1})};
}

// Without its key pictures, the other stream predicts from pictures of this one, whatever their size and format.
NalUnits foreign_units(StreamFormat format, Dice& dice) {
  NalUnits others = random_stream(dice.next(), format);
  const bool only_sets = dice.coin();
  std::erase_if(others, [&](const NalUnit& unit) {
    if (only_sets) return unit.header.type >= NalType::PictureHeader || is_slice(unit.header.type) || dice.coin();
    return is_irap_or_gdr(unit.header.type);
  });
  return others;
}

}  // namespace

void mutate_units(NalUnits& units, StreamFormat format, Dice& dice) {
  if (units.empty()) return;
  const auto place = [&] { return units.begin() + dice.below(units.size() + 1); };
  NalUnit& unit = dice.pick(units);
  switch (dice.below(16)) {
    case 0: change_header(unit.header, dice); break;
    case 1: units.erase(units.begin() + dice.below(units.size())); break;
    case 2: units.insert(place(), NalUnit(unit)); break;
    case 3: std::swap(unit, dice.pick(units)); break;
    case 4: unit.rbsp.resize(dice.below(unit.rbsp.size() + 1)); break;
    case 5: units.insert(place(), extra_unit(dice)); break;
    case 6: {
      const NalUnits others = foreign_units(format, dice);
      units.insert(dice.coin() ? place() : units.end(), others.begin(), others.end());
      break;
    }
    default: change_field(unit, dice);
  }
  // Under changed headers the old data would soon be concealed.
  const DecoderSettings settings{.format = format, .max_pixels = kMaxFuzzedPixels};
  if (dice.one_in(8)) renew_slice_data(units, settings, dice, complete_by_parsing);
}

}  // namespace quintet::testing
