// What the decoder refuses before it allocates, and how many pictures it works on at once.
#pragma once

#include "bitstream/sps.h"
#include "decoder/settings.h"

namespace quintet {

// Fails for a profile or depth that is not supported, or a picture beyond `max_pixels`.
void check_sequence(const Sps& sps, const DecoderSettings& settings);

// Fails if the memory limit does not even allow one. `references` is the number that the stream holds now.
int allowed_pictures_in_flight(const Sps& sps, int references, int threads, const DecoderSettings& settings);

}  // namespace quintet
