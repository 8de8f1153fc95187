// The decoder as a whole: packets in, pictures out, with several pictures in flight on a pool of workers.
//
// All decisions are made on the caller's thread and in decoding order, so no result depends on the workers' timing.
#pragma once

#include <deque>
#include <memory>
#include <optional>

#include "base/log.h"
#include "decoder/output_queue.h"
#include "decoder/picture_buffer.h"
#include "decoder/picture_decoder.h"
#include "decoder/random_access.h"
#include "decoder/settings.h"
#include "decoder/stream_reader.h"

namespace quintet {

class Decoder {
 public:
  Decoder(DecoderSettings settings, const Log& log, FrameAllocator allocator = {});
  ~Decoder();

  void configure(ByteSpan header) { reader_.configure(header); }
  const Sps* latest_sps() const { return reader_.latest_sps(); }
  void set_skip(Skip skip) { settings_.skip = skip; }

  // False if a picture has to be received first. Errors in the packet's units come from receive(), in their turn.
  bool send(ByteSpan packet, const Stamp& stamp);
  void drain() { is_draining_ = true; }
  bool is_draining() const { return is_draining_; }

  // Null if more packets are needed or, while draining, after the last picture. After an Error it can be called again.
  // After std::bad_alloc, from here or from send(), flush() must come first.
  std::shared_ptr<const OutputPicture> receive();

  // Drops all pictures, and goes on at the next random access point. Needs no memory.
  void flush();

  const ToolCounts& tool_counts() const { return tool_counts_; }

 private:
  struct Flight;

  bool has_room() const;
  void start_pictures();
  void report_held_error();
  void end_stream();
  void decode(PictureUnit& unit);
  bool skips(const PictureUnit& unit, int poc) const;
  void start(PictureUnit& unit, const Placement& place);
  void retire_oldest();

  DecoderSettings settings_;
  Log log_;
  StreamReader reader_;
  RandomAccess random_access_;
  PictureBuffer buffer_;
  OutputQueue output_;
  std::optional<MasteringDisplay> mastering_display_;  // These two hold for a sequence.
  std::optional<ContentLight> content_light_;

  bool is_draining_ = false;
  bool has_ended_ = false;
  bool has_met_picture_ = false;
  bool has_met_entry_point_ = false;
  int64_t pictures_started_ = 0;
  int64_t latest_gdr_ = 0;             // These two are numbers in decoding order.
  int64_t refreshed_before_ = 0;       // Earlier damage no longer shows.
  std::optional<Error> final_damage_;  // Of the latest retired picture.
  // Waits until more of the stream is seen: if it was cut here, all earlier pictures must come out first.
  std::optional<Error> held_error_;
  ToolCounts tool_counts_;

  int max_in_flight_ = 1;
  std::deque<std::shared_ptr<Flight>> in_flight_;  // In decoding order.
  WorkerPool pool_;
  PictureDecoder picture_decoder_;
};

}  // namespace quintet
