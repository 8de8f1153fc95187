// Sizes, formats, presets and tools: the decoder must give what the encoder reconstructed.
#include <gtest/gtest.h>

#include <sstream>

#include "support/encoding.h"
#include "support/random.h"

namespace quintet::testing {
namespace {

constexpr std::array kChromaFormats{QUINTET_CHROMA_400, QUINTET_CHROMA_420, QUINTET_CHROMA_422, QUINTET_CHROMA_444};

bool is_extension(const QuintetOption& option) {
  return std::string_view(option.help).starts_with("Extended format");
}

std::vector<std::string> alternatives(const std::string& values) {
  std::vector<std::string> list;
  std::istringstream stream(values);
  for (std::string value; std::getline(stream, value, '|');) list.push_back(value);
  return list;
}

TEST(EncoderFormats, EveryFormatComesBackNearItsSource) {
  for (const QuintetChroma chroma : kChromaFormats) {
    for (const int bit_depth : {8, 10}) {
      const Clip clip(5, {52, 34, chroma, bit_depth});
      const Encoding encoding = expect_round_trip(clip, "preset=medium:crf=18:psnr=1:hash=md5");
      EXPECT_EQ(encoding.info.profile, chroma > QUINTET_CHROMA_420 ? 33 : 1);
      for (const EncodedPacket& packet : encoding.packets) {
        const Picture& source = clip.pictures[packet.facts.pts];
        for (int c = 0; c < 3; ++c) {
          EXPECT_EQ(packet.facts.squared_error[c], squared_error(source, packet.reconstruction, c));
          EXPECT_LE(packet.facts.squared_error[c], source.planes[c].size() * 40 << 2 * (bit_depth - 8));
        }
      }
    }
  }
}

TEST(EncoderFormats, LosslessReturnsTheSource) {
  for (const QuintetChroma chroma : kChromaFormats) {
    for (const int bit_depth : {8, 10}) {
      for (const Content content : {Content::Landscape, Content::Noise, Content::Text}) {
        const Clip clip(3, {44, 36, chroma, bit_depth}, content);
        const char* preset = bit_depth == 8 ? "preset=medium" : "preset=ultrafast";
        EXPECT_TRUE(expect_round_trip(clip, std::string("lossless:") + preset).reconstructions() == clip.pictures)
            << chroma << ' ' << bit_depth << ' ' << static_cast<int>(content);
      }
    }
  }
}

TEST(EncoderFormats, AnySizeKeepsItsSize) {
  for (const auto& [width, height] : {std::pair{2, 2}, {2, 66}, {130, 2}, {6, 10}, {64, 30}, {136, 130}, {16384, 2}}) {
    const Encoding encoding = expect_round_trip(Clip(3, {width, height, QUINTET_CHROMA_420, 8}), "preset=fast");
    EXPECT_EQ(encoding.packets.at(0).reconstruction.format.width, width);
    EXPECT_EQ(encoding.packets.at(0).reconstruction.format.height, height);
    EXPECT_TRUE(encoding.warnings.empty());
  }
}

TEST(EncoderFormats, OddSizesGrowOnlyWhereChromaIsSubsampled) {
  for (const QuintetChroma chroma : kChromaFormats) {
    const Clip clip(2, {17, 9, chroma, 8});
    const Encoding encoding = expect_round_trip(clip, "lossless");
    const bool halves_width = chroma == QUINTET_CHROMA_420 || chroma == QUINTET_CHROMA_422;
    const Picture& decoded = encoding.packets.at(0).reconstruction;
    EXPECT_EQ(decoded.format.width, halves_width ? 18 : 17);
    EXPECT_EQ(decoded.format.height, chroma == QUINTET_CHROMA_420 ? 10 : 9);
    EXPECT_EQ(encoding.warnings.size(), halves_width ? 1U : 0U);
    EXPECT_EQ(squared_error(decoded, clip.pictures[0], 0), 0U);
    EXPECT_EQ(decoded.planes[0].back(), clip.pictures[0].planes[0].back());
  }
}

TEST(EncoderFormats, EveryPresetAndTune) {
  const Clip clip(6);
  for (size_t row = 0; row < 2; ++row) {
    const QuintetOption& option = *quintet_encoder_option(row);
    for (const std::string& value : alternatives(option.values)) expect_round_trip(clip, option.name + ("=" + value));
  }
}

TEST(EncoderFormats, RandomCombinationsOfTools) {
  Random random(1);
  for (int trial = 0; trial < 48; ++trial) {
    const bool extended = trial >= 24;
    std::string options = "hash=crc:ibc=" + std::to_string(trial % 2) + ":ref=" + std::to_string(random.between(1, 4)) +
                          ":crf=" + std::to_string(random.between(5, 50)) +
                          ":qg-size=" + std::to_string(8 << trial % 5) +
                          ":aq-mode=" + alternatives("off|qp|deadzone")[trial % 3];
    bool in_tools = false;
    for (size_t row = 0; const QuintetOption* option = quintet_encoder_option(row); ++row) {
      const std::string name = option->name;
      const std::string values = option->values;
      in_tools = in_tools || name == "ctu-size";
      if (!in_tools || (is_extension(*option) && !extended)) continue;
      const std::vector<std::string> list = alternatives(values);
      const size_t dots = values.find("..");
      options += ":" + name + "=";
      if (dots == std::string::npos) {
        options += list[random.between(0, static_cast<int>(list.size()) - 1)];
      } else {
        std::pair range{std::stoi(values), std::stoi(values.substr(dots + 2))};
        if (name == "subblock-merge-candidates") range = {1, 5};
        if (name.ends_with("mtt-depth")) range = {0, 2};
        options += std::to_string(random.between(range.first, range.second));
      }
    }
    const QuintetPictureFormat format{2 * random.between(4, 40), 2 * random.between(4, 36),
                                      kChromaFormats[trial / 2 % 4], random.one_in(2) ? 8 : 10};
    Clip clip(4, format, random.one_in(3) ? Content::Text : Content::Landscape);
    if (extended) clip.format = QUINTET_FORMAT_EXTENDED;
    expect_round_trip(clip, options);
  }
}

TEST(EncoderFormats, BytesDependOnNeitherThreadsNorProcessor) {
  const Clip clip(30, {136, 72, QUINTET_CHROMA_420, 8});
  for (const std::string mode :
       {"crf=30", "bitrate=60", "crf=20:vbv-maxrate=50:vbv-bufsize=25", "tune=zerolatency:bitrate=60"}) {
    const std::string options =
        "preset=veryfast:ctu-size=32:" + mode + (mode[0] == 't' ? "" : ":bframes=7:lookahead=10");
    const std::vector<uint8_t> expected = encode(clip, options).bytes();
    ASSERT_FALSE(expected.empty());
    for (const char* variant : {":threads=2", ":threads=7"}) {
      EXPECT_TRUE(encode(clip, options + variant).bytes() == expected) << options << variant;
    }
  }
  for (const int bit_depth : {8, 10}) {
    const Clip small(9, {48, 40, QUINTET_CHROMA_420, bit_depth});
    EXPECT_TRUE(encode(small, "preset=fast:cpu=scalar").bytes() == encode(small, "preset=fast").bytes());
  }
}

TEST(EncoderFormats, TheLevelIsTheLowestThatFits) {
  const auto level_of = [](int width, int height, int rate, const char* options) {
    Clip clip(0, {width, height, QUINTET_CHROMA_420, 8});
    clip.video.frame_rate = {rate, 1};
    return encode(clip, options).info.level;
  };
  EXPECT_EQ(level_of(1920, 1080, 30, "preset=veryslow"), 64);
  EXPECT_EQ(level_of(1920, 1080, 60, ""), 67);
  EXPECT_EQ(level_of(3840, 2160, 60, ""), 83);
  EXPECT_EQ(level_of(640, 360, 30, ""), 35);
  EXPECT_EQ(level_of(640, 360, 30, "bitrate=5000"), 48);
  EXPECT_EQ(level_of(640, 360, 30, "level=5.1"), 83);
  EXPECT_EQ(level_of(14552, 8416, 30, ""), 255);
}

}  // namespace
}  // namespace quintet::testing
