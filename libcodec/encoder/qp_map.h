// From a picture's mean QP to the QP and lambda of each of its blocks.
#pragma once

#include "encoder/packet_task.h"
#include "encoder/session.h"

namespace quintet {

struct QpChoice {
  int slice_qp = 0;
  bool uses_deltas = false;
};

// Fills the workspace's search plan and CTU weights. `qp` is the mean before regions of interest, and may lie beyond
// the allowed QPs, in which case only lambda follows it.
QpChoice plan_search(PictureWorkspace& workspace, const Session& session, const PictureInputs& inputs, float qp);

}  // namespace quintet
