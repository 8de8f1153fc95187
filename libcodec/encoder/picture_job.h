// The course of one picture: it waits for what it needs, gets its QP, is coded, and is checked against the buffer.
#pragma once

#include "encoder/packet_task.h"
#include "encoder/session.h"

namespace quintet {

// Completes the task's Progress and those of the picture.
Job encode_picture(Session& session, std::shared_ptr<PacketTask> task, std::shared_ptr<PictureInputs> inputs);

}  // namespace quintet
