#include <memory>
#include <new>

#include "api/encoder_input.h"
#include "api/encoder_options.h"
#include "api/handle.h"
#include "bitstream/levels.h"
#include "encoder/encoder.h"
#include "quintet/encoder.h"

struct QuintetEncoder : quintet::Handle {
  quintet::EncoderOptions options;
  std::string option_value;
  quintet::Bytes headers;
  QuintetStreamInfo info{};
  std::unique_ptr<quintet::Encoder> encoder;  // Null until it is open.
};

namespace quintet {
namespace {

static_assert(kNoTime == QUINTET_NO_TIME);

struct OwnedPacket : QuintetPacket {
  Packet contents;
};

QuintetPictureFormat public_format(const FrameFormat& format) {
  return {format.size.width, format.size.height, static_cast<QuintetChroma>(format.chroma), format.bit_depth};
}

const QuintetPacket* publish(Packet contents, const Video& video) {
  auto packet = std::make_unique<OwnedPacket>();
  const Packet& own = packet->contents = std::move(contents);
  packet->data = own.data.data();
  packet->size = own.data.size();
  packet->pts = own.label.pts;
  packet->duration = own.label.duration;
  packet->opaque = own.label.opaque;
  packet->dts = own.dts;
  packet->flags = (own.key ? QUINTET_PACKET_KEY : 0) | (own.disposable ? QUINTET_PACKET_DISPOSABLE : 0);
  packet->type = own.key ? QUINTET_PICTURE_I : (own.type == SliceType::P ? QUINTET_PICTURE_P : QUINTET_PICTURE_B);
  packet->temporal_layer = own.layer;
  packet->qp = own.mean_qp;
  if (own.reconstruction) packet->reconstruction_format = public_format(video.output_format());
  for (int c = 0; c < kMaxComponents; ++c) {
    packet->squared_error[c] = own.squared_error[c];
    packet->reconstruction_planes[c] = own.reconstruction.bytes[c].data;
    packet->reconstruction_strides[c] = own.reconstruction.bytes[c].stride;
  }
  return packet.release();
}

void require_closed(const QuintetEncoder& handle) {
  if (handle.encoder) fail(Fault::WrongOrder, "the encoder is open already");
}

Encoder& open_encoder_of(const QuintetEncoder& handle) {
  if (!handle.encoder) fail(Fault::WrongOrder, "the encoder is not open yet");
  handle.encoder->require_running();
  return *handle.encoder;
}

// A picture or a packet may be lost with the failed step, so the stream must not go on.
template <class Body>
QuintetStatus ending_on_shortage(QuintetEncoder* handle, Body body) noexcept {
  const QuintetStatus status = guarded(handle, body);
  if (status == QUINTET_ERROR_MEMORY && handle->encoder) handle->encoder->abandon();
  return status;
}

void open_encoder(QuintetEncoder& handle, const QuintetVideo& given) {
  require_closed(handle);
  const Log log = handle.log();
  auto encoder = std::make_unique<Encoder>(handle.options.settings(), video_of(given), messages_of(given), log);
  const Sps& sps = *encoder->parameter_sets().for_content(false).sps;
  const ProfileTierLevel& level = sps.profile_tier_level;
  log(LogLevel::Info, "Quintet ", quintet_version(), ": ", profile_name(level.general_profile_idc), " profile, level ",
      level_name(level.general_level_idc), level.general_tier_flag ? ", high tier" : "");
  log(LogLevel::Info, describe_settings(encoder->settings()));

  handle.headers = encoder->parameter_sets().units();
  handle.info = {.headers = handle.headers.data(),
                 .headers_size = handle.headers.size(),
                 .format = public_format(encoder->video().output_format()),
                 .profile = level.general_profile_idc,
                 .level = level.general_level_idc,
                 .reorder_depth = sps.dpb.max_num_reorder_pics,
                 .delay = encoder->capacity() - 1};
  handle.encoder = std::move(encoder);
}

}  // namespace
}  // namespace quintet

using quintet::guarded;
using quintet::required;

const QuintetOption* quintet_encoder_option(size_t index) {
  try {
    return quintet::encoder_option_rows().row(index);
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

QuintetEncoder* quintet_encoder_create(QuintetStreamFormat format) {
  if (format != QUINTET_FORMAT_H266 && format != QUINTET_FORMAT_EXTENDED) return nullptr;
  auto* encoder = new (std::nothrow) QuintetEncoder;
  if (encoder != nullptr) encoder->options = quintet::EncoderOptions(static_cast<quintet::StreamFormat>(format));
  return encoder;
}

void quintet_encoder_destroy(QuintetEncoder* encoder) {
  delete encoder;
}

void quintet_encoder_set_log(QuintetEncoder* encoder, QuintetLogCallback callback, void* context) {
  if (encoder != nullptr) encoder->set_log(callback, context);
}

const char* quintet_encoder_error(const QuintetEncoder* encoder) {
  return encoder != nullptr ? encoder->error() : "";
}

QuintetStatus quintet_encoder_set_option(QuintetEncoder* encoder, const char* name, const char* value) {
  return guarded(encoder, [&] {
    quintet::require_closed(*encoder);
    encoder->options.set(required(name, "name"), required(value, "value"));
  });
}

QuintetStatus quintet_encoder_set_options(QuintetEncoder* encoder, const char* options) {
  return guarded(encoder, [&] {
    quintet::require_closed(*encoder);
    quintet::EncoderOptions changed = encoder->options;
    for (const auto& [name, value] : quintet::split_options(required(options, "options"))) changed.set(name, value);
    encoder->options = std::move(changed);
  });
}

QuintetStatus quintet_encoder_get_option(QuintetEncoder* encoder, const char* name, const char** value) {
  return guarded(encoder, [&] {
    quintet::Settings settings = encoder->encoder ? encoder->encoder->settings() : encoder->options.settings();
    encoder->option_value = quintet::encoder_option_table(settings).get(required(name, "name"));
    *required(value, "value") = encoder->option_value.c_str();
  });
}

QuintetStatus quintet_encoder_open(QuintetEncoder* encoder, const QuintetVideo* video) {
  return guarded(encoder, [&] { quintet::open_encoder(*encoder, quintet::read_sized(video, "video")); });
}

const QuintetStreamInfo* quintet_encoder_stream_info(const QuintetEncoder* encoder) {
  return encoder != nullptr && encoder->encoder ? &encoder->info : nullptr;
}

QuintetStatus quintet_encoder_send(QuintetEncoder* encoder, const QuintetSource* source) {
  return quintet::ending_on_shortage(encoder, [&] {
    quintet::Encoder& open = quintet::open_encoder_of(*encoder);
    if (source == nullptr) {
      open.drain();
      return QUINTET_OK;
    }
    if (!open.is_draining() && !open.has_room()) return QUINTET_AGAIN;
    const QuintetSource given = quintet::read_sized(source, "source");
    const quintet::FrameFormat& format = open.video().format;
    open.send(quintet::planes_of(given, format), quintet::notes_of(given, format.size));
    return QUINTET_OK;
  });
}

QuintetStatus quintet_encoder_receive(QuintetEncoder* encoder, const QuintetPacket** packet) {
  return quintet::ending_on_shortage(encoder, [&] {
    *required(packet, "packet") = nullptr;
    quintet::Encoder& open = quintet::open_encoder_of(*encoder);
    std::optional<quintet::Packet> next = open.receive();
    if (!next) return open.is_draining() ? QUINTET_END : QUINTET_AGAIN;
    *packet = quintet::publish(std::move(*next), open.video());
    return QUINTET_OK;
  });
}

void quintet_packet_release(const QuintetPacket* packet) {
  delete static_cast<const quintet::OwnedPacket*>(packet);
}
