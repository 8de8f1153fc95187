// Checks the structs that the caller gives the encoder, and turns them into the library's own.
#pragma once

#include <vector>

#include "encoder/source_picture.h"
#include "quintet/encoder.h"

namespace quintet {

// All fail with Fault::BadArgument, naming the member.
Video video_of(const QuintetVideo& given);
SourcePlanes planes_of(const QuintetSource& given, const FrameFormat& format);
SourceNotes notes_of(const QuintetSource& given, Size picture);
std::vector<SeiMessage> messages_of(const QuintetVideo& given);

}  // namespace quintet
