// Every function of the C API, with each null that it can be given and in each state that it is not for.
#include <gtest/gtest.h>

#include "support/encoding.h"

namespace quintet::testing {
namespace {

using Statuses = std::vector<QuintetStatus>;

bool all_are(QuintetStatus expected, const Statuses& statuses) {
  return statuses == Statuses(statuses.size(), expected);
}

void count_line(void* count, QuintetLogLevel /*level*/, const char* /*message*/) {
  ++*static_cast<int*>(count);
}

class Misuse : public ::testing::Test {
 protected:
  static constexpr QuintetAllocator kAllocator{sizeof(QuintetAllocator), nullptr,
                                               [](void*, QuintetBuffer*) { return QUINTET_ERROR_SYSTEM; },
                                               [](void*, void*) {}};

  const Clip clip{1};
  const SourcePicture samples{clip.pictures[0]};
  const QuintetSource source = samples.source(clip, 0);
  const std::vector<uint8_t> stream = encode(clip, "").bytes();
  const QuintetData data{sizeof(data), stream.data(), stream.size(), 0, 0, 0};

  const EncoderHandle encoder_owner = make_encoder();
  const DecoderHandle decoder_owner = make_decoder(QUINTET_FORMAT_H266);
  QuintetEncoder* const encoder = encoder_owner.get();
  QuintetDecoder* const decoder = decoder_owner.get();

  const QuintetPacket* packet = nullptr;
  const QuintetPicture* picture = nullptr;
  const char* words = nullptr;
  uint64_t count = 0;
};

TEST_F(Misuse, ANullHandleIsRefusedOrIgnored) {
  EXPECT_PRED2(all_are, QUINTET_ERROR_ARGUMENT,
               (Statuses{quintet_encoder_set_option(nullptr, "crf", "1"), quintet_encoder_set_options(nullptr, ""),
                         quintet_encoder_get_option(nullptr, "crf", &words), quintet_encoder_open(nullptr, &clip.video),
                         quintet_encoder_send(nullptr, &source), quintet_encoder_receive(nullptr, &packet),
                         quintet_decoder_set_option(nullptr, "strict", "1"), quintet_decoder_set_options(nullptr, ""),
                         quintet_decoder_get_option(nullptr, "strict", &words),
                         quintet_decoder_set_allocator(nullptr, &kAllocator), quintet_decoder_open(nullptr),
                         quintet_decoder_configure(nullptr, data.data, data.size), quintet_decoder_send(nullptr, &data),
                         quintet_decoder_receive(nullptr, &picture), quintet_decoder_flush(nullptr),
                         quintet_decoder_tool_count(nullptr, 0, &words, &count)}));
  EXPECT_EQ(quintet_encoder_stream_info(nullptr), nullptr);
  EXPECT_EQ(quintet_decoder_sequence(nullptr), nullptr);
  EXPECT_STREQ(quintet_encoder_error(nullptr), "");
  EXPECT_STREQ(quintet_decoder_error(nullptr), "");
  quintet_encoder_set_log(nullptr, count_line, nullptr);
  quintet_decoder_set_log(nullptr, count_line, nullptr);
  quintet_encoder_destroy(nullptr);
  quintet_decoder_destroy(nullptr);
  quintet_packet_release(nullptr);
  quintet_picture_release(nullptr);
}

TEST_F(Misuse, TheEncoderRefusesItAndStaysAsItWas) {
  ASSERT_EQ(quintet_encoder_set_options(encoder, kBaseOptions), QUINTET_OK);
  EXPECT_PRED2(
      all_are, QUINTET_ERROR_ARGUMENT,
      (Statuses{quintet_encoder_set_option(encoder, nullptr, "1"), quintet_encoder_set_option(encoder, "crf", nullptr),
                quintet_encoder_set_options(encoder, nullptr), quintet_encoder_set_options(encoder, "crf=9:ref=99"),
                quintet_encoder_get_option(encoder, nullptr, &words),
                quintet_encoder_get_option(encoder, "crf", nullptr), quintet_encoder_open(encoder, nullptr)}));
  EXPECT_PRED2(all_are, QUINTET_ERROR_ORDER,
               (Statuses{quintet_encoder_send(encoder, &source), quintet_encoder_send(encoder, nullptr),
                         quintet_encoder_receive(encoder, &packet)}));

  ASSERT_EQ(quintet_encoder_open(encoder, &clip.video), QUINTET_OK);
  EXPECT_EQ(quintet_encoder_receive(encoder, nullptr), QUINTET_ERROR_ARGUMENT);
  EXPECT_STREQ(quintet_encoder_error(encoder), "the argument 'packet' is null");
  EXPECT_PRED2(all_are, QUINTET_ERROR_ORDER,
               (Statuses{quintet_encoder_set_option(encoder, "crf", "9"), quintet_encoder_set_options(encoder, "crf=9"),
                         quintet_encoder_open(encoder, &clip.video)}));

  EXPECT_PRED2(all_are, QUINTET_OK,
               (Statuses{quintet_encoder_send(encoder, &source), quintet_encoder_send(encoder, nullptr),
                         quintet_encoder_send(encoder, nullptr)}));
  EXPECT_EQ(quintet_encoder_send(encoder, &source), QUINTET_ERROR_ORDER);
  ASSERT_EQ(quintet_encoder_receive(encoder, &packet), QUINTET_OK);
  EXPECT_EQ(std::vector(packet->data, packet->data + packet->size), stream);
  quintet_packet_release(packet);
  EXPECT_PRED2(all_are, QUINTET_END,
               (Statuses{quintet_encoder_receive(encoder, &packet), quintet_encoder_receive(encoder, &packet)}));
  EXPECT_EQ(packet, nullptr);
  EXPECT_EQ(quintet_encoder_send(encoder, &source), QUINTET_ERROR_ORDER);
}

TEST_F(Misuse, TheDecoderRefusesItAndStaysAsItWas) {
  ASSERT_EQ(quintet_decoder_set_options(decoder, "threads=1:tool-stats"), QUINTET_OK);
  EXPECT_PRED2(
      all_are, QUINTET_ERROR_ARGUMENT,
      (Statuses{
          quintet_decoder_set_option(decoder, nullptr, "1"), quintet_decoder_set_option(decoder, "skip", nullptr),
          quintet_decoder_set_options(decoder, nullptr), quintet_decoder_set_options(decoder, "skip=all:strict=9"),
          quintet_decoder_get_option(decoder, nullptr, &words), quintet_decoder_get_option(decoder, "skip", nullptr),
          quintet_decoder_set_allocator(decoder, nullptr)}));
  EXPECT_PRED2(all_are, QUINTET_ERROR_ORDER,
               (Statuses{quintet_decoder_configure(decoder, data.data, data.size), quintet_decoder_send(decoder, &data),
                         quintet_decoder_send(decoder, nullptr), quintet_decoder_receive(decoder, &picture),
                         quintet_decoder_flush(decoder), quintet_decoder_tool_count(decoder, 0, &words, &count)}));
  EXPECT_EQ(quintet_decoder_sequence(decoder), nullptr);

  ASSERT_EQ(quintet_decoder_open(decoder), QUINTET_OK);
  EXPECT_PRED2(all_are, QUINTET_ERROR_ARGUMENT,
               (Statuses{quintet_decoder_configure(decoder, nullptr, 1), quintet_decoder_receive(decoder, nullptr),
                         quintet_decoder_tool_count(decoder, 0, nullptr, &count),
                         quintet_decoder_tool_count(decoder, 0, &words, nullptr)}));
  EXPECT_PRED2(all_are, QUINTET_ERROR_ORDER,
               (Statuses{quintet_decoder_set_option(decoder, "strict", "1"),
                         quintet_decoder_set_options(decoder, "skip=all:strict"),
                         quintet_decoder_set_allocator(decoder, &kAllocator), quintet_decoder_open(decoder)}));

  EXPECT_PRED2(all_are, QUINTET_OK,
               (Statuses{quintet_decoder_send(decoder, &data), quintet_decoder_send(decoder, nullptr)}));
  EXPECT_EQ(quintet_decoder_send(decoder, &data), QUINTET_ERROR_ORDER);
  EXPECT_EQ(quintet_decoder_receive(decoder, &picture), QUINTET_OK);
  quintet_picture_release(picture);
  EXPECT_EQ(quintet_decoder_receive(decoder, &picture), QUINTET_END);
  EXPECT_EQ(picture, nullptr);
}

TEST_F(Misuse, ToolsAreNotCountedUnasked) {
  ASSERT_EQ(quintet_decoder_open(decoder), QUINTET_OK);
  EXPECT_EQ(quintet_decoder_tool_count(decoder, 0, &words, &count), QUINTET_ERROR_ORDER);
}

TEST_F(Misuse, AnAllocatorsOwnErrorIsNamed) {
  ASSERT_EQ(quintet_decoder_set_allocator(decoder, &kAllocator), QUINTET_OK);
  ASSERT_EQ(quintet_decoder_open(decoder), QUINTET_OK);
  EXPECT_EQ(quintet_decoder_send(decoder, &data), QUINTET_ERROR_ARGUMENT);
  EXPECT_STREQ(quintet_decoder_error(decoder), "the allocator failed: system error");
}

TEST_F(Misuse, ALogThatIsReplacedAfterOpeningGetsNoMoreLines) {
  int first = 0;
  int second = 0;
  quintet_encoder_set_log(encoder, count_line, &first);
  ASSERT_EQ(quintet_encoder_set_options(encoder, kBaseOptions), QUINTET_OK);
  ASSERT_EQ(quintet_encoder_open(encoder, &clip.video), QUINTET_OK);
  EXPECT_GT(std::exchange(first, 0), 0);
  quintet_encoder_set_log(encoder, count_line, &second);
  EXPECT_PRED2(all_are, QUINTET_OK,
               (Statuses{quintet_encoder_send(encoder, &source), quintet_encoder_send(encoder, nullptr),
                         quintet_encoder_receive(encoder, &packet)}));
  quintet_packet_release(packet);
  EXPECT_EQ(first, 0);
  EXPECT_GT(second, 0);
}

}  // namespace
}  // namespace quintet::testing
