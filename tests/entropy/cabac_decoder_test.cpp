#include "entropy/cabac_decoder.h"

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "../support/random.h"
#include "entropy/cabac_encoder.h"
#include "entropy/context_tables.h"

namespace quintet {
namespace {

using Bytes = std::vector<uint8_t>;

// A substream of bypass bins, given as digits; blanks are left out.
Bytes bypass_substream(const std::string& bins) {
  Bytes bytes;
  CabacEncoder encoder({}, bytes);
  for (const char bin : bins) {
    if (bin != ' ') encoder.put_bypass(bin - '0', 1);
  }
  encoder.finish();
  return bytes;
}

TEST(Contexts, StartingValuesOfH266HaveTheirChecksums) {
  std::array<int, 4> sums{};
  for (int i = 0; i < ctx::kSubQpPresentFlag; ++i) {
    for (int type = 0; type < 3; ++type) sums[type] += (i + 1) * kContextInits[i].value[type];
    sums[3] += (i + 1) * kContextInits[i].shift_index;
  }
  EXPECT_EQ(sums, (std::array{1926804, 1927122, 2108350, 504252}));
}

TEST(CabacDecoder, DecodesAKnownSubstream) {
  const Bytes bytes{0x74, 0xA8, 0x55, 0xF8, 0xFE, 0x80};
  Context context = Context::initial(19, 12, 32);
  EXPECT_EQ(context.fast, 312);
  EXPECT_EQ(context.slow, 4992);

  CabacDecoder decoder(bytes);
  std::string bins;
  for (int i = 0; i < 16; ++i) bins += std::to_string(decoder.bin(context));
  EXPECT_EQ(bins, "0010111100000001");
  EXPECT_EQ(context.fast, 338);
  EXPECT_EQ(context.slow, 5064);
  EXPECT_EQ(decoder.bypass_bins(5), 0b10110U);
  ASSERT_TRUE(decoder.terminates());

  const CabacDecoder next(decoder.rest());
  EXPECT_TRUE(next.terminates());
  EXPECT_FALSE(next.overrun());
  EXPECT_TRUE(next.rest().empty());
}

TEST(CabacDecoder, ReadsTheBypassCodes) {
  const std::string longest_rice_code = std::string(17, '1') + std::string(15, '1');
  const Bytes bytes = bypass_substream("111110 111111 0 0 111111 10 00 110 101 " + longest_rice_code +
                                       "00010 000110 110 01 0 00011 1111 110");
  CabacDecoder decoder(bytes);
  EXPECT_EQ(decoder.rice_code(0), 5);
  EXPECT_EQ(decoder.rice_code(0), 6);
  EXPECT_EQ(decoder.rice_code(0), 8);
  EXPECT_EQ(decoder.rice_code(3), 21);
  EXPECT_EQ(decoder.rice_code(0), 6 + 2 * 2047 + 32767);
  EXPECT_EQ(decoder.truncated_binary(60), 2);
  EXPECT_EQ(decoder.truncated_binary(60), 3);
  EXPECT_EQ(decoder.truncated_binary(0), 0);
  EXPECT_EQ(decoder.exp_golomb(0), 4);
  EXPECT_EQ(decoder.exp_golomb(5), 3);
  EXPECT_EQ(decoder.bypass_unary(4), 4);
  EXPECT_EQ(decoder.bypass_unary(0), 0);
  EXPECT_EQ(decoder.bypass_unary(4), 2);
  EXPECT_TRUE(decoder.terminates());
}

TEST(CabacDecoder, ReadsWhatTheEncoderWrites) {
  struct Item {
    int context;  // -1: bypass.
    int count;
    uint32_t bins;
  };
  testing::Random random(1);
  for (int round = 0; round < 200; ++round) {
    Contexts contexts = initial_contexts(round % 3, random.between(-12, 63));
    Bytes bytes;
    CabacEncoder encoder(contexts, bytes);
    std::vector<Item> items(random.between(0, 500));
    for (Item& item : items) {
      if (random.one_in(4)) {
        const int count = random.between(0, CabacDecoder::kMaxBypassBins);
        item = {-1, count, static_cast<uint32_t>(random.between(0, (1 << count) - 1))};
        encoder.put_bypass(item.bins, count);
      } else {
        item = {random.between(0, 7), 1, random.one_in(1 + round % 40) ? 1U : 0U};
        encoder.put(item.context, item.bins != 0);
      }
    }
    encoder.finish();

    CabacDecoder decoder(bytes);
    for (const Item& item : items) {
      ASSERT_EQ(item.context < 0 ? decoder.bypass_bins(item.count) : decoder.bin(contexts[item.context]), item.bins);
    }
    ASSERT_TRUE(decoder.terminates());
    ASSERT_FALSE(decoder.overrun());
    ASSERT_TRUE(decoder.rest().empty());
  }
}

TEST(CabacDecoder, NoticesTheEndOfItsData) {
  for (int size = 0; size < 12; ++size) {
    const Bytes bytes(size, 0x5A);
    CabacDecoder decoder(bytes);
    for (int bits = 9; bits < 200; ++bits) {
      ASSERT_EQ(decoder.overrun(), bits > 8 * size);
      decoder.bypass();
    }
  }
}

TEST(CabacDecoder, RefusesAnIllegalStart) {
  const Bytes bytes{0xFF, 0x00};
  EXPECT_THROW(CabacDecoder{bytes}, Error);
}

}  // namespace
}  // namespace quintet
