#include "support/encoding.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstring>

#include "support/random.h"

namespace quintet::testing {
namespace {

int hashed(int a, int b, int c) {
  return static_cast<int>(Random(uint64_t(a) * 1000003 + uint64_t(b) * 7919 + uint64_t(c) * 104729).next() & 255);
}

// Random values on a lattice, with straight slopes between them.
int hills(int x, int y, int spacing, int seed) {
  const auto row = [&](int j) {
    return hashed(x / spacing, j, seed) * (spacing - x % spacing) + hashed(x / spacing + 1, j, seed) * (x % spacing);
  };
  return (row(y / spacing) * (spacing - y % spacing) + row(y / spacing + 1) * (y % spacing)) / (spacing * spacing);
}

int sample_at(int x, int y, int plane, int time, int scene, Content content) {
  const int seed = 3 * scene + plane;
  if (content == Content::Noise) return hashed(x, y, seed + 1000 * time);
  if (content != Content::Text) {
    const int warp = content == Content::Warp ? 1 : 0;
    const int u = 4 * x + 5 * time + warp * time * y / 6;
    const int v = 4 * y + 2 * time + warp * time * x / 6;
    return (3 * hills(u, v, 40, seed) + hills(u, v, 12, seed)) / 4;
  }
  if (plane > 0) return 128;
  const int letter = hashed(x / 8, (y + time) / 8, seed) % 6;
  return x % 8 < 6 && (y + time) % 8 < 7 && hashed(x % 8, (y + time) % 8, letter) < 100 ? 20 : 230;
}

Picture copy_planes(const QuintetPictureFormat& format, const void* const planes[3], const ptrdiff_t strides[3]) {
  Picture picture{format, {}};
  for (int c = 0; c < 3; ++c) {
    for (int y = 0; y < picture.height(c); ++y) {
      const uint8_t* row = static_cast<const uint8_t*>(planes[c]) + y * strides[c];
      const auto append = [&](const auto* samples) {
        picture.planes[c].insert(picture.planes[c].end(), samples, samples + picture.width(c));
      };
      format.bit_depth > 8 ? append(reinterpret_cast<const uint16_t*>(row)) : append(row);
    }
  }
  return picture;
}

QuintetStatus send_picture(QuintetEncoder* encoder, const Clip& clip, int number) {
  const SourcePicture picture(clip.pictures[number]);
  const QuintetSource source = picture.source(clip, number);
  return quintet_encoder_send(encoder, &source);
}

QuintetStatus receive_packets(QuintetEncoder* encoder, Encoding& encoding, int sent) {
  while (true) {
    const QuintetPacket* packet = nullptr;
    const QuintetStatus status = quintet_encoder_receive(encoder, &packet);
    if (status != QUINTET_OK) return std::min(status, QUINTET_OK);
    encoding.packets.push_back(
        {*packet,
         {packet->data, packet->data + packet->size},
         copy_planes(packet->reconstruction_format, packet->reconstruction_planes, packet->reconstruction_strides),
         sent});
    quintet_packet_release(packet);
  }
}

QuintetStatus run_encoder(QuintetEncoder* encoder, const Clip& clip, const std::string& options, Encoding& encoding) {
  QuintetStatus status = quintet_encoder_set_options(encoder, (kBaseOptions + options).c_str());
  if (status == QUINTET_OK) status = quintet_encoder_open(encoder, &clip.video);
  if (status != QUINTET_OK) return status;
  encoding.info = *quintet_encoder_stream_info(encoder);
  encoding.headers.assign(encoding.info.headers, encoding.info.headers + encoding.info.headers_size);
  const int length = static_cast<int>(clip.pictures.size());
  for (int number = 0; number <= length && status == QUINTET_OK; ++number) {
    status = number < length ? send_picture(encoder, clip, number) : quintet_encoder_send(encoder, nullptr);
    if (status == QUINTET_OK) status = receive_packets(encoder, encoding, std::min(number + 1, length));
  }
  return status;
}

std::vector<Picture> decode_with(QuintetDecoder* decoder, const Encoding& encoding, size_t first_packet,
                                 const std::string& options, const PictureVisitor& visit) {
  const auto succeeds = [&](QuintetStatus status) {
    EXPECT_GE(status, 0) << quintet_decoder_error(decoder);
    return status == QUINTET_OK;
  };
  succeeds(quintet_decoder_set_options(decoder, ("threads=1:strict=1:check-hash=1:" + options).c_str()));
  succeeds(quintet_decoder_open(decoder));
  succeeds(quintet_decoder_configure(decoder, encoding.headers.data(), encoding.headers.size()));
  std::vector<Picture> pictures;
  for (size_t i = first_packet; i <= encoding.packets.size(); ++i) {
    QuintetData data{sizeof(data), nullptr, 0, 0, 0, 0};
    if (i < encoding.packets.size()) {
      const EncodedPacket& packet = encoding.packets[i];
      data = {sizeof(data), packet.data.data(), packet.data.size(), packet.facts.pts, 0, 0};
    }
    succeeds(quintet_decoder_send(decoder, data.data != nullptr ? &data : nullptr));
    for (const QuintetPicture* picture = nullptr; succeeds(quintet_decoder_receive(decoder, &picture));) {
      pictures.push_back(copy_of(*picture));
      if (visit) visit(*picture);
      quintet_picture_release(picture);
    }
  }
  return pictures;
}

}  // namespace

int Picture::width(int plane) const {
  if (plane == 0 || format.chroma == QUINTET_CHROMA_444) return format.width;
  return format.chroma == QUINTET_CHROMA_400 ? 0 : (format.width + 1) / 2;
}

int Picture::height(int plane) const {
  if (plane > 0 && format.chroma == QUINTET_CHROMA_400) return 0;
  return plane > 0 && format.chroma == QUINTET_CHROMA_420 ? (format.height + 1) / 2 : format.height;
}

Picture make_picture(const QuintetPictureFormat& format, int time, int scene, Content content) {
  Picture picture{format, {}};
  for (int c = 0; c < 3; ++c) {
    for (int y = 0, height = picture.height(c), width = picture.width(c); y < height; ++y) {
      for (int x = 0; x < width; ++x) {
        picture.planes[c].push_back(sample_at(x, y, c, time, scene, content) * ((1 << format.bit_depth) - 1) / 255);
      }
    }
  }
  return picture;
}

Picture copy_of(const QuintetPicture& picture) {
  return copy_planes(picture.format, picture.planes, picture.strides);
}

Clip::Clip(int length, const QuintetPictureFormat& format, Content content) {
  video.struct_size = sizeof(video);
  video.format = format;
  video.frame_rate = {25, 1};
  for (int time = 0; time < length; ++time) pictures.push_back(make_picture(format, time, 0, content));
}

Clip make_fade(int length, const QuintetPictureFormat& format) {
  Clip clip(length, format);
  for (int time = 0; time < length; ++time) {
    clip.pictures[time] = make_picture(format, 0);
    for (uint16_t& sample : clip.pictures[time].planes[0]) sample = sample * (length + 2 - time) / (length + 2);
  }
  return clip;
}

SourcePicture::SourcePicture(const Picture& picture) : picture_(picture) {
  for (int c = 0; c < 3; ++c) narrow_[c].assign(picture.planes[c].begin(), picture.planes[c].end());
}

QuintetSource SourcePicture::source(const Clip& clip, int number) const {
  QuintetSource source{};
  source.struct_size = sizeof(source);
  const bool wide = picture_.format.bit_depth > 8;
  for (int c = 0; c < 3; ++c) {
    source.planes[c] = wide ? static_cast<const void*>(picture_.planes[c].data()) : narrow_[c].data();
    source.strides[c] = picture_.width(c) * (wide ? 2 : 1);
  }
  source.pts = number;
  source.opaque = 100 + number;
  if (clip.adjust) clip.adjust(number, source);
  return source;
}

std::vector<uint8_t> Encoding::bytes() const {
  std::vector<uint8_t> all;
  for (const EncodedPacket& packet : packets) all.insert(all.end(), packet.data.begin(), packet.data.end());
  return all;
}

std::vector<Picture> Encoding::reconstructions() const {
  std::vector<Picture> pictures(packets.size());
  for (const EncodedPacket& packet : packets) pictures.at(packet.facts.opaque - 100) = packet.reconstruction;
  return pictures;
}

std::vector<int64_t> Encoding::key_times() const {
  std::vector<int64_t> times;
  for (const EncodedPacket& packet : packets) {
    if (packet.is_key()) times.push_back(packet.facts.pts);
  }
  return times;
}

EncoderHandle make_encoder(QuintetStreamFormat format) {
  return {quintet_encoder_create(format), quintet_encoder_destroy};
}

DecoderHandle make_decoder(QuintetStreamFormat format) {
  return {quintet_decoder_create(format), quintet_decoder_destroy};
}

Encoding encode(const Clip& clip, const std::string& options) {
  Encoding encoding;
  encoding.format = clip.format;
  std::function<void(QuintetLogLevel, const char*)> log = [&](QuintetLogLevel level, const char* message) {
    if (level == QUINTET_LOG_WARNING) encoding.warnings.emplace_back(message);
    if (level == QUINTET_LOG_INFO) encoding.notices.emplace_back(message);
  };
  const EncoderHandle encoder = make_encoder(clip.format);
  quintet_encoder_set_log(
      encoder.get(),
      [](void* context, QuintetLogLevel level, const char* message) {
        (*static_cast<decltype(log)*>(context))(level, message);
      },
      &log);
  encoding.status = run_encoder(encoder.get(), clip, options, encoding);
  encoding.error = quintet_encoder_error(encoder.get());
  return encoding;
}

std::vector<Picture> decode(const Encoding& encoding, size_t first_packet, const std::string& options,
                            const PictureVisitor& visit) {
  return decode_with(make_decoder(encoding.format).get(), encoding, first_packet, options, visit);
}

uint64_t count_of_tool(const Encoding& encoding, const std::string& tool) {
  const DecoderHandle decoder = make_decoder(encoding.format);
  decode_with(decoder.get(), encoding, 0, "tool-stats=1", {});
  const char* name = "";
  uint64_t count = 0;
  for (size_t i = 0; quintet_decoder_tool_count(decoder.get(), i, &name, &count) == QUINTET_OK; ++i) {
    if (name == tool) return count;
  }
  ADD_FAILURE() << "there is no tool " << tool;
  return 0;
}

Encoding expect_round_trip(const Clip& clip, const std::string& options) {
  const QuintetPictureFormat& format = clip.video.format;
  SCOPED_TRACE(::testing::Message() << clip.pictures.size() << " pictures of " << format.width << 'x' << format.height
                                    << ", chroma " << format.chroma << ", " << format.bit_depth << " bits, "
                                    << options);
  Encoding encoding = encode(clip, options);
  EXPECT_EQ(encoding.status, QUINTET_OK) << encoding.error;
  EXPECT_EQ(encoding.packets.size(), clip.pictures.size());
  for (size_t i = 0; i < encoding.packets.size(); ++i) {
    const QuintetPacket& packet = encoding.packets[i].facts;
    EXPECT_LE(packet.dts, packet.pts);
    EXPECT_TRUE(i == 0 || packet.dts > encoding.packets[i - 1].facts.dts);
  }
  if (encoding.status == QUINTET_OK) {
    EXPECT_TRUE(decode(encoding) == encoding.reconstructions());
  }
  return encoding;
}

uint64_t squared_error(const Picture& a, const Picture& b, int plane) {
  uint64_t sum = 0;
  for (int y = 0; y < std::min(a.height(plane), b.height(plane)); ++y) {
    for (int x = 0, width = std::min(a.width(plane), b.width(plane)); x < width; ++x) {
      const int64_t difference = a.planes[plane][y * a.width(plane) + x] - b.planes[plane][y * b.width(plane) + x];
      sum += difference * difference;
    }
  }
  return sum;
}

}  // namespace quintet::testing
