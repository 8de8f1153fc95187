// The extended format through the C API.
#include <gtest/gtest.h>

#include "bitstream/nal_unit.h"
#include "support/encoding.h"

namespace quintet::testing {
namespace {

Clip extended(Clip clip) {
  clip.format = QUINTET_FORMAT_EXTENDED;
  return clip;
}

Clip page(int length = 2) {
  return extended(Clip(length, {320, 200, QUINTET_CHROMA_420, 8}, Content::Text));
}

// What a decoder of a format says to the first of a header and a packet that it does not take.
std::string refusal(QuintetStreamFormat format, const Bytes& header, const Bytes& packet) {
  const DecoderHandle decoder = make_decoder(format);
  const QuintetData data{sizeof(data), packet.data(), packet.size(), 0, 0, 0};
  QuintetStatus status = quintet_decoder_open(decoder.get());
  if (!header.empty()) status = quintet_decoder_configure(decoder.get(), header.data(), header.size());
  if (status == QUINTET_OK) status = quintet_decoder_send(decoder.get(), &data);
  EXPECT_EQ(status, QUINTET_ERROR_UNSUPPORTED);
  return quintet_decoder_error(decoder.get());
}

TEST(ExtendedFormat, WithEveryExtensionOffItCodesThePicturesOfH266) {
  for (const Content content : {Content::Landscape, Content::Text}) {
    const Clip clip(5, {160, 136, QUINTET_CHROMA_420, 8}, content);
    const Encoding standard = encode(clip, "preset=fast:repeat-headers=0");
    Encoding plain =
        expect_round_trip(extended(clip), "preset=fast:repeat-headers=0:ibc-area=standard:planar-motion=0");
    EXPECT_TRUE(plain.reconstructions() == standard.reconstructions());
    Bytes converted = standard.bytes();
    convert_start_codes(converted, StreamFormat::Extended);
    EXPECT_EQ(plain.bytes(), converted);
  }
}

TEST(ExtendedFormat, EachDecoderRefusesTheOtherFormat) {
  const Encoding standard = encode(Clip(1), "");
  const Encoding other = encode(extended(Clip(1)), "");
  EXPECT_TRUE(split_annex_b(other.bytes()).empty());
  for (const bool with_header : {false, true}) {
    EXPECT_NE(refusal(QUINTET_FORMAT_H266, with_header ? other.headers : Bytes{}, other.bytes()).find("custom_ext"),
              std::string::npos);
    EXPECT_NE(
        refusal(QUINTET_FORMAT_EXTENDED, with_header ? standard.headers : Bytes{}, standard.bytes()).find("is H.266"),
        std::string::npos);
  }
}

TEST(ExtendedFormat, ANewerVersionIsRefusedByName) {
  Bytes header = encode(extended(Clip(0)), "").headers;
  // After the start code, the unit's header and the ids, ext_version_minus1 becomes 011.
  header[7] = 0x60;
  EXPECT_NE(refusal(QUINTET_FORMAT_EXTENDED, header, {}).find("version 3 of the extended format"), std::string::npos);
}

TEST(ExtendedFormat, H266RefusesItsOptions) {
  for (const char* option :
       {"ibc-area=picture", "ibc-correction=rectangles", "mode-list=five-neighbours", "qp-predictor=b",
        "planar-motion=1", "subblock-length-rule=e1", "subblock-merge-candidates=6"}) {
    EXPECT_NE(encode(Clip(0), option).error.find("extended format"), std::string::npos) << option;
  }
}

TEST(ExtendedFormat, TheEncoderUsesEveryCorrectionMethod) {
  for (const char* method : {"units:ctu-size=32", "units:ctu-size=64", "units:ibc-correction=notch",
                             "units:ibc-correction=rectangles", "picture"}) {
    const Encoding encoding = expect_round_trip(page(1), std::string("preset=veryfast:ibc-area=") + method);
    EXPECT_GT(count_of_tool(encoding, "ibc_corrected"), 0U) << method;
  }
  EXPECT_EQ(count_of_tool(encode(page(1), "preset=veryfast:ibc-area=standard"), "ibc_corrected"), 0U);
}

TEST(ExtendedFormat, TheWholePictureCopiesBestAndAlikeOnAnyNumberOfThreads) {
  const std::string options = "preset=veryfast:ctu-size=32:hash=md5";
  const Encoding alone = expect_round_trip(page(), options);
  EXPECT_LT(alone.bytes().size(), encode(page(), options + ":ibc-area=standard").bytes().size());
  EXPECT_EQ(encode(page(), options + ":threads=5").bytes(), alone.bytes());
  for (const char* seed : {"1", "2", "3"}) {
    EXPECT_TRUE(decode(alone, 0, std::string("threads=5:shuffle-seed=") + seed) == alone.reconstructions());
  }
}

TEST(ExtendedFormat, TheEncoderUsesTheOtherExtensions) {
  const Clip clip = extended(Clip(6, {160, 136, QUINTET_CHROMA_420, 8}, Content::Warp));
  const std::string options = "preset=veryfast:crf=18:ctu-size=64:qg-size=16:aq-strength=3:repeat-headers=0:";
  std::vector<Bytes> streams{encode(clip, options + "qp-predictor=standard").bytes()};
  const auto expect_new_stream = [&](const std::string& extension, std::initializer_list<const char*> tools) {
    const Encoding encoding = expect_round_trip(clip, options + extension);
    EXPECT_EQ(std::count(streams.begin(), streams.end(), encoding.bytes()), 0) << extension;
    streams.push_back(encoding.bytes());
    for (const char* tool : tools) EXPECT_GT(count_of_tool(encoding, tool), 0U) << extension << ' ' << tool;
  };
  for (const char* rule : {"a", "b", "c", "d", "e"}) {
    expect_new_stream(std::string("qp-predictor=") + rule, {"qp_delta"});
  }
  expect_new_stream("mode-list=five-neighbours", {"mpm_hit", "mpm_remainder"});
  expect_new_stream("planar-motion=1:subblock-length-rule=e3:affine=0:inter-effort=5:split-effort=100",
                    {"planar_motion"});
}

}  // namespace
}  // namespace quintet::testing
