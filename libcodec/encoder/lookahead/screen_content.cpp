#include "encoder/lookahead/screen_content.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>

namespace quintet {
namespace {

constexpr int kSide = 8;
constexpr int kMaxSampledBlocks = 2000;
constexpr int kLeastContrast = 48;
constexpr int kLeastBackground = 22;  // Of a block's 64 samples.
constexpr int kLeastMarkedPercent = 30;

enum class BlockLook : uint8_t { Plain, Detailed, Marked };

// Marks are dark on light or light on dark, so the background is at one end of the block's range.
template <class Pixel>
BlockLook look_of(View<const Pixel> block, int shift) {
  std::array<uint8_t, size_t{kSide} * kSide> samples{};
  for (int y = 0; y < kSide; ++y) {
    for (int x = 0; x < kSide; ++x) samples[y * kSide + x] = static_cast<uint8_t>(block.at(x, y) >> shift);
  }
  uint8_t darkest = UINT8_MAX;
  uint8_t lightest = 0;
  for (const uint8_t sample : samples) {
    darkest = std::min(darkest, sample);
    lightest = std::max(lightest, sample);
  }
  if (lightest - darkest < kLeastContrast) return BlockLook::Plain;
  // Screen recordings are often compressed already, which leaves ripples around the marks.
  const int tolerance = (lightest - darkest) / 48;
  int dark = 0;
  int light = 0;
  for (const uint8_t sample : samples) {
    dark += static_cast<int>(sample <= darkest + tolerance);
    light += static_cast<int>(sample >= lightest - tolerance);
  }
  return std::max(dark, light) >= kLeastBackground ? BlockLook::Marked : BlockLook::Detailed;
}

}  // namespace

bool looks_like_screen(const Frame& picture) {
  const int columns = picture.format.size.width / kSide;
  const int blocks = columns * (picture.format.size.height / kSide);
  // A step that shares no factor with the width visits every column.
  int step = ceil_div(blocks, kMaxSampledBlocks);
  while (std::gcd(step, columns) != 1) ++step;
  std::array<int, 3> counts{};
  with_sample_type(picture.format.bit_depth, [&]<class Pixel>(Pixel) {
    for (int i = 0; i < blocks; i += step) {
      const View<const Pixel> block = picture.view<Pixel>(kLuma).offset(i % columns * kSide, i / columns * kSide);
      ++counts[static_cast<size_t>(look_of(block, picture.format.bit_depth - 8))];
    }
  });
  const auto [plain, detailed, marked] = counts;
  return 100 * marked > kLeastMarkedPercent * (detailed + marked) && 200 * marked > plain;
}

}  // namespace quintet
