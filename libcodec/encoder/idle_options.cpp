#include "encoder/idle_options.h"

#include "coding/coding_unit.h"

namespace quintet {
namespace {

// Without affine motion, only the later length rules count the planar candidate.
bool has_room_for_planar_motion(const Settings& settings) {
  return settings.tools.affine || settings.extensions.length_rule >= LengthRule::E3;
}

}  // namespace

void warn_of_idle_options(const Settings& settings, const Log& log) {
  const RateSettings& rate = settings.rate;
  const Extensions& extensions = settings.extensions;
  if (rate.crf != RateSettings{}.crf && rate.mode() != RateMode::Quality) {
    log(LogLevel::Warning, "crf has no effect beside bitrate, qp or lossless");
  }
  if (extensions.correction != Extensions{}.correction &&
      (extensions.block_copy_area != BlockCopyArea::Units || settings.tools.ctu_size != kMaxCtuSize)) {
    log(LogLevel::Warning, "ibc-correction has no effect without ibc-area=units and ctu-size=128");
  }
  if (extensions.planar_motion && !has_room_for_planar_motion(settings)) {
    log(LogLevel::Warning,
        "planar-motion needs affine=1, or a subblock-length-rule from e3 on, to have a place in the list");
  }
}

}  // namespace quintet
