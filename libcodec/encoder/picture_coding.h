// Codes one picture at one QP: the search in wavefront order, the loop filters row by row behind it, and the writing.
#pragma once

#include "encoder/packet_task.h"
#include "encoder/session.h"

namespace quintet {

// The references and the filtered source must be complete. Leaves the packet's data and QP, and the picture's frame,
// motion and filters, without marking its rows complete. It may be run again at another QP.
Job code_picture(Session& session, std::shared_ptr<PacketTask> task, std::shared_ptr<PictureInputs> inputs, float qp,
                 std::shared_ptr<Progress> done);

}  // namespace quintet
