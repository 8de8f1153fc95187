#include "encoder/lookahead/lookahead_picture.h"

namespace quintet {
namespace {

// A smaller change of the luma tone is not examined.
constexpr float kLeastFade = 1;

Pyramid faded_pyramid(const LookaheadPicture& reference, const Tones& tones) {
  std::array<Fade, kMaxComponents> fades;
  for (int c = 0; c < kMaxComponents; ++c) fades[c] = fade_between(reference.tones[c], tones[c]);
  FramePool pool;
  Pyramid pyramid;
  for (int level = 0; level < kPyramidLevels; ++level) pyramid[level] = faded(reference.pyramid[level], fades, pool);
  return pyramid;
}

}  // namespace

PictureMatch match_along(const LookaheadPictures& path, int effort, CpuLevel cpu) {
  const LookaheadPicture& picture = *path.front();
  const LookaheadPicture& reference = *path.back();
  const bool backwards = reference.number < picture.number;
  CoarseMotion coarse;
  coarse.resize(picture.frame().format.size);
  for (size_t i = 1; i < path.size(); ++i) extend_motion(coarse, path[backwards ? i - 1 : i]->step, backwards ? 1 : -1);

  const Tone& from = reference.tones[kLuma];
  const Tone& to = picture.tones[kLuma];
  const bool fading = distance_between(from, to) >= kLeastFade &&
                      fade_explains_change(picture.pyramid, reference.pyramid, fade_between(from, to), coarse, cpu);
  const Pyramid target = fading ? faded_pyramid(reference, picture.tones) : reference.pyramid;
  if (path.size() > 2 || fading) find_coarse_motion(picture.pyramid, target, coarse, cpu);
  return {target[0], find_block_motion(picture.pyramid, target, coarse, effort, cpu), fading};
}

}  // namespace quintet
