// The NAL units of one packet. All start codes have four bytes, so that a packet keeps
// the size that the buffer model saw when a container turns them into lengths.
#pragma once

#include "encoder/packet_task.h"
#include "encoder/session.h"

namespace quintet {

// All units up to and including the slice. `new_filters` may be null.
Bytes write_access_unit(CodedPicture& coded, const PictureInputs& inputs, const AlfAps* new_filters,
                        const Session& session);

// Appends the picture's hash, if the settings ask for one.
void append_hash(Bytes& units, const Frame& reconstruction, int layer, HashKind kind);

// Appends filler data of at least that many bytes.
void append_filler(Bytes& units, size_t size, int layer);

}  // namespace quintet
