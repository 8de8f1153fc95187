// A source picture with all that the lookahead learns about it.
#pragma once

#include <memory>
#include <vector>

#include "base/worker_pool.h"
#include "encoder/gop_structure.h"
#include "encoder/lookahead/block_costs.h"
#include "encoder/lookahead/fade.h"
#include "encoder/lookahead/scene_cuts.h"
#include "encoder/source_picture.h"

namespace quintet {

// Each group of members is valid once the Progress after it is complete, and does not change after that.
struct LookaheadPicture {
  int64_t number = 0;
  SourceNotes notes;

  Pyramid pyramid;
  Tones tones;  // All zero unless fades are looked for.
  Progress scaled;

  CoarseMotion step;  // Towards the picture before.
  Change change;
  bool screen_content = false;
  Progress glanced;

  PicturePlace place;
  PictureCosts costs;
  bool fading = false;  // Against one of its nearest references.
  Progress measured;

  const Frame& frame() const { return pyramid[0]; }
};

using LookaheadPictures = std::vector<std::shared_ptr<LookaheadPicture>>;

struct PictureMatch {
  Frame reference;  // In a fade, a copy with the tones of the picture.
  MotionMap motion;
  bool fading = false;
};

// The motion from the first picture to the last, through neighbours in display order that have all been glanced at.
PictureMatch match_along(const LookaheadPictures& path, int effort, CpuLevel cpu);

}  // namespace quintet
