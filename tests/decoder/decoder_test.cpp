// Picture management: order, random access, layers, damage, skipping and limits.
#include "decoder/decoder.h"

#include <gtest/gtest.h>

#include "../support/flat_stream.h"
#include "../support/random.h"

namespace quintet::testing {
namespace {

constexpr NalType kIdr = NalType::IdrNoLeading;
constexpr NalType kCra = NalType::Cra;
constexpr NalType kGdr = NalType::Gdr;
constexpr NalType kRasl = NalType::Rasl;
constexpr NalType kRadl = NalType::Radl;
constexpr NalType kTrail = NalType::Trail;

struct Outcome {
  std::string events;  // "poc=level" for each picture, with "!" if it is corrupt, and "error" for each error.
  std::string errors;
  std::string log;

  void note(const std::string& event) { events += (events.empty() ? "" : " ") + event; }
  void note(const Error& error) {
    note("error");
    errors += error.what();
  }

  void receive_all(Decoder& decoder) {
    while (true) {
      try {
        const std::shared_ptr<const OutputPicture> picture = decoder.receive();
        if (!picture) return;
        const auto level = static_cast<int>(picture->frame.bytes[kLuma].at(0, 0));
        note(text(picture->poc, "=", level, picture->is_corrupt ? "!" : ""));
      } catch (const Error& error) {
        note(error);
      }
    }
  }
};

Outcome decode_with(const std::vector<Bytes>& packets, const DecoderSettings& settings) {
  Outcome outcome;
  Decoder decoder(settings, Log([&](LogLevel, const std::string& line) { outcome.log += line + "\n"; }));
  for (const Bytes& packet : packets) {
    try {
      EXPECT_TRUE(decoder.send(packet, {}));
    } catch (const Error& error) {
      outcome.note(error);
    }
    outcome.receive_all(decoder);
  }
  decoder.drain();
  outcome.receive_all(decoder);
  return outcome;
}

// Also checks that neither threads nor the division into packets matter.
Outcome decode(const std::vector<Bytes>& packets, DecoderSettings settings = {}) {
  settings.threads = 4;
  const Outcome threaded = decode_with({joined(packets)}, settings);
  settings.threads = 1;
  Outcome outcome = decode_with(packets, settings);
  EXPECT_EQ(threaded.events, outcome.events);
  return outcome;
}

std::vector<Bytes> open_gop() {
  return FlatStream(2).packets({
      {kIdr, 0, {}, {}, 10},
      {kCra, 4, {}, {0}, 20},
      {kRasl, 2, {0}, {4}},
      {kRadl, 3, {4}},
      {kTrail, 5, {4}},
  });
}

// Pictures 1 and 2 follow from 0, and 4 from 3.
std::vector<Bytes> two_gops(NalType second_key = kCra) {
  return FlatStream().packets(
      {{kIdr, 0, {}, {}, 10}, {kTrail, 1, {0}}, {kTrail, 2, {1}, {0}}, {second_key, 3, {}, {}, 20}, {kTrail, 4, {3}}});
}

TEST(Order, FollowsTheOrderCountsThroughTheWrapOfTheirLowBits) {
  std::vector<FlatPicture> pictures{{kIdr, 0, {}, {}, 10}};
  std::string expected = "0=10";
  for (int poc = 4; poc <= 40; poc += 4) {
    pictures.push_back({kTrail, poc, {}, {poc - 4}, poc});
    pictures.push_back({kTrail, poc - 2, {poc}, {poc - 4}});
    expected += text(" ", poc - 2, "=", poc, " ", poc, "=", poc);
  }
  EXPECT_EQ(decode(FlatStream(1).packets(pictures)).events, expected);
}

TEST(Order, LowDelayGivesEachPictureAsSoonAsTheStreamAllows) {
  Decoder decoder({.threads = 4, .low_delay = true}, {});
  Outcome outcome;
  for (const Bytes& packet : FlatStream(1).packets({{kIdr, 0}, {kTrail, 2}, {kTrail, 1}, {kTrail, 4}})) {
    decoder.send(packet, {});
    outcome.receive_all(decoder);
    outcome.note("|");
  }
  EXPECT_EQ(outcome.events, "| 0=100 | 1=100 | 2=100 |");
}

TEST(Order, HeedsTheOutputFlags) {
  FlatStream stream(1);
  EXPECT_EQ(decode(stream.packets({{.type = kIdr, .level = 7, .output = false}, {kTrail, 1, {0}}})).events, "1=7");
  std::vector<Bytes> packets =
      stream.packets({{kIdr, 0}, {kTrail, 1}, {.type = kIdr, .level = 7, .no_output_of_prior_pics = true}});
  EXPECT_EQ(decode(packets).events, "0=100 0=7");
  packets.insert(packets.begin() + 2, nal_unit(NalType::EndOfSequence));
  EXPECT_EQ(decode(packets).events, "0=100 1=100 0=7");
}

TEST(References, ALongTermOneIsFoundByItsLowBits) {
  const std::vector<Bytes> packets = FlatStream().packets({{kIdr, 0},
                                                           {kTrail, 7},
                                                           {kTrail, 14},
                                                           {kTrail, 18, {}, {}, 55},
                                                           {.poc = 20, .references = {18}, .long_term = true}});
  EXPECT_EQ(decode(packets).events, "0=100 7=100 14=100 18=55 20=55");
}

TEST(RandomAccess, RaslPicturesAreDroppedOnlyWhereDecodingStarts) {
  std::vector<Bytes> packets = open_gop();
  EXPECT_EQ(decode(packets).events, "0=10 2=10 3=20 4=20 5=20");
  packets.insert(packets.begin() + 1, nal_unit(NalType::EndOfSequence));
  EXPECT_EQ(decode(packets).events, "0=10 3=20 4=20 5=20");
  EXPECT_EQ(decode({packets.begin() + 2, packets.end()}).events, "3=20 4=20 5=20");
}

TEST(RandomAccess, ACraThatCannotGoOnWithTheSequenceStartsANewOne) {
  const std::vector<Bytes> packets = open_gop();
  const Bytes from_cra = joined({packets.begin() + 1, packets.end()});
  EXPECT_EQ(decode({from_cra, from_cra}).events, "3=20 4=20 5=20 3=20 4=20 5=20");
}

TEST(RandomAccess, FlushingDropsPicturesAndWaitsForAKey) {
  const std::vector<Bytes> packets = open_gop();
  Decoder decoder({.threads = 2}, {});
  decoder.send(joined(packets), {});
  decoder.drain();
  decoder.flush();
  Outcome outcome;
  ASSERT_TRUE(decoder.send(joined({packets[4], packets[1], packets[2], packets[4]}), {}));
  decoder.drain();
  outcome.receive_all(decoder);
  EXPECT_EQ(outcome.events, "4=20 5=20");
}

TEST(RandomAccess, AStreamWithoutAKeyIsAnError) {
  EXPECT_EQ(decode({open_gop().back()}).errors, "the stream has no picture at which decoding can start");
}

std::vector<Bytes> gradual_refresh() {
  return FlatStream().packets({
      {kIdr, 0, {}, {}, 10},
      {kTrail, 1, {0}},
      {.type = kGdr, .poc = 2, .references = {1}, .recovery_count = 2},
      {kTrail, 3, {}, {2}, 20},
      {kTrail, 4, {3, 2}},
  });
}

TEST(RandomAccess, AGradualRefreshIsShownFromItsRecoveryPoint) {
  const std::vector<Bytes> packets = gradual_refresh();
  EXPECT_EQ(decode(packets).events, "0=10 1=10 2=10 3=20 4=20");
  EXPECT_EQ(decode({packets.begin() + 2, packets.end()}).events, "4=20");
}

TEST(Damage, EndsWithAGradualRefresh) {
  std::vector<Bytes> packets = gradual_refresh();
  packets[0] = joined({packets[0], sei_unit(PictureHash{HashType::Crc, 1, {}})});
  EXPECT_EQ(decode(packets, {.check_hash = true}).events, "0=10! 1=10! 2=10! 3=20 4=20");
}

TEST(Layers, OnlyTheBaseLayerIsDecodedAndThatIsSaidOnce) {
  FlatStream base;
  FlatStream upper;
  base.sps.video_parameter_set_id = upper.sps.video_parameter_set_id = 1;
  upper.sps.bitdepth_minus8 = 2;
  const Outcome outcome = decode({
      base.packet({.type = kIdr, .level = 10, .layer = 2}),
      upper.packet({.type = kIdr, .layer = 5}),
      base.packet({.poc = 1, .references = {0}, .layer = 2}),
      upper.packet({.poc = 1, .layer = 5}),
  });
  EXPECT_EQ(outcome.events, "0=10 1=10");
  EXPECT_EQ(outcome.log, "the stream has several layers; only the base layer is decoded\n");
}

TEST(Damage, ALostReferenceIsReplacedByItsNeighbour) {
  std::vector<Bytes> packets = two_gops();
  packets.erase(packets.begin() + 1);
  const Outcome outcome = decode(packets);
  EXPECT_EQ(outcome.events, "0=10 2=10! 3=20 4=20");
  EXPECT_EQ(outcome.log, "picture 2: reference picture 1 is missing\n");
  EXPECT_EQ(decode(packets, {.strict = true}).events, "0=10 error 3=20 4=20");
}

TEST(Damage, ARepeatedPictureIsDropped) {
  std::vector<Bytes> packets = two_gops();
  packets.insert(packets.begin() + 2, Bytes(packets[1]));
  EXPECT_EQ(decode(packets).events, "0=10 1=10 error 2=10 3=20 4=20");
}

TEST(Damage, AWrongHashCountsOnlyWhenAskedForAndSpreadsToLaterPictures) {
  const Frame frame = FramePool().take({{32, 32}, ChromaFormat::Gray, 8});
  fill_block(frame.view<uint8_t>(kLuma), {32, 32}, 10);
  for (const HashType type : {HashType::Md5, HashType::Crc, HashType::Checksum}) {
    std::vector<Bytes> packets = FlatStream().packets({{kIdr, 0, {}, {}, 10}, {kCra, 3}, {kTrail, 4, {3}}});
    for (const int i : {0, 1}) packets[i] = joined({packets[i], sei_unit(hash_picture(frame, type))});
    EXPECT_EQ(decode(packets).events, "0=10 3=100 4=100");
    const Outcome outcome = decode(packets, {.check_hash = true});
    EXPECT_EQ(outcome.events, "0=10 3=100! 4=100!");
    EXPECT_EQ(outcome.log, "picture 3: plane Y does not match its hash\n");
  }
}

TEST(Damage, AStreamCutInsideAPictureGivesTheEarlierOnesAndThenAnError) {
  FlatStream stream(2);
  std::vector<Bytes> packets = stream.packets({{kIdr, 0}, {kTrail, 1}, {kTrail, 2, {}, {}, 250}});
  constexpr size_t kStartCodeSize = 4;
  for (Bytes& last = packets.back(); last.size() > kStartCodeSize;) {
    last.pop_back();
    const std::string events = decode(packets).events;
    EXPECT_TRUE(events.starts_with("0=100 1=100 ") && events.ends_with("error")) << last.size() << ": " << events;
  }
}

TEST(Damage, NeverOutlastsTheNextKeyPicture) {
  Random random(4);
  for (int round = 0; round < 2000; ++round) {
    std::vector<Bytes> packets = two_gops(random.one_in(2) ? kCra : kIdr);
    for (int i = random.between(1, 3); i > 0; --i) {
      Bytes& packet = packets[random.between(0, 2)];
      packet[random.next() % packet.size()] ^= 1 << random.between(0, 7);
    }
    const std::string events = decode_with(packets, {.threads = 1, .max_pixels = 1 << 16}).events;
    ASSERT_TRUE(events.ends_with("=20") && events.find("=20 ") != std::string::npos) << round << ": " << events;
  }
}

TEST(Skipping, LeavesOutEachClassAndWhatDependsOnIt) {
  const std::vector<Bytes> packets = FlatStream().packets({
      {kIdr, 0, {}, {}, 10},
      {kTrail, 1, {0}},
      {.poc = 2, .references = {1}, .non_reference = true},
      {.poc = 3, .references = {1}, .is_b = true},
      {kTrail, 4, {3}},
      {kTrail, 5, {}, {}, 20},
  });
  EXPECT_EQ(decode(packets).events, "0=10 1=10 2=10 3=10 4=10 5=20");
  EXPECT_EQ(decode(packets, {.skip = Skip::NonReference}).events, "0=10 1=10 3=10 4=10 5=20");
  EXPECT_EQ(decode(packets, {.skip = Skip::Bidirectional}).events, "0=10 1=10 5=20");
  EXPECT_EQ(decode(packets, {.skip = Skip::NonIntra}).events, "0=10 5=20");
  EXPECT_EQ(decode(packets, {.skip = Skip::NonKey}).events, "0=10");
  EXPECT_EQ(decode(packets, {.skip = Skip::All}).events, "");
}

TEST(Limits, Version2IsRefusedByName) {
  FlatStream stream;
  stream.sps.profile_tier_level.general_profile_idc = 34;
  EXPECT_EQ(decode(stream.packets({{kIdr}, {kTrail, 1, {0}}})).errors,
            "the profile Main 12 4:4:4 belongs to version 2 of H.266 and is not supported");
}

TEST(Limits, AreNamed) {
  FlatStream stream;
  const Bytes picture = stream.packet({kIdr});
  EXPECT_EQ(decode({picture}, {.max_pixels = 1024}).events, "0=100");
  EXPECT_EQ(decode({picture}, {.max_pixels = 1023}).errors,
            "the picture size 32x32 is beyond the limit max-pixels=1023");

  stream.sps.res_change_in_clvs_allowed_flag = stream.sps.ref_pic_resampling_enabled_flag = true;
  stream.sps.pic_width_max_in_luma_samples = stream.sps.pic_height_max_in_luma_samples = 16384;
  EXPECT_TRUE(decode({stream.packet({kIdr})}, {.max_memory = 256}).errors.ends_with("beyond the limit max-memory=256"));
}

TEST(Decoder, AnIllegalBlockVectorIsCorrectedWithAWarningInH266Only) {
  for (const StreamFormat format : {StreamFormat::H266, StreamFormat::Extended}) {
    FlatStream stream;
    stream.sps.ibc_enabled_flag = true;
    stream.sps.format = format;
    if (format == StreamFormat::Extended) stream.sps.extensions.block_copy_area = BlockCopyArea::Units;
    std::vector<Bytes> packets = stream.packets({{.type = kIdr, .block_copy = true}, {kTrail, 1, {0}}});
    for (Bytes& packet : packets) convert_start_codes(packet, format);
    const Outcome outcome = decode(packets, {.format = format, .strict = true});
    EXPECT_EQ(outcome.events, "0=128 1=128");
    EXPECT_EQ(outcome.log.find("outside the reference area") != std::string::npos, format == StreamFormat::H266);
  }
}

}  // namespace
}  // namespace quintet::testing
