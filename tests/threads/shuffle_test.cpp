// Jobs run in orders that seeds pick. A missing dependency shows as other output, or to ThreadSanitizer.
#include <gtest/gtest.h>
#include <unistd.h>

#include <cstdio>
#include <fstream>
#include <iterator>
#include <span>

#include "support/encoding.h"
#include "support/random.h"
#include "support/thoroughness.h"

namespace quintet::testing {
namespace {

// Three rows of four CTUs, which is enough for a wavefront.
constexpr QuintetPictureFormat kFormat{104, 72, QUINTET_CHROMA_420, 8};
const std::string kSmallCtus = "ctu-size=32:hash=crc:";

// Options for each side. One thread makes the order a function of the seed, and several let jobs overlap.
std::vector<std::string> schedules() {
  static int seed = 0;
  std::vector<std::string> all;
  for (int round = is_thorough() ? 10 : 1; round > 0; --round) {
    for (const char* threads : {"1", "2", "7"}) {
      all.push_back(std::string(":threads=") + threads + ":shuffle-seed=" + std::to_string(++seed));
    }
  }
  return all;
}

void expect_same_in_any_order(const Clip& clip, const std::string& options) {
  const Encoding expected = encode(clip, kSmallCtus + options);
  ASSERT_EQ(expected.status, QUINTET_OK) << expected.error;
  for (const std::string& schedule : schedules()) {
    SCOPED_TRACE(options + schedule);
    const Encoding encoding = encode(clip, kSmallCtus + options + schedule);
    EXPECT_EQ(encoding.status, QUINTET_OK) << encoding.error;
    EXPECT_TRUE(encoding.bytes() == expected.bytes());
    EXPECT_TRUE(decode(expected, 0, schedule) == expected.reconstructions());
  }
}

Clip with_cut(Clip clip, int first_of_new_scene) {
  for (int time = first_of_new_scene; time < std::ssize(clip.pictures); ++time) {
    clip.pictures[time] = make_picture(clip.video.format, time, 1);
  }
  return clip;
}

TEST(ShuffledJobs, Presets) {
  expect_same_in_any_order(with_cut(Clip(40, kFormat), 21), "preset=ultrafast:min-keyint=2");
  expect_same_in_any_order(Clip(10, kFormat), "preset=veryfast:bframes=3:keyint=8:open-gop:psnr");
  expect_same_in_any_order(Clip(5, kFormat, Content::Warp), "preset=medium:bframes=3");
  expect_same_in_any_order(Clip(3, {72, 40, QUINTET_CHROMA_422, 10}, Content::Warp), "preset=slower:crf=36");
}

TEST(ShuffledJobs, RateModes) {
  const Clip clip = with_cut(Clip(20, kFormat), 11);
  expect_same_in_any_order(clip, "bitrate=60:bframes=3:lookahead=6");
  expect_same_in_any_order(clip, "bitrate=60:vbv-maxrate=60:vbv-bufsize=8:filler:bframes=3");
  expect_same_in_any_order(clip, "tune=zerolatency:crf=20:vbv-maxrate=80:vbv-bufsize=6");
  expect_same_in_any_order(Clip(4, kFormat), "lossless");
  expect_same_in_any_order(Clip(6, kFormat), "qp=35:keyint=1");
}

TEST(ShuffledJobs, TwoPasses) {
  const Clip clip(14, kFormat);
  const std::string path = ::testing::TempDir() + "quintet_shuffle_" + std::to_string(getpid()) + ".stats";
  const std::string options = "bitrate=60:bframes=3:stats=" + path;
  const auto statistics = [&](const std::string& schedule) {
    EXPECT_EQ(encode(clip, kSmallCtus + options + ":pass=1" + schedule).status, QUINTET_OK);
    std::ifstream file(path);
    return std::string(std::istreambuf_iterator<char>(file), {});
  };
  const std::string expected = statistics("");
  for (const std::string& schedule : schedules()) EXPECT_EQ(statistics(schedule), expected) << schedule;
  expect_same_in_any_order(clip, options + ":pass=2");
  std::remove(path.c_str());
}

TEST(ShuffledJobs, FadesAndScreenContent) {
  expect_same_in_any_order(make_fade(7, kFormat), "preset=veryfast:bframes=3");
  Clip text(5, kFormat, Content::Text);
  expect_same_in_any_order(text, "preset=veryfast:tune=screen");
  text.format = QUINTET_FORMAT_EXTENDED;
  expect_same_in_any_order(text, "preset=faster:tune=screen:planar-motion");
}

TEST(ShuffledJobs, AnEncoderCanBeDestroyedAtAnyPoint) {
  const Clip clip(12, kFormat);
  for (const std::string& schedule : schedules()) {
    for (const int length : {1, 7, 12}) {
      const EncoderHandle encoder = make_encoder();
      const std::string options = kBaseOptions + kSmallCtus + "bitrate=60:bframes=1:lookahead=2" + schedule;
      ASSERT_EQ(quintet_encoder_set_options(encoder.get(), options.c_str()), QUINTET_OK);
      ASSERT_EQ(quintet_encoder_open(encoder.get(), &clip.video), QUINTET_OK);
      for (int number = 0; number < length; ++number) {
        const QuintetPacket* packet = nullptr;
        ASSERT_GE(quintet_encoder_receive(encoder.get(), &packet), 0);
        quintet_packet_release(packet);
        const SourcePicture picture(clip.pictures[number]);
        const QuintetSource source = picture.source(clip, number);
        ASSERT_EQ(quintet_encoder_send(encoder.get(), &source), QUINTET_OK);
      }
    }
  }
}

// Decodes as a player does, which goes on after errors.
class Player {
 public:
  struct Outcome {
    std::vector<Picture> pictures;
    std::vector<uint32_t> flags;
    std::vector<std::string> errors;

    friend bool operator==(const Outcome&, const Outcome&) = default;
  };

  explicit Player(const std::string& schedule) {
    const std::string options = "check-hash:export-motion:export-qp:tool-stats:pictures-in-flight=4" + schedule;
    EXPECT_EQ(quintet_decoder_set_options(decoder_.get(), options.c_str()), QUINTET_OK);
    EXPECT_EQ(quintet_decoder_open(decoder_.get()), QUINTET_OK);
  }

  void play(std::span<const EncodedPacket> packets) {
    for (const EncodedPacket& packet : packets) {
      const QuintetData data{sizeof(data), packet.data.data(), packet.data.size(), packet.facts.pts, 0, 0};
      send(&data);
    }
  }
  void flush() {
    EXPECT_EQ(quintet_decoder_flush(decoder_.get()), QUINTET_OK);
    outcome_ = {};
  }
  // All since the last flush.
  Outcome finish() {
    send(nullptr);
    return outcome_;
  }

 private:
  void send(const QuintetData* data) {
    QuintetStatus status = quintet_decoder_send(decoder_.get(), data);
    EXPECT_NE(status, QUINTET_AGAIN);
    while (status <= QUINTET_OK) {
      if (status < 0) outcome_.errors.emplace_back(quintet_decoder_error(decoder_.get()));
      const QuintetPicture* picture = nullptr;
      status = quintet_decoder_receive(decoder_.get(), &picture);
      if (status != QUINTET_OK) continue;
      outcome_.pictures.push_back(copy_of(*picture));
      outcome_.flags.push_back(picture->flags);
      quintet_picture_release(picture);
    }
  }

  DecoderHandle decoder_ = make_decoder(QUINTET_FORMAT_H266);
  Outcome outcome_;
};

class ShuffledDecoding : public ::testing::Test {
 protected:
  static constexpr int kKeyInterval = 6;

  static const Encoding& stream() {
    static const Encoding kStream =
        encode(Clip(2 * kKeyInterval, kFormat), kSmallCtus + "preset=fast:keyint=" + std::to_string(kKeyInterval));
    return kStream;
  }

  static Player::Outcome outcome_of(std::span<const EncodedPacket> packets, const std::string& schedule) {
    Player player(schedule);
    player.play(packets);
    return player.finish();
  }
};

void damage(std::vector<EncodedPacket>& packets, Random& random) {
  const auto any_of = [&](auto& items) {
    return items.begin() + random.between(0, static_cast<int>(items.size()) - 1);
  };
  packets.erase(any_of(packets));
  *any_of(any_of(packets)->data) ^= 1 << random.between(0, 7);
  std::vector<uint8_t>& cut = any_of(packets)->data;
  cut.resize(cut.size() * 3 / 4);
}

TEST_F(ShuffledDecoding, DamageIsConcealedAlike) {
  const Player::Outcome intact = outcome_of(stream().packets, ":threads=1");
  Random random(8);
  for (int copy = 0; copy < 10; ++copy) {
    std::vector<EncodedPacket> packets = stream().packets;
    damage(packets, random);
    const Player::Outcome expected = outcome_of(packets, ":threads=1");
    EXPECT_FALSE(expected == intact);
    for (const std::string& schedule : schedules()) {
      EXPECT_TRUE(outcome_of(packets, schedule) == expected) << "copy " << copy << schedule;
    }
  }
}

TEST_F(ShuffledDecoding, AFlushAtAnyPointLeavesNoTrace) {
  const std::span packets(stream().packets);
  const Player::Outcome expected = outcome_of(packets.subspan(kKeyInterval), ":threads=1");
  ASSERT_EQ(std::ssize(expected.pictures), kKeyInterval);
  for (const std::string& schedule : schedules()) {
    Player player(schedule);
    for (size_t count = 1; count <= kKeyInterval + 2; ++count) {
      player.play(packets.first(count));
      player.flush();
      player.play(packets.subspan(kKeyInterval));
      EXPECT_TRUE(player.finish() == expected) << count << " packets" << schedule;
      player.flush();
    }
    // The decoder is destroyed in mid-stream.
    player.play(packets.first(3));
  }
}

}  // namespace
}  // namespace quintet::testing
