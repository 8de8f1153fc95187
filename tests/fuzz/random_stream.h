// Short streams of random syntax, with all that the format has and the encoder never writes: tiles, slices,
// subpictures, wavefronts, palettes, luma mapping, scaling lists, resampling, long-term references and gradual refresh.
#pragma once

#include <optional>

#include "base/geometry.h"
#include "fuzz/units.h"

namespace quintet::testing {

// Every field is in its range and every reference exists, so the stream decodes without an error. It need not conform:
// vectors point anywhere, for example, and entry points are wrong. Without a size, the pictures are small.
NalUnits random_stream(uint64_t seed, StreamFormat format, std::optional<Size> size = {});

}  // namespace quintet::testing
