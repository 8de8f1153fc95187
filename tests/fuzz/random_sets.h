// Random parameter sets. Their writers clear the fields that others rule out.
#pragma once

#include <optional>

#include "bitstream/header_syntax.h"
#include "bitstream/part_syntax.h"
#include "fuzz/dice.h"

namespace quintet::testing {

// No picture of a random size is larger, and the fuzz targets decode none that is.
inline constexpr int kMaxFuzzedPixels = 1 << 16;

// A `plain` stream has only what the encoder's slice data writer knows. A given size is rounded up to whole blocks.
Sps random_sps(Dice& dice, StreamFormat format, bool plain, std::optional<Size> size);
Pps random_pps(Dice& dice, const Sps& sps, bool plain);

// These have id 0 and all that a slice can ask for.
Aps random_alf(Dice& dice);
Aps random_luma_mapping(Dice& dice, int bit_depth);
Aps random_scaling_lists(Dice& dice);

// Parts that headers have too.
PartitionLimits random_limits(Dice& dice, const Sps& sps, TreeKind kind);
VirtualBoundaries random_boundaries(Dice& dice, Size picture);
DeblockingParameters random_deblocking(Dice& dice);

}  // namespace quintet::testing
