#include "encoder/settings.h"

#include <algorithm>

#include "base/error.h"

namespace quintet {
namespace {

void apply_tune(Settings& settings) {
  switch (settings.tune) {
    case Tune::None: break;
    case Tune::Psnr:
      settings.aq_mode = AqMode::Off;
      settings.qg_size = 64;
      settings.texture_bias = 0;
      break;
    case Tune::Ssim: settings.texture_bias = 1; break;
    case Tune::Grain:
      settings.temporal_filter = 0;
      settings.propagation = 0.6;
      settings.aq_strength = 0.5;
      settings.texture_bias = 1.5;
      settings.tools.sao = false;
      break;
    case Tune::Screen:
      settings.block_copy = BlockCopyUse::Always;
      settings.temporal_filter = 0;
      settings.aq_mode = AqMode::Off;
      settings.qg_size = 32;
      settings.texture_bias = 0;
      break;
    case Tune::FastDecode:
      for (bool Tools::*tool :
           {&Tools::alf, &Tools::cross_component_alf, &Tools::sao, &Tools::dmvr, &Tools::bdof, &Tools::prof}) {
        settings.tools.*tool = false;
      }
      break;
    case Tune::ZeroLatency:
      settings.bframes = 0;
      settings.lookahead = 0;
      settings.scenecut = 0;
      settings.tools.ctu_size = 64;  // Only the rows of one picture can keep the threads busy.
      break;
  }
}

void check_rate(const RateSettings& rate) {
  const bool fixed = rate.lossless || rate.qp != kAutomatic;
  if (fixed && (rate.bitrate > 0 || rate.max_rate > 0 || rate.buffer_size > 0)) {
    fail(Fault::BadArgument, rate.lossless ? "lossless" : "qp",
         " fixes the quantiser, so it cannot go with bitrate, vbv-maxrate or vbv-bufsize; use crf with a buffer");
  }
  if (rate.max_rate > 0 && rate.buffer_size == 0) fail(Fault::BadArgument, "vbv-maxrate needs vbv-bufsize too");
  if (rate.buffer_size > 0 && rate.max_rate == 0 && rate.bitrate == 0) {
    fail(Fault::BadArgument, "vbv-bufsize needs vbv-maxrate or bitrate too");
  }
  if (rate.max_rate > 0 && rate.bitrate > rate.max_rate) {
    fail(Fault::BadArgument, "bitrate must not be above vbv-maxrate");
  }
  if (rate.filler && (rate.bitrate == 0 || !rate.has_buffer() || rate.max_rate > rate.bitrate)) {
    fail(Fault::BadArgument,
         "filler needs a constant bit rate: bitrate, vbv-bufsize, and vbv-maxrate equal to bitrate");
  }
  if (rate.min_qp > rate.max_qp) fail(Fault::BadArgument, "qpmin ", rate.min_qp, " is above qpmax ", rate.max_qp);
  if (rate.pass == 2 && rate.bitrate == 0) fail(Fault::BadArgument, "pass 2 needs a bitrate to aim at");
}

// The most pictures to look ahead by default. They take most of the encoder's memory, so there are fewer of them where
// samples are many or wide.
int affordable_lookahead(const FrameFormat& format) {
  constexpr int kFullHdArea = 1920 * 1088;
  constexpr int64_t kBytesPerPixel = 120;
  constexpr int64_t kMaxBytes = int64_t{2} << 30;
  int64_t bytes = 0;
  for (int c = 0; c < format.components(); ++c) {
    bytes += int64_t{format.plane_size(c).area()} * format.bytes_per_sample();
  }
  const int64_t budget = std::min(kMaxBytes, kBytesPerPixel * std::max(format.size.area(), kFullHdArea));
  return 1 << floor_log2(static_cast<int>(std::clamp<int64_t>(budget / bytes, 2, int64_t{2} * kMaxMiniGopLength)));
}

// An anchor takes a good part of its mini-GOP's bits, and must fit into the buffer.
int affordable_mini_gop(const RateSettings& rate, const Video& video) {
  if (!rate.has_buffer()) return kMaxMiniGopLength;
  const double pictures_in_buffer = rate.buffer_size / rate.max_rate * video.frame_rate.value();
  return static_cast<int>(std::clamp<double>(1.5 * pictures_in_buffer, 1, kMaxMiniGopLength));
}

void resolve_structure(Settings& settings, const Video& video) {
  if (settings.keyint == 1) {
    settings.bframes = 0;
    settings.weighted_prediction = false;
  }
  if (settings.lookahead == kAutomatic) {
    settings.lookahead = affordable_lookahead(video.coded_format());
    if (settings.bframes != kAutomatic) {
      const int length = settings.mini_gop_length();
      settings.lookahead = std::max(length, std::min(settings.lookahead, 12 + 4 * length));
    }
  }
  if (settings.bframes == kAutomatic) {
    settings.bframes = (1 << floor_log2(std::min(settings.lookahead, affordable_mini_gop(settings.rate, video)))) - 1;
  }
  if (settings.bframes > 0 && settings.lookahead <= settings.bframes) {
    fail(Fault::BadArgument, "lookahead ", settings.lookahead, " must be above bframes ", settings.bframes);
  }
  if (settings.min_keyint == kAutomatic) {
    const int second = static_cast<int>(std::min(video.frame_rate.value(), 1000.0));
    settings.min_keyint = std::max(1, settings.keyint == 0 ? second : std::min(second, settings.keyint / 10));
  }
  if (settings.keyint != 0) settings.min_keyint = std::min(settings.min_keyint, settings.keyint);
}

// The lookahead stays as it is, so that both passes plan the same pictures.
void hasten_first_pass(Settings& settings) {
  const int lookahead_effort = settings.tools.lookahead_effort;
  settings.tools =
      tools_of(settings.preset >= Preset::Medium ? Preset::Veryfast : std::min(settings.preset, Preset::Superfast));
  settings.tools.lookahead_effort = lookahead_effort;
}

void turn_off_lossy_tools(Settings& settings) {
  for (bool Tools::*tool :
       {&Tools::deblocking, &Tools::sao, &Tools::alf, &Tools::lfnst, &Tools::implicit_mts, &Tools::explicit_mts,
        &Tools::sbt, &Tools::isp, &Tools::joint_chroma, &Tools::sign_hiding}) {
    settings.tools.*tool = false;
  }
  // Every block must be able to reach the largest size that can skip the transform.
  for (int Tools::*size : {&Tools::intra_min_quad_size, &Tools::inter_min_quad_size}) {
    settings.tools.*size = std::min(settings.tools.*size, 32);
  }
  settings.tools.quantisation = Quantisation::DeadZone;
  settings.temporal_filter = 0;
  settings.propagation = 0;
  settings.aq_mode = AqMode::Off;
  settings.texture_bias = 0;
  settings.chroma_qp_offset = 0;
}

void resolve_tools(Tools& tools, const Video& video) {
  // On several threads, FFmpeg 7.1's own decoder gets a picture wrong that is one CTU wide and more than one high.
  const Size size = video.coded_format().size;
  while (size.width > 32 && size.width <= tools.ctu_size && size.height > tools.ctu_size) tools.ctu_size /= 2;
  if (video.format.chroma == ChromaFormat::Gray) {
    tools.dual_tree = tools.cclm = tools.joint_chroma = tools.cross_component_alf = false;
  }
  tools.cross_component_alf = tools.cross_component_alf && tools.alf;
  tools.sign_hiding = tools.sign_hiding && tools.quantisation != Quantisation::Dependent;
  tools.sbtmvp = tools.sbtmvp && tools.tmvp;
  tools.prof = tools.prof && tools.affine;
  tools.gpm = tools.gpm && tools.merge_candidates >= 2;
  if (tools.affine && tools.sbtmvp && tools.subblock_merge_candidates == 0) {
    fail(Fault::BadArgument, "subblock-merge-candidates must be 1..5 while affine and sbtmvp are on");
  }
}

void check_extensions(const Settings& settings) {
  const Extensions& extensions = settings.extensions;
  if (settings.format == StreamFormat::H266 && extensions != Extensions{}) {
    fail(Fault::BadArgument,
         "ibc-area, ibc-correction, mode-list, qp-predictor, planar-motion and subblock-length-rule "
         "are not part of H.266; they need the extended format (custom_ext)");
  }
  if (settings.tools.subblock_merge_candidates > 5 && extensions.length_rule != LengthRule::E4Six) {
    fail(Fault::BadArgument, "subblock-merge-candidates=6 needs the extended format with subblock-length-rule=e4-six");
  }
}

// Each length rule can send only some lengths. The nearest is taken.
void resolve_subblock_list(Tools& tools, const Extensions& extensions) {
  const LengthCode code = length_code_of(extensions, tools.sbtmvp);
  if (!tools.affine) return;
  tools.subblock_merge_candidates = clip3(code.longest - code.max_code, code.longest, tools.subblock_merge_candidates);
}

}  // namespace

Settings settings_of(Preset preset, Tune tune, StreamFormat format) {
  Settings settings;
  settings.preset = preset;
  settings.tune = tune;
  settings.tools = tools_of(preset);
  if (preset == Preset::Ultrafast) settings.temporal_filter = 0;
  settings.format = format;
  // docs/inventions.md has what each extension gains or loses.
  if (format == StreamFormat::Extended) settings.extensions.block_copy_area = BlockCopyArea::Picture;
  apply_tune(settings);
  return settings;
}

Settings resolved(Settings settings, const Video& video) {
  check_video(video);
  check_rate(settings.rate);
  check_extensions(settings);
  if (settings.rate.has_buffer() && settings.rate.max_rate == 0) settings.rate.max_rate = settings.rate.bitrate;
  resolve_structure(settings, video);
  if (settings.rate.pass == 1 && settings.rate.fast_first_pass) hasten_first_pass(settings);
  if (settings.rate.lossless) turn_off_lossy_tools(settings);
  resolve_tools(settings.tools, video);
  resolve_subblock_list(settings.tools, settings.extensions);
  settings.qg_size = std::min(settings.qg_size, settings.tools.ctu_size);
  settings.cpu = chosen_or_default(settings.cpu);
  return settings;
}

}  // namespace quintet
