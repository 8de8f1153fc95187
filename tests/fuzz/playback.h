// Decodes whatever it is given through the C API, and expects the API to keep its promises.
#pragma once

#include <string>
#include <vector>

#include "bitstream/nal_unit.h"
#include "support/encoding.h"

namespace quintet::testing {

struct PlayedPicture {
  Picture picture;
  int64_t pts = 0;
  bool is_corrupt = false;

  friend bool operator==(const PlayedPicture&, const PlayedPicture&) = default;
};

class Playback {
 public:
  // A few bytes can stand for a picture, so a stream of some length could take any time.
  static constexpr size_t kMaxPictures = 32;

  // With `host_memory`, each plane gets an allocation that is as small as the API allows.
  Playback(StreamFormat format, const std::string& options, bool host_memory = false);

  void configure(ByteSpan header);
  // These two receive all that is ready. After kMaxPictures they do nothing.
  void send(ByteSpan packet, int64_t pts = 0);
  void drain();
  void flush();
  void set_option(const char* name, const char* value);

  std::vector<PlayedPicture> pictures;
  std::vector<std::string> errors;

 private:
  void note(QuintetStatus status);
  void receive_all();
  void keep(const QuintetPicture& picture);

  DecoderHandle decoder_;
  bool is_strict_ = false;
};

}  // namespace quintet::testing
