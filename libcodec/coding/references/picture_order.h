// Picture order counts (clause 8.3.1).
#pragma once

#include <cstdint>
#include <optional>

#include "bitstream/picture_header.h"
#include "bitstream/sps.h"

namespace quintet {

// Fails if the value does not fit an order count.
int checked_poc(int64_t value);

// `previous` is the order count of prevTid0Pic, and empty for a picture that starts a sequence.
int derive_poc(const Sps& sps, const PictureHeader& header, std::optional<int> previous);

}  // namespace quintet
