// The targets that read options and statistics.
#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "base/error.h"
#include "fuzz/recipe.h"
#include "fuzz/targets.h"

namespace quintet::testing {
namespace {

std::string text_of(ByteSpan input) {
  return {input.begin(), input.end()};
}

Bytes bytes_of(const std::string& line) {
  return {line.begin(), line.end()};
}

void expect_success_or_refusal(QuintetStatus status, const std::string& message) {
  EXPECT_TRUE(status == QUINTET_OK || (status == QUINTET_ERROR_ARGUMENT && !message.empty())) << message;
}

// The calls that an encoder and a decoder have alike.
template <class Handle>
struct OptionCalls {
  const QuintetOption* (*row)(size_t);
  QuintetStatus (*set_list)(Handle*, const char*);
  QuintetStatus (*set)(Handle*, const char*, const char*);
  QuintetStatus (*get)(Handle*, const char*, const char**);
  const char* (*error)(const Handle*);

  // The value of an option that the list names must be accepted again, and stay as it is.
  void try_list(Handle* handle, const std::string& list) const {
    const QuintetStatus status = set_list(handle, list.c_str());
    expect_success_or_refusal(status, error(handle));
    for (size_t i = 0; status == QUINTET_OK && row(i) != nullptr; ++i) {
      if (list.find(row(i)->name) == std::string::npos) continue;
      const char* value = nullptr;
      ASSERT_EQ(get(handle, row(i)->name, &value), QUINTET_OK);
      const std::string before = value;
      ASSERT_EQ(set(handle, row(i)->name, before.c_str()), QUINTET_OK) << error(handle);
      ASSERT_EQ(get(handle, row(i)->name, &value), QUINTET_OK);
      EXPECT_EQ(value, before);
    }
  }
};

// An input is a list of options. It is also opened with, but on one thread and without any file.
void parse_options(ByteSpan input) {
  const std::string list = text_of(input);
  const auto format = input.size() % 2 == 0 ? QUINTET_FORMAT_H266 : QUINTET_FORMAT_EXTENDED;
  const DecoderHandle decoder = make_decoder(format);
  OptionCalls<QuintetDecoder>{quintet_decoder_option, quintet_decoder_set_options, quintet_decoder_set_option,
                              quintet_decoder_get_option, quintet_decoder_error}
      .try_list(decoder.get(), list);
  ASSERT_EQ(quintet_decoder_set_options(decoder.get(), "threads=1"), QUINTET_OK);
  QuintetStatus status = quintet_decoder_open(decoder.get());
  expect_success_or_refusal(status, quintet_decoder_error(decoder.get()));

  const EncoderHandle encoder = make_encoder(format);
  OptionCalls<QuintetEncoder>{quintet_encoder_option, quintet_encoder_set_options, quintet_encoder_set_option,
                              quintet_encoder_get_option, quintet_encoder_error}
      .try_list(encoder.get(), list);
  if (*quintet_encoder_error(encoder.get()) != '\0') return;
  ASSERT_EQ(quintet_encoder_set_options(encoder.get(), "threads=1:pass=0:task-graph="), QUINTET_OK);
  const Clip clip(0);
  status = quintet_encoder_open(encoder.get(), &clip.video);
  expect_success_or_refusal(status, quintet_encoder_error(encoder.get()));
}

Bytes make_options(Dice& dice) {
  if (dice.coin()) {
    size_t count = 0;
    while (quintet_decoder_option(count) != nullptr) ++count;
    const QuintetOption& option = *quintet_decoder_option(dice.below(count));
    return bytes_of(text(option.name, "=", option.default_value, ":"));
  }
  return bytes_of(random_encoder_option(dice, true) + ":" + random_encoder_option(dice, true));
}

// Two passes over one small clip, with a file that lasts as long as they do.
class Passes {
 public:
  Passes() = default;
  Passes(const Passes&) = delete;
  Passes& operator=(const Passes&) = delete;
  ~Passes() { std::filesystem::remove(path_); }

  Encoding run(int pass, const std::string& options) const {
    return encode(Clip(4, {8, 8, QUINTET_CHROMA_400, 8}),
                  text("bitrate=5:pass=", pass, ":stats=", path_, ":", options));
  }
  void write(ByteSpan contents) const { std::ofstream(path_, std::ios::binary) << text_of(contents); }
  Bytes read() const {
    std::ifstream file(path_, std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
  }

 private:
  std::string path_ = std::filesystem::temp_directory_path() / text("quintet-fuzz-", getpid(), ".stats");
};

// An input is a statistics file. If it is accepted, rate control has to cope with its numbers.
void use_statistics(ByteSpan input) {
  const Passes passes;
  passes.write(input);
  const Encoding encoding = passes.run(2, input.size() % 2 == 0 ? "" : "vbv-bufsize=5");
  expect_success_or_refusal(encoding.status, encoding.error);
  for (const EncodedPacket& packet : encoding.packets) EXPECT_TRUE(packet.facts.qp >= 0 && packet.facts.qp <= 63);
}

Bytes make_statistics(Dice& dice) {
  const Passes passes;
  passes.run(1, text("bframes=", dice.in(0, 3), ":keyint=", dice.in(1, 4)));
  return passes.read();
}

// Replaces a word by a number of any size.
Bytes mutate_statistics(ByteSpan input, Dice& dice) {
  std::string file = text_of(input);
  const size_t space = file.find(' ', dice.below(file.size() + 1));
  if (space == std::string::npos) return make_statistics(dice);
  std::string number = text(static_cast<int64_t>(dice.next()) >> dice.in(0, 62));
  if (dice.coin()) number = text(dice.in(-1, 9), "e", dice.in(-46, 38));
  return bytes_of(file.replace(space + 1, file.find_first_of(" \n", space + 1) - space - 1, number));
}

// An input is a recipe. Unless the encoder refuses it when opening, the decoder must give the reconstruction.
void encode_and_decode(ByteSpan input) {
  const std::optional<Recipe> recipe = read_recipe(text_of(input));
  if (!recipe) return;
  const Encoding encoding = encode(recipe->clip, recipe->options);
  if (encoding.headers.empty()) return expect_success_or_refusal(encoding.status, encoding.error);
  ASSERT_EQ(encoding.status, QUINTET_OK) << encoding.error;
  ASSERT_EQ(encoding.packets.size(), recipe->clip.pictures.size());
  EXPECT_TRUE(decode(encoding) == encoding.reconstructions());
}

Bytes make_recipe(Dice& dice) {
  return bytes_of(random_recipe(dice, dice.coin()));
}

Bytes mutate_recipe(ByteSpan input, Dice& dice) {
  if (dice.coin()) return make_recipe(dice);
  const std::string line = text_of(input);
  const bool extended = line.find("extended=1") != std::string::npos;
  return bytes_of(line + ":" + (dice.one_in(6) ? random_clip_option(dice) : random_encoder_option(dice, extended)));
}

}  // namespace

const Target kOptionsTarget{"options", parse_options, make_options, nullptr};
const Target kStatisticsTarget{"statistics", use_statistics, make_statistics, mutate_statistics};
const Target kRoundTripTarget{"round-trip", encode_and_decode, make_recipe, mutate_recipe};

}  // namespace quintet::testing
