// Key pictures, picture types, times, delay and metadata.
#include <gtest/gtest.h>

#include <algorithm>
#include <cstring>
#include <map>

#include "support/encoding.h"

namespace quintet::testing {
namespace {

using Times = std::vector<int64_t>;
constexpr QuintetPictureFormat kTinyFormat{16, 16, QUINTET_CHROMA_420, 8};
constexpr QuintetPictureFormat kSceneFormat{128, 96, QUINTET_CHROMA_400, 8};

TEST(EncoderStructure, AnyLengthGivesAsManyPacketsInEveryRateMode) {
  const std::string statistics = "stats=" + ::testing::TempDir() + "lengths.stats:bitrate=20";
  for (int length = 0; length <= 2 * 10 + 1; ++length) {
    const Clip clip(length, kTinyFormat);
    for (const std::string& mode :
         std::vector<std::string>{"crf=30", "qp=30", "lossless", "bitrate=20", "open-gop",
                                  "vbv-maxrate=30:vbv-bufsize=30", statistics + ":pass=1", statistics + ":pass=2"}) {
      expect_round_trip(clip, "keyint=10:bframes=3:lookahead=5:" + mode);
    }
  }
}

TEST(EncoderStructure, EveryMiniGopLengthAndReferenceCountDecodes) {
  const Clip clip(100, kTinyFormat);
  for (int bframes = 0; bframes < 32; ++bframes) {
    const Encoding encoding =
        expect_round_trip(clip, "bframes=" + std::to_string(bframes) + ":ref=" + std::to_string(4 - bframes % 4) +
                                    (bframes % 3 == 0 ? ":open-gop:keyint=45" : ""));
    std::map<int64_t, QuintetPictureType> types;
    for (const EncodedPacket& packet : encoding.packets) types[packet.facts.pts] = packet.facts.type;
    int run = 0;
    int longest_run = 0;
    for (const auto& [time, type] : types) {
      longest_run = std::max(longest_run, run = type == QUINTET_PICTURE_B ? run + 1 : 0);
    }
    EXPECT_EQ(longest_run, bframes);
  }
}

TEST(EncoderStructure, KeysFallOnTheIntervalAndDecodingCanStartAtEach) {
  const Clip clip(71, kTinyFormat);
  for (const char* options : {"open-gop=0", "open-gop=1", "bframes=0"}) {
    const Encoding encoding = expect_round_trip(clip, std::string("preset=veryfast:keyint=35:scenecut=0:") + options);
    EXPECT_EQ(encoding.key_times(), (Times{0, 35, 70}));
    const std::vector<Picture> all = encoding.reconstructions();
    for (size_t i = 0; i < encoding.packets.size(); ++i) {
      if (!encoding.packets[i].is_key()) continue;
      EXPECT_TRUE(decode(encoding, i) == std::vector(all.begin() + encoding.packets[i].facts.pts, all.end()))
          << options;
    }
  }
  EXPECT_EQ(expect_round_trip(Clip(3, kTinyFormat), "keyint=1").key_times(), (Times{0, 1, 2}));
}

TEST(EncoderStructure, ForcedKeysFallOnTheirPictures) {
  Clip clip(40, kTinyFormat);
  clip.adjust = [](int number, QuintetSource& source) {
    if (number == 13 || number == 14 || number == 39) source.flags = QUINTET_SOURCE_FORCE_KEY;
  };
  EXPECT_EQ(expect_round_trip(clip, "").key_times(), (Times{0, 13, 14, 39}));
}

TEST(EncoderStructure, CutsGetKeysAndFlashesDoNot) {
  Clip clip(0, kSceneFormat);
  for (int time = 0; time < 36; ++time) {
    const bool flash = time == 8 || time == 9 || time == 28;
    clip.pictures.push_back(make_picture(kSceneFormat, time, flash ? 7 : time / 19));
  }
  EXPECT_EQ(expect_round_trip(clip, "min-keyint=4").key_times(), (Times{0, 19}));
  EXPECT_EQ(expect_round_trip(clip, "min-keyint=20").key_times(), Times{0});
  EXPECT_EQ(expect_round_trip(clip, "min-keyint=4:scenecut=0").key_times(), Times{0});
}

TEST(EncoderStructure, NoBitsAreSpentOnPicturesBeyondACutAtTheEndOfTheLookahead) {
  constexpr int kCut = 18;
  const auto key_qp = [](int length) {
    Clip clip(0, kSceneFormat);
    for (int time = 0; time < length; ++time) clip.pictures.push_back(make_picture(kSceneFormat, 0, time / kCut));
    return encode(clip, "bframes=7:lookahead=16").packets.at(0).facts.qp;
  };
  EXPECT_NEAR(key_qp(2 * kCut), key_qp(kCut), 0.5);
}

TEST(EncoderStructure, ZeroLatencyGivesEachPacketAtOnce) {
  for (const char* threads : {"threads=1", "threads=3"}) {
    const Encoding encoding = expect_round_trip(Clip(9), std::string("tune=zerolatency:") + threads);
    EXPECT_EQ(encoding.info.delay, 0);
    EXPECT_EQ(encoding.info.reorder_depth, 0);
    for (const EncodedPacket& packet : encoding.packets) {
      EXPECT_EQ(packet.pictures_sent, packet.facts.pts + 1);
      EXPECT_EQ(packet.facts.dts, packet.facts.pts);
    }
  }
}

TEST(EncoderStructure, TheDelayIsWhatTheStreamInfoSays) {
  const Encoding encoding = encode(Clip(30, kTinyFormat), "bframes=3:lookahead=8");
  EXPECT_EQ(encoding.packets.at(0).pictures_sent, encoding.info.delay + 1);
}

TEST(EncoderStructure, IrregularTimesSurvive) {
  Clip clip(20, kTinyFormat);
  clip.video.time_base = {1, 1000};
  const auto time_of = [](int64_t number) { return -500 + number * number * 7 + number; };
  clip.adjust = [&](int number, QuintetSource& source) {
    source.pts = time_of(number);
    source.duration = number + 1;
  };
  for (const EncodedPacket& packet : expect_round_trip(clip, "bitrate=10").packets) {
    const auto number = static_cast<int64_t>(packet.facts.opaque) - 100;
    EXPECT_EQ(packet.facts.pts, time_of(number));
    EXPECT_EQ(packet.facts.duration, number + 1);
  }
}

TEST(EncoderStructure, MetadataComesBackOut) {
  const QuintetColour colour{9, 16, 9, 1, 2};
  const QuintetContentLight light{1000, 400};
  const QuintetMasteringDisplay display{{{1, 2}, {3, 4}, {5, 6}}, {7, 8}, 10000000, 50};
  const std::array<QuintetSideData, 2> lasting{{{QUINTET_SIDE_CONTENT_LIGHT, &light, sizeof(light)},
                                                {QUINTET_SIDE_MASTERING_DISPLAY, &display, sizeof(display)}}};
  std::array<uint8_t, 18> bytes{};
  const std::array<QuintetSideData, 2> own{
      {{QUINTET_SIDE_A53_CAPTIONS, bytes.data(), 6}, {QUINTET_SIDE_USER_DATA, bytes.data(), bytes.size()}}};
  Clip clip(12, kTinyFormat);
  clip.video.colour = &colour;
  clip.video.sample_aspect = {32, 30};
  clip.video.side_data = lasting.data();
  clip.video.side_data_count = lasting.size();
  clip.adjust = [&](int number, QuintetSource& source) {
    bytes.fill(static_cast<uint8_t>(number));
    source.side_data = own.data();
    source.side_data_count = own.size();
  };
  const Encoding encoding = expect_round_trip(clip, "keyint=6:scenecut=0:aud=0:repeat-headers=0");
  const auto check = [&](const QuintetPicture& picture) {
    EXPECT_EQ(std::memcmp(&picture.colour, &colour, sizeof(colour)), 0);
    EXPECT_EQ(picture.sample_aspect.numerator, 16);
    EXPECT_EQ(picture.sample_aspect.denominator, 15);
    EXPECT_EQ(picture.frame_rate.numerator, 25 * picture.frame_rate.denominator);
    bytes.fill(static_cast<uint8_t>(picture.pts));
    for (const QuintetSideData& sent : {lasting[0], lasting[1], own[0], own[1]}) {
      const auto same = [&](const QuintetSideData& got) {
        return got.type == sent.type && got.size == sent.size && std::memcmp(got.data, sent.data, sent.size) == 0;
      };
      EXPECT_EQ(std::count_if(picture.side_data, picture.side_data + picture.side_data_count, same), 1) << sent.type;
    }
  };
  EXPECT_EQ(decode(encoding, 6, "", check).size(), 6U);
}

TEST(EncoderStructure, ScreenContentPicksItsOwnParameterSets) {
  Clip clip(6, kSceneFormat);
  for (int time = 0; time < 6; ++time) clip.pictures.push_back(make_picture(kSceneFormat, time, 0, Content::Text));
  const Encoding automatic = expect_round_trip(clip, "preset=fast:keyint=6:repeat-headers=0");
  const Encoding without = expect_round_trip(clip, "preset=fast:keyint=6:repeat-headers=0:ibc=0");
  EXPECT_EQ(automatic.packets.at(0).data, without.packets.at(0).data);
  EXPECT_LT(automatic.packets.at(6).data.size(), without.packets.at(6).data.size() * 7 / 10);
}

}  // namespace
}  // namespace quintet::testing
