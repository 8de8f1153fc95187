#include "encoder/lookahead/lookahead_picture.h"

namespace quintet {

MotionMap find_motion_along(const LookaheadPictures& path, int effort, CpuLevel cpu) {
  const LookaheadPicture& picture = *path.front();
  const LookaheadPicture& reference = *path.back();
  const bool backwards = reference.number < picture.number;
  CoarseMotion coarse;
  coarse.resize(picture.frame().format.size);
  for (size_t i = 1; i < path.size(); ++i) extend_motion(coarse, path[backwards ? i - 1 : i]->step, backwards ? 1 : -1);
  if (path.size() > 2) find_coarse_motion(picture.pyramid, reference.pyramid, coarse, cpu);
  return find_block_motion(picture.pyramid, reference.pyramid, coarse, effort, cpu);
}

}  // namespace quintet
