// Limits are checked before memory is asked for.
#include <gtest/gtest.h>
#include <sys/resource.h>

#include <cstdio>
#include <cstdlib>

#include "../support/flat_stream.h"
#include "bitstream/bit_writer.h"
#include "quintet/decoder.h"

namespace quintet::testing {
namespace {

// Ends the process, with the negated status of the first error. The error's text goes to the standard error stream.
[[noreturn]] void decode_in_256_mebibytes(const Bytes& stream, const char* options) {
  constexpr rlimit kCap{256 << 20, 256 << 20};
  if (setrlimit(RLIMIT_AS, &kCap) != 0) std::abort();
  QuintetDecoder* decoder = quintet_decoder_create(QUINTET_FORMAT_H266);
  const QuintetData data{sizeof(data), stream.data(), stream.size(), 0, 0, 0};
  const QuintetPicture* picture = nullptr;
  QuintetStatus status = quintet_decoder_set_options(decoder, options);
  if (status == QUINTET_OK) status = quintet_decoder_open(decoder);
  if (status == QUINTET_OK) status = quintet_decoder_send(decoder, &data);
  if (status == QUINTET_OK) status = quintet_decoder_send(decoder, nullptr);
  if (status == QUINTET_OK) status = quintet_decoder_receive(decoder, &picture);
  std::fputs(quintet_decoder_error(decoder), stderr);
  std::_Exit(-status);
}

// The headers of a picture, without its data.
Bytes square_picture(int side) {
  FlatStream stream;
  stream.sps.pic_width_max_in_luma_samples = stream.sps.pic_height_max_in_luma_samples = side;
  stream.pps.pic_width_in_luma_samples = stream.pps.pic_height_in_luma_samples = side;
  const Bytes sets = stream.parameter_sets();
  PictureHeader picture;
  SliceHeader slice;
  picture.gdr_or_irap_pic_flag = slice.picture_header_in_slice_header_flag = true;
  const PictureLayout layout(stream.sps, stream.pps);
  const NalType type = NalType::IdrNoLeading;
  return joined({sets, nal_unit(type, write_slice_header(slice, {stream.sps, stream.pps, layout, type}, picture))});
}

// The writer refuses this size, and the reader does not get beyond it.
Bytes absurd_sps() {
  BitWriter sps;
  sps.bits(0, 18);
  sps.unsigned_golomb(65535);
  sps.unsigned_golomb(65535);
  sps.stop();
  return nal_unit(NalType::Sps, sps.finish());
}

TEST(LimitsDeathTest, HugePicturesAreRefusedByNameInLittleMemory) {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
  GTEST_SKIP() << "a sanitizer needs more address space";
#endif
  using ::testing::ExitedWithCode;
  EXPECT_EXIT(decode_in_256_mebibytes(absurd_sps(), "threads=2:max-memory=256"),
              ExitedWithCode(-QUINTET_ERROR_UNSUPPORTED), "65535x65535 is beyond the limit of 32768 samples a side");
  EXPECT_EXIT(decode_in_256_mebibytes(square_picture(32768), "threads=2"), ExitedWithCode(-QUINTET_ERROR_LIMIT),
              "32768x32768 is beyond the limit max-pixels=268435456");
  EXPECT_EXIT(decode_in_256_mebibytes(square_picture(16384), "threads=2:max-memory=256"),
              ExitedWithCode(-QUINTET_ERROR_LIMIT), "beyond the limit max-memory=256");
}

}  // namespace
}  // namespace quintet::testing
