#include <gtest/gtest.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "faults/sweep.h"
#include "support/encoding.h"

namespace quintet::testing {
namespace {

// Two rows of CTUs of 32.
constexpr QuintetPictureFormat kTinyFormat{16, 40, QUINTET_CHROMA_420, 8};

// A clip, its packets, and ways to make them again that allocate only inside the library.
class KnownEncode {
 public:
  KnownEncode(Clip clip, const std::string& options)
      : clip_(std::move(clip)), options_(kBaseOptions + options), expected_(encode(clip_, options)) {
    EXPECT_EQ(expected_.status, QUINTET_OK) << expected_.error;
    for (const Picture& picture : clip_.pictures) sources_.emplace_back(picture);
  }

  EncoderHandle create(Trial& trial) const {
    EncoderHandle encoder = make_encoder(clip_.format);
    trial.succeeds(encoder ? QUINTET_OK : QUINTET_ERROR_MEMORY);
    return encoder;
  }
  bool set_options(Trial& trial, QuintetEncoder* encoder) const {
    return trial.succeeds(quintet_encoder_set_options(encoder, options_.c_str()));
  }
  bool open(Trial& trial, QuintetEncoder* encoder) const {
    return trial.succeeds(quintet_encoder_open(encoder, &clip_.video));
  }
  EncoderHandle opened(Trial& trial) const {
    EncoderHandle encoder = create(trial);
    if (set_options(trial, encoder.get())) open(trial, encoder.get());
    return encoder;
  }

  bool send(Trial& trial, QuintetEncoder* encoder, size_t number) const {
    if (number == sources_.size()) return trial.succeeds(quintet_encoder_send(encoder, nullptr));
    const QuintetSource source = sources_[number].source(clip_, static_cast<int>(number));
    return trial.succeeds(quintet_encoder_send(encoder, &source));
  }

  // Stops at the first error. Returns whether all packets came.
  bool code(Trial& trial, QuintetEncoder* encoder) const {
    size_t received = 0;
    for (size_t number = 0; number <= sources_.size() && send(trial, encoder, number); ++number) {
      const QuintetPacket* packet = nullptr;
      QuintetStatus status = QUINTET_OK;
      while (trial.succeeds(status = quintet_encoder_receive(encoder, &packet))) {
        trial.expect(is_expected(*packet, received++), "each packet is right");
        quintet_packet_release(packet);
      }
      if (status != QUINTET_AGAIN) return status == QUINTET_END && received == sources_.size();
    }
    return false;
  }

 private:
  bool is_expected(const QuintetPacket& packet, size_t index) const {
    if (index >= expected_.packets.size()) return false;
    const std::vector<uint8_t>& data = expected_.packets[index].data;
    return std::equal(data.begin(), data.end(), packet.data, packet.data + packet.size);
  }

  Clip clip_;
  std::string options_;
  Encoding expected_;
  std::vector<SourcePicture> sources_;
};

class EncoderFaults : public ::testing::Test {
 protected:
  ~EncoderFaults() override { std::remove(statistics_.c_str()); }

  std::string pass(int number) const { return "bitrate=30:pass=" + std::to_string(number) + ":stats=" + statistics_; }

  static void sweep_coding(const Sweep& sweep, const KnownEncode& known) {
    refuse_each_request(sweep, [&](Trial& trial) {
      const EncoderHandle encoder = known.opened(trial);
      trial.arm();
      const bool is_whole = known.code(trial, encoder.get());
      trial.expect(is_whole != trial.has_failed(), "packets are missing after an error, and only then");
      if (is_whole) return;
      if (sweep.shortage == Shortage::Passing) trial.disarm();
      const QuintetPacket* packet = nullptr;
      trial.expect(quintet_encoder_receive(encoder.get(), &packet) < 0, "no packet follows the error");
    });
  }

  // On several threads, the request with a given index is another from run to run.
  static void sweep_coding(const Clip& clip, const std::string& options, int stride) {
    const std::string small = "ctu-size=32:" + options;
    sweep_coding({.stride = stride}, KnownEncode(clip, small));
    sweep_coding({.shortage = Shortage::Lasting, .stride = stride}, KnownEncode(clip, small + ":threads=3"));
  }

  static void sweep_opening(const Sweep& sweep, const KnownEncode& known) {
    refuse_each_request(sweep, [&](Trial& trial) {
      const EncoderHandle encoder = known.create(trial);
      known.set_options(trial, encoder.get());
      trial.arm();
      const bool is_open = known.open(trial, encoder.get());
      trial.disarm();
      trial.expect(is_open || known.open(trial, encoder.get()), "a failed open can be repeated");
      if (&sweep.resource == &thread_starts) trial.expect(known.code(trial, encoder.get()), "the encoder then works");
    });
  }

 private:
  std::string statistics_ = ::testing::TempDir() + "quintet_faults_" + std::to_string(getpid()) + ".stats";
};

TEST_F(EncoderFaults, CreatingAndSettingOptions) {
  refuse_each_request({}, [](Trial& trial) {
    trial.arm();
    const EncoderHandle encoder = make_encoder();
    if (!trial.succeeds(encoder ? QUINTET_OK : QUINTET_ERROR_MEMORY)) return;
    const bool is_set = trial.succeeds(quintet_encoder_set_options(encoder.get(), "keyint=7:crf=20"));
    const char* value = "";
    const auto get = [&] { return trial.succeeds(quintet_encoder_get_option(encoder.get(), "keyint", &value)); };
    if (!get()) trial.expect(get(), "a failed call can be repeated");
    trial.expect((value == std::string_view("7")) == is_set, "all options are set, or none");
  });
}

TEST_F(EncoderFaults, Opening) {
  const Clip clip(3, kTinyFormat);
  sweep_opening({.shortage = Shortage::Lasting, .stride = 7}, KnownEncode(clip, pass(1) + ":threads=3"));
  ASSERT_EQ(encode(clip, pass(1)).status, QUINTET_OK);
  sweep_opening({}, KnownEncode(clip, pass(2)));
}

TEST_F(EncoderFaults, StartingThreads) {
  sweep_opening({.resource = thread_starts, .error = QUINTET_ERROR_SYSTEM},
                KnownEncode(Clip(3, kTinyFormat), "threads=4"));
}

TEST_F(EncoderFaults, ConstantQuality) {
  Clip clip(4, kTinyFormat);
  const QuintetRegion region{{0, 0, 16, 16}, -4};
  const QuintetContentLight light{1000, 400};
  const std::array<QuintetSideData, 2> side_data{
      {{QUINTET_SIDE_REGIONS, &region, sizeof(region)}, {QUINTET_SIDE_CONTENT_LIGHT, &light, sizeof(light)}}};
  clip.adjust = [&](int, QuintetSource& source) {
    source.side_data = side_data.data();
    source.side_data_count = side_data.size();
  };
  sweep_coding(clip, "preset=medium:hash=md5:psnr", 11);
}

TEST_F(EncoderFaults, OnePassWithABuffer) {
  sweep_coding(Clip(4, kTinyFormat, Content::Noise), "bitrate=20:vbv-maxrate=20:vbv-bufsize=3:filler", 1);
}

TEST_F(EncoderFaults, BothPasses) {
  const Clip clip(4, kTinyFormat);
  sweep_coding(clip, pass(1), 7);
  ASSERT_EQ(encode(clip, "ctu-size=32:" + pass(1)).status, QUINTET_OK);
  sweep_coding(clip, pass(2), 7);
}

TEST_F(EncoderFaults, AFade) {
  sweep_coding(make_fade(4, kTinyFormat), "preset=veryfast:bframes=1", 7);
}

TEST_F(EncoderFaults, ScreenContentWithoutDelay) {
  sweep_coding(Clip(3, kTinyFormat, Content::Text), "preset=veryfast:tune=zerolatency:ibc=1", 7);
}

TEST_F(EncoderFaults, TheExtendedFormatAtTenBits) {
  Clip clip(3, {16, 40, QUINTET_CHROMA_444, 10}, Content::Text);
  clip.format = QUINTET_FORMAT_EXTENDED;
  sweep_coding(clip, "preset=fast:tune=screen", 11);
}

// No picture can be analysed or coded without allocating, so the requests count the work.
TEST_F(EncoderFaults, DestroyingInMidStreamDoesNoMoreWork) {
  constexpr size_t kLength = 12;
  const KnownEncode known(Clip(kLength, kTinyFormat), "");
  Trial trial(memory, 0, Shortage::Lasting);
  EncoderHandle encoder = known.opened(trial);
  for (size_t number = 0; number <= kLength; ++number) ASSERT_TRUE(known.send(trial, encoder.get(), number));
  const QuintetPacket* packet = nullptr;
  ASSERT_EQ(quintet_encoder_receive(encoder.get(), &packet), QUINTET_OK);
  quintet_packet_release(packet);

  const int64_t before = memory.requests();
  ASSERT_EQ(quintet_encoder_receive(encoder.get(), &packet), QUINTET_OK);
  const int64_t after_one_picture = memory.requests();
  quintet_packet_release(packet);
  encoder.reset();
  const int64_t after_destroying = memory.requests();
  EXPECT_GT(after_one_picture - before, 10);
  EXPECT_EQ(after_destroying - after_one_picture, 0);
}

}  // namespace
}  // namespace quintet::testing
