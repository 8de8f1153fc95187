// Synthetic clips, and whole encodes and decodes of them through the C API.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "quintet/quintet.h"

namespace quintet::testing {

// Samples are held in 16 bits at any depth.
struct Picture {
  QuintetPictureFormat format{};
  std::array<std::vector<uint16_t>, 3> planes;

  int width(int plane) const;
  int height(int plane) const;
  friend bool operator==(const Picture& a, const Picture& b) { return a.planes == b.planes; }
};

// Warp is a landscape whose motion changes smoothly across the picture.
enum class Content : uint8_t { Landscape, Noise, Text, Warp };

// A scene is a pattern that its number picks, and that drifts with `time`.
Picture make_picture(const QuintetPictureFormat& format, int time, int scene = 0, Content content = Content::Landscape);

Picture copy_of(const QuintetPicture& picture);

inline constexpr QuintetPictureFormat kSmallFormat{64, 48, QUINTET_CHROMA_420, 8};

struct Clip {
  explicit Clip(int length, const QuintetPictureFormat& format = kSmallFormat, Content content = Content::Landscape);

  QuintetStreamFormat format = QUINTET_FORMAT_H266;  // To encode it in.
  QuintetVideo video{};
  std::vector<Picture> pictures;
  // May change each source before it is sent.
  std::function<void(int number, QuintetSource& source)> adjust;
};

// A clip that grows darker.
Clip make_fade(int length, const QuintetPictureFormat& format = kSmallFormat);

// A picture's samples as the encoder takes them. The picture must outlive it.
class SourcePicture {
 public:
  explicit SourcePicture(const Picture& picture);

  // As picture `number` of the clip.
  QuintetSource source(const Clip& clip, int number) const;

 private:
  const Picture& picture_;
  std::array<std::vector<uint8_t>, 3> narrow_;
};

struct EncodedPacket {
  QuintetPacket facts{};  // Its pointers are stale.
  std::vector<uint8_t> data;
  Picture reconstruction;
  int pictures_sent = 0;  // When it was received.

  bool is_key() const { return (facts.flags & QUINTET_PACKET_KEY) != 0; }
};

struct Encoding {
  QuintetStreamFormat format = QUINTET_FORMAT_H266;
  QuintetStatus status = QUINTET_OK;  // The first error.
  std::string error;
  std::vector<std::string> warnings;
  std::vector<std::string> notices;
  QuintetStreamInfo info{};
  std::vector<uint8_t> headers;
  std::vector<EncodedPacket> packets;

  std::vector<uint8_t> bytes() const;
  std::vector<Picture> reconstructions() const;  // In display order.
  std::vector<int64_t> key_times() const;
};

using EncoderHandle = std::unique_ptr<QuintetEncoder, void (*)(QuintetEncoder*)>;
EncoderHandle make_encoder(QuintetStreamFormat format = QUINTET_FORMAT_H266);
using DecoderHandle = std::unique_ptr<QuintetDecoder, void (*)(QuintetDecoder*)>;
DecoderHandle make_decoder(QuintetStreamFormat format);

inline constexpr const char* kBaseOptions = "preset=ultrafast:threads=1:recon=1:";

// The options follow kBaseOptions.
Encoding encode(const Clip& clip, const std::string& options);

using PictureVisitor = std::function<void(const QuintetPicture&)>;
// Decodes strictly from a packet on. Any error fails the test.
std::vector<Picture> decode(const Encoding& encoding, size_t first_packet = 0, const std::string& options = "",
                            const PictureVisitor& visit = {});

// How many blocks the decoder finds to use a tool.
uint64_t count_of_tool(const Encoding& encoding, const std::string& tool);

// Encodes, and expects the decoder to give the encoder's reconstruction for every picture.
Encoding expect_round_trip(const Clip& clip, const std::string& options);

uint64_t squared_error(const Picture& a, const Picture& b, int plane);

}  // namespace quintet::testing
