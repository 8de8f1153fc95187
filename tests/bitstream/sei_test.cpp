#include "bitstream/sei.h"

#include <gtest/gtest.h>

#include <cstring>

#include "../support/failure.h"

namespace quintet::testing {
namespace {

PictureHash::Digest digest_of(std::string_view bytes, int bit_depth, HashType type) {
  const int width = static_cast<int>(bytes.size()) / (bit_depth > 8 ? 2 : 1);
  const Frame frame = FramePool().take({{width, 1}, ChromaFormat::Gray, bit_depth});
  std::memcpy(frame.bytes[kLuma].data, bytes.data(), bytes.size());
  return hash_picture(frame, type).digests[kLuma];
}

TEST(PictureHash, HasThePublishedCheckValues) {
  EXPECT_EQ(digest_of("abc", 8, HashType::Md5), (PictureHash::Digest{0x90, 0x01, 0x50, 0x98, 0x3C, 0xD2, 0x4F, 0xB0,
                                                                     0xD6, 0x96, 0x3F, 0x7D, 0x28, 0xE1, 0x7F, 0x72}));
  EXPECT_EQ(digest_of("123456789", 8, HashType::Crc), (PictureHash::Digest{0xE5, 0xCC}));
}

TEST(PictureHash, TheChecksumMasksBothBytesOfASampleWithItsPosition) {
  EXPECT_EQ(digest_of("\x10\x01\x20\x03", 10, HashType::Checksum), (PictureHash::Digest{0, 0, 0, 0x10 + 1 + 0x21 + 2}));
}

TEST(Sei, EveryMessageComesBack) {
  const std::vector<SeiMessage> messages = {
      PictureHash{HashType::Crc, 3, {{{1, 2}, {3, 4}, {5, 6}}}},
      PictureHash{HashType::Checksum, 1, {{{1, 2, 3, 4}}}},
      MasteringDisplay{{{{1, 2}, {3, 4}, {5, 65535}}}, {7, 8}, 0xFFFFFFFF, 9},
      ContentLight{1000, 400},
      Captions{{0xFC, 1, 2, 0xFD, 3, 4}},
      UnregisteredData{Bytes(255, 0)},
      UnregisteredData{Bytes(1000, 0x80)},
  };
  EXPECT_EQ(read_sei(write_sei(messages)), messages);
}

TEST(Sei, CaptionsHaveTheLayoutOfA53) {
  const SeiMessage captions = Captions{{0xFC, 1, 2}};
  EXPECT_EQ(write_sei({&captions, 1}),
            (Bytes{4, 14, 0xB5, 0, 0x31, 'G', 'A', '9', '4', 3, 0x41, 0xFF, 0xFC, 1, 2, 0xFF, 0x80}));
}

TEST(Sei, UnknownMessagesAndExtensionsAreSkipped) {
  const Bytes rbsp{255, 3, 1, 9, 4, 2, 0xB5, 7, 132, 1, 3, 144, 5, 0, 1, 0, 2, 0xAA, 0x80};
  EXPECT_EQ(read_sei(rbsp), (std::vector<SeiMessage>{ContentLight{1, 2}}));
}

TEST(Sei, ImpossibleSizesFail) {
  EXPECT_TRUE(fails(Fault::BadStream, "cut short", [] { read_sei(Bytes{144, 9, 0, 0x80}); }));
  EXPECT_TRUE(fails(Fault::BadStream, "cut short", [] { read_sei(Bytes{144, 1, 0, 0x80}); }));
  const auto writing = [](const SeiMessage& message) { return [message] { write_sei({&message, 1}); }; };
  EXPECT_TRUE(fails(Fault::BadArgument, "UUID", writing(UnregisteredData{Bytes(15)})));
  EXPECT_TRUE(fails(Fault::BadArgument, "three bytes", writing(Captions{Bytes(4)})));
  EXPECT_TRUE(fails(Fault::BadArgument, "cc_count", writing(Captions{Bytes(96)})));
}

}  // namespace
}  // namespace quintet::testing
