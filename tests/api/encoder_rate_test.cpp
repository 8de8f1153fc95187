// The rate modes, the buffer and the statistics file.
#include <gtest/gtest.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "support/encoding.h"

namespace quintet::testing {
namespace {

// Ten seconds with a cut.
const Clip& long_clip() {
  static const Clip clip = [] {
    Clip made(0);
    for (int time = 0; time < 250; ++time) {
      made.pictures.push_back(make_picture(kSmallFormat, time + time * time / 100, time / 140));
    }
    return made;
  }();
  return clip;
}

double kilobits_of(const Encoding& encoding) {
  EXPECT_EQ(encoding.status, QUINTET_OK) << encoding.error;
  return static_cast<double>(encoding.bytes().size()) * 8 / 1000;
}

struct BufferRange {
  double least = 0;  // In kbit, after a picture has left.
  double lost = 0;   // What could not enter because it was full.
};

BufferRange run_buffer(const Encoding& encoding, double rate, double size) {
  double fullness = 0.9 * size;
  BufferRange range{fullness, 0};
  int64_t time = encoding.packets.at(0).facts.dts;
  for (const EncodedPacket& packet : encoding.packets) {
    fullness += rate * static_cast<double>(packet.facts.dts - std::exchange(time, packet.facts.dts)) / 25;
    range.lost += std::max(0.0, fullness - size);
    fullness = std::min(fullness, size) - static_cast<double>(packet.data.size()) * 8 / 1000;
    range.least = std::min(range.least, fullness);
  }
  return range;
}

std::vector<QuintetBlockQp> block_qps(const Encoding& encoding) {
  std::vector<QuintetBlockQp> blocks;
  decode(encoding, 0, "export-qp=1", [&](const QuintetPicture& picture) {
    for (size_t i = 0; i < picture.side_data_count; ++i) {
      const QuintetSideData& item = picture.side_data[i];
      const auto* first = static_cast<const QuintetBlockQp*>(item.data);
      if (item.type == QUINTET_SIDE_QP) blocks.insert(blocks.end(), first, first + item.size / sizeof(*first));
    }
  });
  return blocks;
}

TEST(EncoderRate, SizeFallsAsCrfRises) {
  const Clip clip(10);
  double previous = 1e9;
  for (const char* crf : {"0", "10", "20", "22.5", "30", "40", "63"}) {
    const double size = kilobits_of(expect_round_trip(clip, std::string("crf=") + crf));
    EXPECT_LT(size, std::exchange(previous, size)) << crf;
  }
}

TEST(EncoderRate, OnePassLandsWithinFivePerCent) {
  for (const int rate : {25, 100}) {
    for (const char* structure : {"keyint=60", "tune=zerolatency"}) {
      const std::string options = "bitrate=" + std::to_string(rate) + ":" + structure;
      EXPECT_NEAR(kilobits_of(encode(long_clip(), options)) / (10 * rate), 1, 0.05) << options;
    }
  }
}

TEST(EncoderRate, TwoPassesLandWithinThreePerCent) {
  for (const int rate : {25, 100}) {
    const std::string options = "stats=" + ::testing::TempDir() + "landing.stats:bitrate=" + std::to_string(rate);
    encode(long_clip(), options + ":pass=1");
    EXPECT_NEAR(kilobits_of(encode(long_clip(), options + ":pass=2:preset=veryfast")) / (10 * rate), 1, 0.03) << rate;
  }
}

TEST(EncoderRate, TheRateFollowsRealTimes) {
  Clip clip = long_clip();
  clip.adjust = [](int number, QuintetSource& source) { source.pts = number < 125 ? number : 3 * number - 250; };
  EXPECT_NEAR(kilobits_of(encode(clip, "bitrate=30")) / (20 * 30), 1, 0.05);
}

TEST(EncoderRate, TheBufferNeverRunsDry) {
  Clip clip = long_clip();
  clip.pictures.resize(100);
  for (int time = 40; time < 60; ++time) clip.pictures[time] = make_picture(kSmallFormat, time, 0, Content::Noise);
  for (const char* mode : {"crf=10", "bitrate=30", "bitrate=40", "crf=10:tune=zerolatency", "crf=10:qpmax=30"}) {
    for (const int size : {40, 8}) {
      const Encoding encoding =
          expect_round_trip(clip, "vbv-maxrate=40:vbv-bufsize=" + std::to_string(size) + ":" + mode);
      EXPECT_GE(run_buffer(encoding, 40, size).least, 0) << mode << ' ' << size;
      EXPECT_GT(kilobits_of(encoding), 4 * 40 / 2) << mode << ' ' << size;
    }
  }
}

TEST(EncoderRate, AnImpossibleBufferIsReported) {
  EXPECT_FALSE(expect_round_trip(Clip(5), "vbv-maxrate=0.1:vbv-bufsize=0.1").warnings.empty());
}

TEST(EncoderRate, FillerKeepsTheRateConstant) {
  Clip clip(1);
  clip.pictures.resize(60, clip.pictures[0]);
  const BufferRange range = run_buffer(expect_round_trip(clip, "bitrate=200:vbv-bufsize=100:filler"), 200, 100);
  EXPECT_GE(range.least, 0);
  EXPECT_LT(range.lost, 0.1);
}

TEST(EncoderRate, BlockQpsStayWithinTheirLimits) {
  const Clip clip(12);
  for (const char* mode : {"crf=5", "crf=25", "crf=50", "bitrate=1000", "qp=20"}) {
    const std::vector<QuintetBlockQp> blocks =
        block_qps(encode(clip, std::string("qpmin=27:qpmax=31:qg-size=16:") + mode));
    ASSERT_FALSE(blocks.empty());
    for (const QuintetBlockQp& block : blocks) ASSERT_TRUE(block.qp >= 27 && block.qp <= 31) << mode << ' ' << block.qp;
  }
  for (const QuintetBlockQp& block : block_qps(encode(Clip(2), "qp=33:keyint=1"))) ASSERT_EQ(block.qp, 33);
}

TEST(EncoderRate, ARegionGetsItsOffset) {
  Clip clip(1, {64, 64, QUINTET_CHROMA_400, 8}, Content::Noise);
  const std::array<QuintetRegion, 2> regions{{{{-5, -5, 37, 37}, -10}, {{0, 0, INT32_MAX, 32}, 4}}};
  const QuintetSideData item{QUINTET_SIDE_REGIONS, regions.data(), sizeof(regions)};
  clip.adjust = [&](int, QuintetSource& source) {
    source.side_data = &item;
    source.side_data_count = 1;
  };
  const std::vector<QuintetBlockQp> blocks = block_qps(encode(clip, "preset=slow:qp=30:keyint=1"));
  ASSERT_GE(blocks.size(), 4U);
  for (const auto& [area, qp] : blocks) EXPECT_EQ(qp, area.y >= 32 ? 30 : (area.x < 32 ? 20 : 34));
}

class EncoderStatistics : public ::testing::Test {
 protected:
  void SetUp() override {
    ASSERT_EQ(encode(clip, options + "1").status, QUINTET_OK);
    contents = (std::ostringstream() << std::ifstream(path).rdbuf()).str();
  }

  Encoding second_pass(const std::string& statistics, const Clip& pictures) const {
    std::ofstream(path, std::ios::binary) << statistics;
    return encode(pictures, options + "2");
  }

  void expect_error(const std::string& statistics, const Clip& pictures, const char* words) const {
    const Encoding encoding = second_pass(statistics, pictures);
    EXPECT_EQ(encoding.status, QUINTET_ERROR_ARGUMENT) << words;
    EXPECT_NE(encoding.error.find(words), std::string::npos) << encoding.error;
  }

  std::string replaced(const std::string& old_text, const std::string& new_text) const {
    return std::string(contents).replace(contents.find(old_text), old_text.size(), new_text);
  }

  const Clip clip{4};
  const std::string path = ::testing::TempDir() + "errors.stats";
  const std::string options = "bitrate=50:stats=" + path + ":pass=";
  std::string contents;
};

TEST_F(EncoderStatistics, FaultsAreNamed) {
  expect_error("", clip, "is empty");
  for (size_t size = contents.find('\n') + 1; size + 2 < contents.size(); size += 7) {
    expect_error(contents.substr(0, size), clip, "cut short");
  }
  expect_error("#options: 64x48\n", clip, "does not begin with");
  expect_error(replaced("statistics 1", "statistics 2"), clip, "version 2");
  expect_error(replaced("picture 0 0", "picture 0 9"), clip, "damaged at line 3");
  expect_error(replaced("picture 0", "picture 1"), clip, "picture 0 is missing");
  expect_error(contents + contents, clip, "goes on after");
  expect_error(contents, Clip(4, {32, 48, QUINTET_CHROMA_420, 8}), "another clip: 64x48");
  expect_error(contents, Clip(5), "ends after 4 pictures");
  expect_error(contents, Clip(4, kSmallFormat, Content::Text), "picture 0 looked different");
  EXPECT_EQ(second_pass(contents, Clip(3)).warnings.size(), 1U);

  const Encoding missing = encode(clip, options + "2:stats=" + path + ".absent");
  EXPECT_EQ(missing.status, QUINTET_ERROR_SYSTEM);
  EXPECT_NE(missing.error.find("is missing"), std::string::npos);
  EXPECT_EQ(encode(clip, options + "1:stats=" + path + "/below/a/file").status, QUINTET_ERROR_SYSTEM);
}

TEST_F(EncoderStatistics, AnEditorsChangesMakeNoDifference) {
  std::string edited = "\xEF\xBB\xBF";
  for (const char c : contents) edited += c == '\n' ? std::string(" \r\n\r\n") : std::string(1, c);
  const std::vector<uint8_t> expected = second_pass(contents, clip).bytes();
  ASSERT_FALSE(expected.empty());
  EXPECT_EQ(second_pass(edited, clip).bytes(), expected);
}

}  // namespace
}  // namespace quintet::testing
