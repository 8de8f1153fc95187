// Everything that the caller decides about an encode.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "bitstream/extensions.h"
#include "dsp/cpu_level.h"
#include "encoder/tools.h"
#include "encoder/video.h"

namespace quintet {

enum class Tune : uint8_t { None, Psnr, Ssim, Grain, Screen, FastDecode, ZeroLatency };
enum class AqMode : uint8_t { Off, Qp, DeadZone };
enum class BlockCopyUse : uint8_t { Never, Always, Auto };
enum class HashKind : uint8_t { None, Md5, Crc, Checksum };
enum class RateMode : uint8_t { Quality, FixedQp, Bitrate, Lossless };

inline constexpr int kMaxMiniGopLength = 32;
inline constexpr int kAutomatic = -1;

struct RateSettings {
  double crf = 28;
  int qp = kAutomatic;
  bool lossless = false;
  double bitrate = 0;      // kbit/s; 0 is none, as for the next two.
  double max_rate = 0;     // kbit/s
  double buffer_size = 0;  // kbit
  double initial_fullness = 0.9;
  bool filler = false;
  int min_qp = 0;
  int max_qp = 63;
  int pass = 0;
  bool fast_first_pass = true;
  std::string statistics_file = "quintet.stats";

  RateMode mode() const {
    if (lossless) return RateMode::Lossless;
    if (qp != kAutomatic) return RateMode::FixedQp;
    return bitrate > 0 ? RateMode::Bitrate : RateMode::Quality;
  }
  bool has_buffer() const { return buffer_size > 0; }
};

struct Settings {
  Preset preset = Preset::Medium;
  Tune tune = Tune::None;
  Tools tools = tools_of(Preset::Medium);
  StreamFormat format = StreamFormat::H266;
  Extensions extensions;
  int threads = 0;
  std::optional<CpuLevel> cpu;
  int shuffle_seed = 0;
  std::string task_graph_file;
  RateSettings rate;

  int keyint = 256;  // 0: no limit.
  int min_keyint = kAutomatic;
  int scenecut = 40;
  int bframes = kAutomatic;
  bool open_gop = false;
  int lookahead = kAutomatic;

  double propagation = 1;
  double temporal_filter = 1;
  AqMode aq_mode = AqMode::Qp;
  double aq_strength = 1;
  int qg_size = 16;
  double texture_bias = 0.5;
  int chroma_qp_offset = 0;
  BlockCopyUse block_copy = BlockCopyUse::Auto;
  bool weighted_prediction = true;
  bool choose_cabac_init = true;

  bool delimiters = true;
  bool repeat_headers = true;
  HashKind hash = HashKind::None;
  int level = kAutomatic;  // general_level_idc
  bool measure_error = false;
  bool keep_reconstruction = false;

  int mini_gop_length() const { return bframes + 1; }
};

// The defaults under a preset and a tune.
Settings settings_of(Preset preset, Tune tune, StreamFormat format = StreamFormat::H266);

// Checks the settings against each other and the video, and returns them with nothing left automatic but QP and level.
// Throws Error.
Settings resolved(Settings settings, const Video& video);

}  // namespace quintet
