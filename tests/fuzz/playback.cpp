#include "fuzz/playback.h"

#include <gtest/gtest.h>

#include <cstdlib>
#include <cstring>

#include "base/arithmetic.h"

namespace quintet::testing {
namespace {

using HostPlanes = std::array<std::unique_ptr<void, decltype([](void* plane) { std::free(plane); })>, 3>;

QuintetStatus allocate_tightly(void* /*context*/, QuintetBuffer* buffer) {
  const Picture shape{buffer->format, {}};
  auto planes = std::make_unique<HostPlanes>();
  for (int c = 0; c < 3 && shape.width(c) > 0; ++c) {
    buffer->strides[c] = round_up(shape.width(c) * (shape.format.bit_depth > 8 ? 2 : 1), QUINTET_ALIGNMENT);
    const size_t size = buffer->strides[c] * shape.height(c) + QUINTET_ALIGNMENT;
    buffer->planes[c] = std::aligned_alloc(QUINTET_ALIGNMENT, size);
    // A deep sample that the decoder leaves unwritten is then out of range.
    std::memset(buffer->planes[c], 0xFF, size);
    (*planes)[c].reset(buffer->planes[c]);
  }
  buffer->handle = planes.release();
  return QUINTET_OK;
}

template <class Block>
void expect_blocks_inside(const QuintetSideData& side_data, const QuintetPictureFormat& format) {
  for (const Block& block : std::span(static_cast<const Block*>(side_data.data), side_data.size / sizeof(Block))) {
    const auto [x, y, width, height] = block.area;
    ASSERT_TRUE(x >= 0 && y >= 0 && width > 0 && height > 0);
    ASSERT_TRUE(x + width <= format.width && y + height <= format.height);
  }
}

}  // namespace

Playback::Playback(StreamFormat format, const std::string& options, bool host_memory)
    : decoder_(make_decoder(static_cast<QuintetStreamFormat>(format))) {
  const QuintetAllocator allocator{sizeof(allocator), nullptr, allocate_tightly,
                                   [](void*, void* handle) { delete static_cast<HostPlanes*>(handle); }};
  if (host_memory) note(quintet_decoder_set_allocator(decoder_.get(), &allocator));
  note(quintet_decoder_set_options(decoder_.get(), options.c_str()));
  note(quintet_decoder_open(decoder_.get()));
  is_strict_ = options.find("strict=1") != std::string::npos;
}

void Playback::configure(ByteSpan header) {
  note(quintet_decoder_configure(decoder_.get(), header.data(), header.size()));
}

void Playback::send(ByteSpan packet, int64_t pts) {
  if (pictures.size() >= kMaxPictures) return;
  // A copy has no neighbours that would hide a read beyond its ends.
  const Bytes copy(packet.begin(), packet.end());
  const QuintetData data{sizeof(data), copy.data(), copy.size(), pts, 0, 0};
  const QuintetStatus status = quintet_decoder_send(decoder_.get(), &data);
  EXPECT_NE(status, QUINTET_AGAIN);
  note(status);
  receive_all();
}

void Playback::drain() {
  note(quintet_decoder_send(decoder_.get(), nullptr));
  receive_all();
}

void Playback::flush() {
  note(quintet_decoder_flush(decoder_.get()));
}

void Playback::set_option(const char* name, const char* value) {
  note(quintet_decoder_set_option(decoder_.get(), name, value));
}

void Playback::note(QuintetStatus status) {
  if (const QuintetSequence* sequence = quintet_decoder_sequence(decoder_.get())) {
    EXPECT_TRUE(sequence->format.width > 0 && sequence->format.height > 0);
  }
  if (status >= 0) return;
  const std::string& message = errors.emplace_back(quintet_decoder_error(decoder_.get()));
  const bool blames_stream =
      status == QUINTET_ERROR_STREAM || status == QUINTET_ERROR_UNSUPPORTED || status == QUINTET_ERROR_LIMIT;
  EXPECT_TRUE(blames_stream && !message.empty()) << status << ": " << message;
}

void Playback::receive_all() {
  while (pictures.size() < kMaxPictures) {
    const QuintetPicture* picture = nullptr;
    const QuintetStatus status = quintet_decoder_receive(decoder_.get(), &picture);
    note(status);
    if (status > 0) return;
    if (picture != nullptr) keep(*picture);
    quintet_picture_release(picture);
  }
}

void Playback::keep(const QuintetPicture& picture) {
  const bool is_corrupt = (picture.flags & QUINTET_PICTURE_CORRUPT) != 0;
  EXPECT_FALSE(is_corrupt && is_strict_);
  pictures.push_back({copy_of(picture), picture.pts, is_corrupt});
  int all_bits = 0;
  for (const std::vector<uint16_t>& plane : pictures.back().picture.planes) {
    if (picture.format.bit_depth == 8) break;
    for (const uint16_t sample : plane) all_bits |= sample;
  }
  EXPECT_LE(all_bits, max_sample(picture.format.bit_depth));
  for (const QuintetSideData& data : std::span(picture.side_data, picture.side_data_count)) {
    if (data.type == QUINTET_SIDE_MOTION) expect_blocks_inside<QuintetBlockMotion>(data, picture.format);
    if (data.type == QUINTET_SIDE_QP) expect_blocks_inside<QuintetBlockQp>(data, picture.format);
  }
}

}  // namespace quintet::testing
