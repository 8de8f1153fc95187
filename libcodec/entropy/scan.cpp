#include "entropy/scan.h"

namespace quintet {
namespace {

constexpr DiagonalScan diagonal_scan(int width, int height) {
  DiagonalScan scan;
  int place = 0;
  for (int diagonal = 0; diagonal < width + height - 1; ++diagonal) {
    for (int x = std::max(0, diagonal - height + 1); x <= std::min(diagonal, width - 1); ++x) {
      const int y = diagonal - x;
      scan.points[place] = {static_cast<uint8_t>(x), static_cast<uint8_t>(y)};
      scan.places[y * width + x] = static_cast<uint8_t>(place++);
    }
  }
  return scan;
}

}  // namespace

constexpr std::array<std::array<DiagonalScan, 5>, 5> kDiagonalScans = [] {
  std::array<std::array<DiagonalScan, 5>, 5> scans{};
  for (int log2_width = 0; log2_width < 5; ++log2_width) {
    for (int log2_height = 0; log2_height < 5 && log2_width + log2_height <= 6; ++log2_height) {
      scans[log2_width][log2_height] = diagonal_scan(1 << log2_width, 1 << log2_height);
    }
  }
  return scans;
}();

}  // namespace quintet
