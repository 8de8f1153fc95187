// Bits, NAL units and the configuration record.
#include <gtest/gtest.h>

#include "../support/failure.h"
#include "../support/random.h"
#include "bitstream/bit_reader.h"
#include "bitstream/bit_writer.h"
#include "bitstream/configuration_record.h"
#include "bitstream/nal_unit.h"

namespace quintet::testing {
namespace {

Bytes copy_of(ByteSpan bytes) {
  return {bytes.begin(), bytes.end()};
}

TEST(Bits, GolombCodesHaveTheStandardsBits) {
  BitWriter writer;
  writer.unsigned_golomb(0);  // 1
  writer.unsigned_golomb(3);  // 00100
  writer.signed_golomb(1);    // 010
  writer.signed_golomb(-1);   // 011
  writer.stop();
  EXPECT_EQ(writer.finish(), (Bytes{0b10010001, 0b00111000}));
}

TEST(Bits, ExtremeValuesComeBackFromEveryBitPosition) {
  for (int offset = 0; offset < 8; ++offset) {
    BitWriter writer;
    writer.bits(0, offset);
    writer.bits(0xFEDCBA98, 32);
    writer.unsigned_golomb(UINT32_MAX - 1);
    writer.signed_golomb(INT32_MAX);
    writer.signed_golomb(-INT32_MAX);
    const Bytes bytes = writer.finish();
    BitReader reader(bytes);
    EXPECT_EQ(reader.bits(offset), 0U);
    EXPECT_EQ(reader.bits(32), 0xFEDCBA98);
    EXPECT_EQ(reader.unsigned_golomb(), UINT32_MAX - 1);
    EXPECT_EQ(reader.signed_golomb(), INT32_MAX);
    EXPECT_EQ(reader.signed_golomb(), -INT32_MAX);
  }
}

TEST(Bits, ReadingBeyondTheEndOrAnEndlessCodeFails) {
  const Bytes zeros(8);
  EXPECT_TRUE(fails(Fault::BadStream, "cut short", [&] { BitReader(ByteSpan(zeros).first(1)).bits(9); }));
  EXPECT_TRUE(fails(Fault::BadStream, "longer than 32", [&] { BitReader(zeros).unsigned_golomb(); }));
}

TEST(NalUnit, EscapesWhatLooksLikeAStartCode) {
  Bytes stream;
  append_nal_unit(stream, {NalType::Cra, 2}, Bytes{0, 0, 0, 0, 1, 0, 0, 4, 0x80, 0, 0}, StartCode::Short);
  EXPECT_EQ(stream, (Bytes{0, 0, 1, 0, 0x4B, 0, 0, 3, 0, 0, 3, 1, 0, 0, 4, 0x80, 0, 0, 3}));
}

TEST(NalUnit, RandomPayloadsSurviveTheByteStream) {
  Random random(1);
  std::vector<Bytes> payloads(500);
  Bytes stream;
  for (Bytes& payload : payloads) {
    for (int i = random.between(0, 30); i > 0; --i) payload.push_back(random.one_in(2) ? 0 : random.between(1, 4));
    payload.push_back(0x80);
    append_nal_unit(stream, {NalType::Stsa, 3, 7}, payload, random.one_in(2) ? StartCode::Long : StartCode::Short);
    stream.resize(stream.size() + random.between(0, 3));
  }
  const std::vector<ByteSpan> units = split_annex_b(stream);
  ASSERT_EQ(units.size(), payloads.size());
  for (size_t i = 0; i < units.size(); ++i) {
    EXPECT_EQ(read_nal_header(units[i]), (NalHeader{NalType::Stsa, 3, 7}));
    EXPECT_EQ(read_rbsp(units[i]), payloads[i]);
    EXPECT_EQ(escaped_size(payloads[i]) + kNalHeaderSize, units[i].size());
  }
}

TEST(NalUnit, ReservedHeadersAreIgnoredAndIllegalOnesFail) {
  for (const Bytes& unit :
       {Bytes{0x40, 1}, Bytes{56, 1}, Bytes{0, 4 << 3 | 1}, Bytes{0, 11 << 3 | 1}, Bytes{0, 0xF9}}) {
    EXPECT_FALSE(read_nal_header(unit));
  }
  for (const Bytes& unit : {Bytes{0x80, 1}, Bytes{0, 0}, Bytes{0}}) {
    EXPECT_TRUE(fails(Fault::BadStream, "NAL unit", [&] { read_nal_header(unit); }));
  }
}

TEST(NalUnit, ALengthBeyondTheSampleIsCut) {
  const Bytes sample{0, 2, 7, 8, 0, 0, 0xFF, 0xFF, 9};
  const std::vector<ByteSpan> units = split_length_prefixed(sample, 2);
  ASSERT_EQ(units.size(), 2U);
  EXPECT_EQ(copy_of(units[0]), (Bytes{7, 8}));
  EXPECT_EQ(copy_of(units[1]), Bytes{9});
}

TEST(ConfigurationRecord, GivesItsUnitsAndFailsWhereverItIsCut) {
  const Bytes record{0xFB, 0,    0x31, 0x5F,           // Lengths of two bytes; three sublayers, 4:2:0, 10 bits.
                     1,    2,    67,   0x80,           // Main 10 at level 4.1.
                     0x80, 64,                         // One sublayer has its own level.
                     1,    1,    2,    3,    4,        // One sub-profile.
                     7,    0x80, 4,    0x38, 0,    0,  // 1920x1080
                     2,                                // Arrays.
                     0x8D, 0,    2,    0,    0x69,     // A DCI has no count.
                     0x8F, 0,    1,    0,    3,    0, 0x79, 5};
  ASSERT_TRUE(is_configuration_record(record));
  const ConfigurationRecord read = read_configuration_record(record);
  EXPECT_EQ(read.length_size, 2);
  ASSERT_EQ(read.units.size(), 2U);
  EXPECT_EQ(copy_of(read.units[1]), (Bytes{0, 0x79, 5}));
  for (size_t size = 0; size < record.size(); ++size) {
    EXPECT_TRUE(fails(Fault::BadStream, "cut short", [&] { read_configuration_record(ByteSpan(record).first(size)); }));
  }
}

}  // namespace
}  // namespace quintet::testing
