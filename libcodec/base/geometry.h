// Positions, rectangles and the sampling of the colour components.
#pragma once

#include <cstdint>

#include "base/arithmetic.h"

namespace quintet {

struct Point {
  int x = 0;
  int y = 0;

  friend constexpr bool operator==(Point, Point) = default;
};

struct Size {
  int width = 0;
  int height = 0;

  constexpr int area() const { return width * height; }
  friend constexpr bool operator==(Size, Size) = default;
};

struct Rect {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;

  // The first column and row that lie outside.
  constexpr int right() const { return x + width; }
  constexpr int bottom() const { return y + height; }

  constexpr Point origin() const { return {x, y}; }
  constexpr Point centre() const { return {x + width / 2, y + height / 2}; }
  constexpr Size size() const { return {width, height}; }
  constexpr int area() const { return width * height; }
  constexpr int log2_width() const { return floor_log2(width); }
  constexpr int log2_height() const { return floor_log2(height); }
  constexpr int longer_side() const { return width > height ? width : height; }
  constexpr int shorter_side() const { return width < height ? width : height; }
  constexpr bool contains(Point p) const { return p.x >= x && p.x < right() && p.y >= y && p.y < bottom(); }

  // The part that lies in a picture of the given size. The origin must lie in it.
  constexpr Rect clipped_to(Size picture) const {
    return {x, y, right() > picture.width ? picture.width - x : width,
            bottom() > picture.height ? picture.height - y : height};
  }

  friend constexpr bool operator==(const Rect&, const Rect&) = default;
};

// cIdx. A plain enum, since it indexes arrays everywhere.
enum Component : uint8_t { kLuma, kCb, kCr };
inline constexpr int kMaxComponents = 3;

// Numbered as sps_chroma_format_idc.
enum class ChromaFormat : uint8_t { Gray, Yuv420, Yuv422, Yuv444 };

constexpr int component_count(ChromaFormat format) {
  return format == ChromaFormat::Gray ? 1 : kMaxComponents;
}

// Log2 of SubWidthC and SubHeightC for chroma, and 0 for luma.
constexpr int shift_x(ChromaFormat format, int component) {
  return component != kLuma && (format == ChromaFormat::Yuv420 || format == ChromaFormat::Yuv422) ? 1 : 0;
}
constexpr int shift_y(ChromaFormat format, int component) {
  return component != kLuma && format == ChromaFormat::Yuv420 ? 1 : 0;
}

// A luma rectangle in the samples of a component.
constexpr Rect in_component(const Rect& luma, ChromaFormat format, int component) {
  const int sx = shift_x(format, component);
  const int sy = shift_y(format, component);
  return {luma.x >> sx, luma.y >> sy, luma.width >> sx, luma.height >> sy};
}

}  // namespace quintet
