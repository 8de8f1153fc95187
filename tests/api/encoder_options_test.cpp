// Options, bad input and the order of calls.
#include <gtest/gtest.h>

#include <cmath>
#include <tuple>

#include "support/encoding.h"

namespace quintet::testing {
namespace {

std::string option_after(const char* options, const char* name) {
  const EncoderHandle encoder = make_encoder();
  const char* value = "";
  EXPECT_EQ(quintet_encoder_set_options(encoder.get(), options), QUINTET_OK);
  EXPECT_EQ(quintet_encoder_get_option(encoder.get(), name, &value), QUINTET_OK);
  return value;
}

void expect_refusal(const Clip& clip, const std::string& options, std::initializer_list<const char*> words) {
  const Encoding encoding = encode(clip, options);
  EXPECT_LT(encoding.status, 0) << options << ' ' << *words.begin();
  for (const char* word : words) EXPECT_NE(encoding.error.find(word), std::string::npos) << encoding.error;
}

TEST(EncoderOptions, PresetThenTuneThenOverridesInAnyOrder) {
  EXPECT_EQ(option_after("preset=slow", "alf"), "1");
  EXPECT_EQ(option_after("tune=fastdecode:preset=slow", "alf"), "0");
  EXPECT_EQ(option_after("alf=1:tune=fastdecode:preset=ultrafast", "alf"), "1");
  EXPECT_EQ(option_after("crf=20:crf=21.5", "crf"), "21.5");
  EXPECT_EQ(option_after("qp=30", "aq-mode"), "off");
  EXPECT_EQ(option_after("aq-mode=qp:qp=30", "aq-mode"), "qp");
}

TEST(EncoderOptions, BlockCopyTakesTheWordsOfASwitch) {
  EXPECT_EQ(option_after("ibc=on", "ibc"), "1");
  EXPECT_EQ(option_after("ibc=false", "ibc"), "0");
  EXPECT_EQ(option_after("ibc=off:ibc=auto", "ibc"), "auto");
  expect_refusal(Clip(0), "ibc=2", {"ibc", "0|1|auto"});
}

TEST(EncoderOptions, EveryListedDefaultIsInForceAndCanBeSet) {
  for (size_t row = 0; const QuintetOption* option = quintet_encoder_option(row); ++row) {
    const std::string value = option_after("", option->name);
    EXPECT_TRUE(option->default_value[0] == '\0' || value == option->default_value) << option->name;
    EXPECT_EQ(option_after((option->name + ("=" + value)).c_str(), option->name), value);
  }
}

TEST(EncoderOptions, EachQualityOptionChangesTheStream) {
  const Clip clip(18, {96, 64, QUINTET_CHROMA_420, 8});
  const std::vector<uint8_t> usual = encode(clip, "crf=20").bytes();
  for (const char* option : {"propagation=0", "temporal-filter=1", "aq-mode=off", "aq-mode=deadzone", "aq-strength=3",
                             "qg-size=8", "chroma-qp-offset=3", "lookahead=4", "lookahead-effort=2", "aud=0",
                             "repeat-headers=0", "hash=checksum", "tune=grain", "tune=ssim", "tune=screen"}) {
    EXPECT_NE(expect_round_trip(clip, std::string("crf=20:") + option).bytes(), usual) << option;
  }
}

TEST(EncoderOptions, AnOptionThatOthersLeaveIdleGetsAWarning) {
  Clip clip(1);
  clip.format = QUINTET_FORMAT_EXTENDED;
  for (const auto& [name, idle, active] :
       {std::tuple{"crf", "crf=20:bitrate=100", "crf=20"},
        {"ibc-correction", "ibc-correction=rectangles", "ibc-correction=rectangles:ibc-area=units"},
        {"planar-motion", "planar-motion=1:affine=0", "planar-motion=1:affine=0:subblock-length-rule=e3"}}) {
    const std::vector<std::string> warnings = encode(clip, idle).warnings;
    ASSERT_EQ(warnings.size(), 1U) << idle;
    EXPECT_TRUE(warnings[0].starts_with(name)) << warnings[0];
    EXPECT_TRUE(encode(clip, active).warnings.empty()) << active;
  }
}

TEST(EncoderOptions, ErrorsNameTheOffenderAndWhatIsAllowed) {
  const Clip clip(0);
  expect_refusal(clip, "crff=20", {"crff", "crf,"});
  expect_refusal(clip, "crf=64", {"crf", "64", "0..63"});
  expect_refusal(clip, "crf=nan", {"crf", "nan"});
  expect_refusal(clip, "preset=placebo2", {"preset", "veryslow"});
  expect_refusal(clip, "qg-size=24", {"qg-size", "8|16|32|64|128"});
  expect_refusal(clip, "cpu=mmx", {"mmx"});
  expect_refusal(clip, "qpmin=40:qpmax=30", {"qpmin 40", "qpmax 30"});
  expect_refusal(clip, "qp=30:bitrate=100", {"qp", "bitrate"});
  expect_refusal(clip, "lossless:bitrate=100", {"lossless", "bitrate"});
  expect_refusal(clip, "vbv-maxrate=100", {"vbv-bufsize"});
  expect_refusal(clip, "vbv-bufsize=100", {"vbv-maxrate"});
  expect_refusal(clip, "bitrate=200:vbv-maxrate=100:vbv-bufsize=100", {"above vbv-maxrate"});
  expect_refusal(clip, "filler", {"constant bit rate"});
  expect_refusal(clip, "pass=2", {"bitrate"});
  expect_refusal(clip, "bframes=8:lookahead=8", {"lookahead 8", "bframes 8"});
  expect_refusal(clip, "level=7", {"'7'", "6.3"});
  expect_refusal(Clip(0, {1920, 1080, QUINTET_CHROMA_420, 8}), "level=3", {"level 3.0", "picture size", "4.0"});
}

TEST(EncoderOptions, BadVideoIsRefused) {
  expect_refusal(Clip(0, {1, 16, QUINTET_CHROMA_420, 8}), "", {"1x16", "2..16384"});
  expect_refusal(Clip(0, {16, INT32_MAX, QUINTET_CHROMA_420, 8}), "", {"2..16384"});
  expect_refusal(Clip(0, {16, 16, QUINTET_CHROMA_420, 12}), "", {"12", "8 or 10"});
  Clip clip(0);
  clip.video.frame_rate = {25, 0};
  expect_refusal(clip, "", {"frame_rate", "25/0"});
}

TEST(EncoderOptions, BadPicturesAreRefused) {
  const auto expect_bad = [](const std::function<void(QuintetSource&)>& spoil, const char* words) {
    Clip clip(2);
    clip.adjust = [&](int, QuintetSource& source) { spoil(source); };
    expect_refusal(clip, "", {words});
  };
  expect_bad([](QuintetSource& source) { source.planes[2] = nullptr; }, "plane 2");
  expect_bad([](QuintetSource& source) { source.strides[0] = 10; }, "stride");
  expect_bad([](QuintetSource& source) { source.pts = 5; }, "does not rise");
  expect_bad([](QuintetSource& source) { source.pts = INT64_MAX; }, "pts");
  expect_bad([](QuintetSource& source) { source.struct_size = 0; }, "struct_size");
  const QuintetRegion region{{0, 0, 8, 8}, NAN};
  for (const QuintetSideData& item : {QuintetSideData{QUINTET_SIDE_A53_CAPTIONS, &region, 4},
                                      {QUINTET_SIDE_USER_DATA, &region, 15},
                                      {QUINTET_SIDE_REGIONS, &region, sizeof(region)}}) {
    const auto attach = [&](QuintetSource& source) {
      source.side_data = &item;
      source.side_data_count = 1;
    };
    expect_bad(attach, item.type == QUINTET_SIDE_REGIONS ? "qp_offset" : "side data");
  }
  Clip deep(1, {16, 16, QUINTET_CHROMA_420, 10});
  deep.pictures[0].planes[1].back() = 1024;
  expect_refusal(deep, "", {"plane 1", "1023"});
}

TEST(EncoderOptions, RowsMayRunUpwardsAndTimesMayBeMissing) {
  Clip clip(3, {16, 16, QUINTET_CHROMA_400, 8});
  clip.adjust = [](int, QuintetSource& source) {
    source.planes[0] = static_cast<const uint8_t*>(source.planes[0]) + 15 * source.strides[0];
    source.strides[0] = -source.strides[0];
    source.pts = QUINTET_NO_TIME;
  };
  const Encoding encoding = expect_round_trip(clip, "lossless:bframes=0");
  EXPECT_EQ(encoding.packets.at(2).facts.pts, 2);
  EXPECT_EQ(encoding.packets.at(2).reconstruction.planes[0][0], clip.pictures[2].planes[0][15 * 16]);
}

TEST(EncoderOptions, CallsOutOfOrderAreRefusedAndAFullEncoderSaysAgain) {
  const std::vector<uint8_t> samples(64 * 48, 99);
  const QuintetSource source{sizeof(source), {samples.data()}, {64}, QUINTET_NO_TIME, 0, 0, 0, nullptr, 0};
  const Clip clip(0, {64, 48, QUINTET_CHROMA_400, 8});
  const QuintetPacket* packet = nullptr;
  EncoderHandle handle = make_encoder();
  QuintetEncoder* encoder = handle.get();
  EXPECT_EQ(quintet_encoder_send(encoder, &source), QUINTET_ERROR_ORDER);
  EXPECT_EQ(quintet_encoder_receive(encoder, &packet), QUINTET_ERROR_ORDER);
  EXPECT_EQ(quintet_encoder_stream_info(encoder), nullptr);
  ASSERT_EQ(quintet_encoder_set_options(encoder, "threads=3:preset=ultrafast:recon:qpmin=9:qpmax=8"), QUINTET_OK);
  EXPECT_EQ(quintet_encoder_open(encoder, &clip.video), QUINTET_ERROR_ARGUMENT);
  ASSERT_EQ(quintet_encoder_set_option(encoder, "qpmax", "50"), QUINTET_OK);
  ASSERT_EQ(quintet_encoder_open(encoder, &clip.video), QUINTET_OK);
  EXPECT_EQ(quintet_encoder_set_option(encoder, "crf", "20"), QUINTET_ERROR_ORDER);
  int sent = 0;
  while (quintet_encoder_send(encoder, &source) == QUINTET_OK) ++sent;
  EXPECT_EQ(sent, quintet_encoder_stream_info(encoder)->delay + 1);
  ASSERT_EQ(quintet_encoder_receive(encoder, &packet), QUINTET_OK);
  EXPECT_EQ(quintet_encoder_send(encoder, nullptr), QUINTET_OK);
  EXPECT_EQ(quintet_encoder_send(encoder, &source), QUINTET_ERROR_ORDER);

  handle.reset();
  EXPECT_NEAR(*static_cast<const uint8_t*>(packet->reconstruction_planes[0]), 99, 1);
  quintet_packet_release(packet);
}

TEST(EncoderOptions, SettingsAndASummaryAreLogged) {
  const Encoding encoding = encode(Clip(3), "crf=31:sao=0:psnr");
  ASSERT_GE(encoding.notices.size(), 3U);
  for (const char* word : {"preset=ultrafast", "crf=31", "psnr=1"}) {
    EXPECT_NE(encoding.notices[1].find(word), std::string::npos);
  }
  EXPECT_TRUE(encoding.notices.back().starts_with("encoded 3 pictures, " + std::to_string(encoding.bytes().size())));
}

}  // namespace
}  // namespace quintet::testing
