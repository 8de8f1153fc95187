// Turns what the lookahead knows into QP offsets and forecasts for one mini-GOP, and starts its temporal filters.
#pragma once

#include "encoder/lookahead/lookahead.h"
#include "encoder/packet_task.h"
#include "encoder/session.h"

namespace quintet {

struct PendingPicture {
  std::shared_ptr<PacketTask> task;
  std::shared_ptr<PictureInputs> inputs;
};

// `pictures` are the mini-GOP's own, in coding order. Completes PictureInputs::planned of each.
Job plan_pictures(Session& session, MiniGop mini_gop, std::vector<PendingPicture> pictures);

}  // namespace quintet
