// Encoders and decoders in one process share nothing.
#include <gtest/gtest.h>

#include <latch>
#include <thread>

#include "support/encoding.h"

namespace quintet::testing {
namespace {

struct Task {
  Clip clip;
  std::string encoder_options;
  std::string decoder_options;
};

struct Result {
  std::vector<uint8_t> bytes;
  std::vector<std::string> notices;
  std::string error;
  std::vector<Picture> pictures;

  friend bool operator==(const Result&, const Result&) = default;
};

Result result_of(const Task& task) {
  const Encoding encoding = encode(task.clip, "ctu-size=32:" + task.encoder_options);
  Result result{encoding.bytes(), encoding.notices, encoding.error, {}};
  if (encoding.status == QUINTET_OK) result.pictures = decode(encoding, 0, task.decoder_options);
  return result;
}

std::vector<Task> unlike_tasks() {
  Clip extended(3, kSmallFormat, Content::Text);
  extended.format = QUINTET_FORMAT_EXTENDED;
  Clip spoilt(6);
  spoilt.adjust = [](int number, QuintetSource& source) { source.pts = std::min(number, 4); };
  return {{Clip(4), "preset=medium:threads=3", "threads=2"},
          {Clip(3), "preset=fast:cpu=scalar:crf=35", "cpu=scalar"},
          {Clip(5, {40, 72, QUINTET_CHROMA_444, 10}), "bitrate=90:threads=2", "threads=4:low-delay"},
          {extended, "preset=veryfast:tune=screen:threads=2", "export-motion"},
          {spoilt, "tune=zerolatency:threads=2", ""}};
}

// The instances run together first, so that they also race for the tables that are made on first use.
TEST(Instances, SideBySideTheyGiveWhatEachGivesAlone) {
  const std::vector<Task> tasks = unlike_tasks();
  std::vector<Result> results(tasks.size());
  std::latch start(std::ssize(tasks));
  std::vector<std::thread> threads;
  for (size_t i = 0; i < tasks.size(); ++i) {
    threads.emplace_back([&, i] {
      start.arrive_and_wait();
      results[i] = result_of(tasks[i]);
    });
  }
  for (std::thread& thread : threads) thread.join();
  for (size_t i = 0; i < tasks.size(); ++i) {
    EXPECT_TRUE(results[i] == result_of(tasks[i])) << tasks[i].encoder_options;
    EXPECT_EQ(results[i].error.empty(), i + 1 < tasks.size()) << results[i].error;
  }
}

// Each call comes from a new thread, which also runs a whole instance of its own.
TEST(Instances, AHandleAndItsPicturesMayMoveBetweenThreads) {
  const Encoding encoding = encode(Clip(4), "bframes=0");
  const Encoding other = encode(Clip(2, {24, 24, QUINTET_CHROMA_400, 10}), "");
  const std::vector<Picture> expected = encoding.reconstructions();
  for (const char* options : {"threads=1:low-delay", "threads=3:low-delay"}) {
    const DecoderHandle decoder = make_decoder(QUINTET_FORMAT_H266);
    ASSERT_EQ(quintet_decoder_set_options(decoder.get(), options), QUINTET_OK);
    ASSERT_EQ(quintet_decoder_open(decoder.get()), QUINTET_OK);
    std::vector<std::jthread> viewers;
    for (const EncodedPacket& packet : encoding.packets) {
      const QuintetPicture* picture = nullptr;
      std::jthread([&] {
        const QuintetData data{sizeof(data), packet.data.data(), packet.data.size(), packet.facts.pts, 0, 0};
        EXPECT_EQ(quintet_decoder_send(decoder.get(), &data), QUINTET_OK);
        EXPECT_TRUE(decode(other) == other.reconstructions());
        EXPECT_EQ(quintet_decoder_receive(decoder.get(), &picture), QUINTET_OK);
      }).join();
      ASSERT_NE(picture, nullptr);
      viewers.emplace_back([&expected, picture] {
        EXPECT_TRUE(copy_of(*picture) == expected.at(picture->pts));
        quintet_picture_release(picture);
      });
    }
  }
}

}  // namespace
}  // namespace quintet::testing
