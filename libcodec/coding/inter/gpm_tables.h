// The split lines of geometric partitions.
#pragma once

#include <array>
#include <cstdint>

namespace quintet {

// angleIdx and distanceIdx, by merge_gpm_partition_idx.
inline constexpr std::array<uint8_t, 64> kGpmAngles{0,  0,  2,  2,  2,  2,  3,  3,  3,  3,  4,  4,  4,  4,  5,  5,
                                                    5,  5,  8,  8,  11, 11, 11, 11, 12, 12, 12, 12, 13, 13, 13, 13,
                                                    14, 14, 14, 14, 16, 16, 18, 18, 18, 19, 19, 19, 20, 20, 20, 21,
                                                    21, 21, 24, 24, 27, 27, 27, 28, 28, 28, 29, 29, 29, 30, 30, 30};
inline constexpr std::array<uint8_t, 64> kGpmDistances{1, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 1, 3, 0, 1,
                                                       2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 1, 3, 1, 2, 3, 1, 2, 3,
                                                       1, 2, 3, 1, 2, 3, 1, 3, 1, 2, 3, 1, 2, 3, 1, 2, 3, 1, 2, 3};

// disLut: a coarse 8 cos(2 pi i / 32).
inline constexpr std::array<int8_t, 32> kGpmCosines{8,  8,  8,  8,  4,  4,  2,  1,  0, -1, -2, -4, -4, -8, -8, -8,
                                                    -8, -8, -8, -8, -4, -4, -2, -1, 0, 1,  2,  4,  4,  8,  8,  8};

}  // namespace quintet
