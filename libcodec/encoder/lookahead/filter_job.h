// The temporal filter of one picture, as jobs.
#pragma once

#include "encoder/lookahead/lookahead_picture.h"
#include "encoder/settings.h"
#include "encoder/workshop.h"

namespace quintet {

struct FilteredSource {
  Frame frame;  // The source itself where nothing is filtered.
  Progress done;
};

// `around` holds the picture and its neighbours in display order. They have all been glanced at.
std::shared_ptr<FilteredSource> start_temporal_filter(Workshop& workshop, const Settings& settings,
                                                      const LookaheadPicture& picture, const LookaheadPictures& around,
                                                      float base_qp, FramePool& pool, int64_t priority);

}  // namespace quintet
