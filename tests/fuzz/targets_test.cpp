// Runs the fuzz targets without a fuzzer.
#include "fuzz/targets.h"

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

#include "base/error.h"
#include "fuzz/playback.h"
#include "fuzz/random_stream.h"
#include "support/thoroughness.h"

namespace quintet::testing {
namespace {

TEST(Targets, PassOnTheInputsThatOnceFailed) {
  int count = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(QUINTET_FINDINGS)) {
    if (entry.is_directory()) continue;
    SCOPED_TRACE(entry.path());
    const Target* target = target_named(entry.path().parent_path().filename().string());
    ASSERT_NE(target, nullptr);
    std::ifstream file(entry.path(), std::ios::binary);
    target->run(Bytes(std::istreambuf_iterator<char>(file), {}));
    ++count;
  }
  EXPECT_GT(count, 0);
}

TEST(Targets, PassOnSeedsAndTheirMutations) {
  for (const Target* target : kTargets) {
    for (int seed = 0; seed < 6; ++seed) {
      SCOPED_TRACE(text(target->name, " ", seed));
      Dice dice(seed);
      const Bytes input = target->make_seed(dice);
      target->run(input);
      if (target->mutate != nullptr) target->run(target->mutate(input, dice));
    }
  }
}

std::vector<PlayedPicture> play_intact(const Bytes& stream, StreamFormat format, const std::string& options) {
  Playback playback(format, "strict=1:" + options);
  playback.send(stream);
  playback.drain();
  EXPECT_EQ(playback.errors, std::vector<std::string>());
  return playback.pictures;
}

// Returns the number of pictures.
size_t expect_alike_on_any_threads_and_kernels(int seed, std::optional<Size> size) {
  SCOPED_TRACE(seed);
  const StreamFormat format = seed % 2 == 0 ? StreamFormat::H266 : StreamFormat::Extended;
  const Bytes stream = byte_stream(random_stream(seed, format, size), format);
  const std::vector<PlayedPicture> plain = play_intact(stream, format, "threads=1:cpu=scalar");
  EXPECT_TRUE(play_intact(stream, format, text("threads=3:shuffle-seed=", seed)) == plain);
  return plain.size();
}

TEST(RandomStreams, DecodeWithoutErrorAndAlikeOnAnyThreadsAndKernels) {
  size_t pictures = 0;
  const int streams = is_thorough() ? 5000 : 100;
  for (int seed = 0; seed < streams; ++seed) pictures += expect_alike_on_any_threads_and_kernels(seed, std::nullopt);
  EXPECT_GT(pictures, 2 * streams);
}

// The fuzzer's pictures are too small for positions that overflow.
TEST(RandomStreams, DecodeAlikeAtTheLongestSides) {
  constexpr std::array kSizes{Size{32768, 16}, Size{16, 32768}, Size{4096, 136}};
  size_t pictures = 0;
  // For some later seeds, the search for valid slice data gives up before the end of so long a picture.
  const int streams = is_thorough() ? 48 : 4;
  for (int seed = 0; seed < streams; ++seed) {
    pictures += expect_alike_on_any_threads_and_kernels(seed, kSizes[seed % kSizes.size()]);
  }
  EXPECT_GT(pictures, streams);
}

}  // namespace
}  // namespace quintet::testing
