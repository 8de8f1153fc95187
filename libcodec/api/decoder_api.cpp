#include <memory>
#include <new>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "api/decoder_options.h"
#include "api/handle.h"
#include "api/host_frames.h"
#include "api/received_picture.h"
#include "decoder/decoder.h"
#include "quintet/decoder.h"

using namespace quintet;

struct QuintetDecoder : Handle {
  DecoderSettings settings;
  FrameAllocator allocator;
  std::string option_value;
  QuintetSequence sequence{};
  std::unique_ptr<Decoder> running;

  Decoder& opened() const {
    if (!running) fail(Fault::WrongOrder, "the decoder is not open");
    return *running;
  }

  void require_unopened(std::string_view action) const {
    if (running) fail(Fault::WrongOrder, action, " is not possible once the decoder is open");
  }

  // Sets all of them, or none.
  void set_options(const std::vector<std::pair<std::string, std::string>>& options) {
    DecoderSettings changed = settings;
    const OptionTable table = decoder_options(changed);
    for (const auto& [name, value] : options) {
      if (name != "skip") require_unopened(text("setting '", name, "'"));
      table.set(name, value);
    }
    settings = std::move(changed);
    if (running) running->set_skip(settings.skip);
  }
};

namespace {

ByteSpan bytes_of(const uint8_t* data, size_t size, const char* name) {
  return size == 0 ? ByteSpan() : ByteSpan(required(data, name), size);
}

// Memory can run out in the middle of any step, so all that is in work is dropped. Refusing further calls instead would
// hang hosts like FFmpeg, which answer an error by receiving again.
template <class Body>
QuintetStatus restarting_after_shortage(QuintetDecoder* decoder, Body body) noexcept {
  const QuintetStatus status = guarded(decoder, body);
  if (status != QUINTET_ERROR_MEMORY || !decoder->running) return status;
  guarded(decoder, [&running = *decoder->running] {
    const bool was_draining = running.is_draining();
    running.flush();
    if (was_draining) running.drain();
  });
  return status;
}

}  // namespace

const QuintetOption* quintet_decoder_option(size_t index) try {
  DecoderSettings defaults;
  static const OptionRows rows(decoder_options(defaults));
  return rows.row(index);
} catch (const std::bad_alloc&) {
  return nullptr;
}

QuintetDecoder* quintet_decoder_create(QuintetStreamFormat format) {
  if (format != QUINTET_FORMAT_H266 && format != QUINTET_FORMAT_EXTENDED) return nullptr;
  auto* decoder = new (std::nothrow) QuintetDecoder;
  if (decoder != nullptr) decoder->settings.format = static_cast<StreamFormat>(format);
  return decoder;
}

void quintet_decoder_destroy(QuintetDecoder* decoder) {
  delete decoder;
}

void quintet_decoder_set_log(QuintetDecoder* decoder, QuintetLogCallback callback, void* context) {
  if (decoder != nullptr) decoder->set_log(callback, context);
}

const char* quintet_decoder_error(const QuintetDecoder* decoder) {
  return decoder != nullptr ? decoder->error() : "";
}

QuintetStatus quintet_decoder_set_option(QuintetDecoder* decoder, const char* name, const char* value) {
  return guarded(decoder, [&] { decoder->set_options({std::pair(required(name, "name"), required(value, "value"))}); });
}

QuintetStatus quintet_decoder_set_options(QuintetDecoder* decoder, const char* options) {
  return guarded(decoder, [&] { decoder->set_options(split_options(required(options, "options"))); });
}

QuintetStatus quintet_decoder_get_option(QuintetDecoder* decoder, const char* name, const char** value) {
  return guarded(decoder, [&] {
    decoder->option_value = decoder_options(decoder->settings).get(required(name, "name"));
    *required(value, "value") = decoder->option_value.c_str();
  });
}

QuintetStatus quintet_decoder_set_allocator(QuintetDecoder* decoder, const QuintetAllocator* allocator) {
  return guarded(decoder, [&] {
    decoder->require_unopened("setting an allocator");
    const QuintetAllocator host = read_sized(allocator, "allocator");
    required(host.allocate, "allocator->allocate");
    required(host.release, "allocator->release");
    decoder->allocator = [host](const FrameFormat& format) { return allocate_host_frame(host, format); };
  });
}

QuintetStatus quintet_decoder_open(QuintetDecoder* decoder) {
  return guarded(decoder, [&] {
    decoder->require_unopened("opening");
    decoder->running = std::make_unique<Decoder>(decoder->settings, decoder->log(), decoder->allocator);
  });
}

QuintetStatus quintet_decoder_configure(QuintetDecoder* decoder, const uint8_t* header, size_t size) {
  return guarded(decoder, [&] { decoder->opened().configure(bytes_of(header, size, "header")); });
}

const QuintetSequence* quintet_decoder_sequence(QuintetDecoder* decoder) {
  const Sps* sps = decoder != nullptr && decoder->running ? decoder->running->latest_sps() : nullptr;
  if (sps == nullptr) return nullptr;
  decoder->sequence = public_sequence(*sps);
  return &decoder->sequence;
}

QuintetStatus quintet_decoder_send(QuintetDecoder* decoder, const QuintetData* data) {
  return restarting_after_shortage(decoder, [&] {
    Decoder& running = decoder->opened();
    if (data == nullptr) {
      running.drain();
      return QUINTET_OK;
    }
    const QuintetData packet = read_sized(data, "data");
    const bool taken =
        running.send(bytes_of(packet.data, packet.size, "data->data"), {packet.pts, packet.duration, packet.opaque});
    return taken ? QUINTET_OK : QUINTET_AGAIN;
  });
}

QuintetStatus quintet_decoder_receive(QuintetDecoder* decoder, const QuintetPicture** picture) {
  return restarting_after_shortage(decoder, [&] {
    *required(picture, "picture") = nullptr;
    std::shared_ptr<const OutputPicture> output = decoder->opened().receive();
    if (!output) return decoder->opened().is_draining() ? QUINTET_END : QUINTET_AGAIN;
    *picture = new ReceivedPicture(std::move(output));
    return QUINTET_OK;
  });
}

QuintetStatus quintet_decoder_flush(QuintetDecoder* decoder) {
  return guarded(decoder, [&] { decoder->opened().flush(); });
}

QuintetStatus quintet_decoder_tool_count(QuintetDecoder* decoder, size_t index, const char** name, uint64_t* count) {
  return guarded(decoder, [&] {
    const ToolCounts& counts = decoder->opened().tool_counts();
    if (!decoder->settings.tool_stats) fail(Fault::WrongOrder, "tools are counted only with the option tool-stats");
    if (index >= kToolNames.size()) return QUINTET_END;
    *required(name, "name") = kToolNames[index];
    *required(count, "count") = counts.blocks[index];
    return QUINTET_OK;
  });
}

void quintet_picture_release(const QuintetPicture* picture) {
  delete static_cast<const ReceivedPicture*>(picture);
}
