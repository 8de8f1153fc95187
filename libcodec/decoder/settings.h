// What a user can choose about decoding.
#pragma once

#include <cstdint>
#include <optional>

#include "bitstream/sps.h"
#include "dsp/cpu_level.h"

namespace quintet {

// The pictures to leave out. Each level includes those before it.
enum class Skip : uint8_t { None, NonReference, Bidirectional, NonIntra, NonKey, All };

struct DecoderSettings {
  StreamFormat format = StreamFormat::H266;
  int threads = 0;
  int pictures_in_flight = 0;  // 0: as suits the threads.
  std::optional<CpuLevel> cpu = std::nullopt;
  bool low_delay = false;
  Skip skip = Skip::None;
  bool check_hash = false;
  bool strict = false;
  int max_pixels = 16384 * 16384;
  int max_memory = 8192;  // In MiB.
  int max_slices = kMaxSlicesPerPicture;
  bool export_motion = false;
  bool export_qp = false;
  bool tool_stats = false;
  int shuffle_seed = 0;
};

}  // namespace quintet
