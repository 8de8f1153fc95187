// Views of two-dimensional arrays, and an owning array with one cell per square of luma samples.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <type_traits>
#include <vector>

#include "base/geometry.h"

namespace quintet {

// The top-left corner of a block and the distance between its rows, in elements. Passed by value, in two registers.
template <class T>
struct View {
  T* data = nullptr;
  ptrdiff_t stride = 0;

  T* row(int y) const { return data + y * stride; }
  T& at(int x, int y) const { return data[y * stride + x]; }
  View offset(int x, int y) const { return {data + y * stride + x, stride}; }
  View offset(Point p) const { return offset(p.x, p.y); }

  operator View<const T>() const  // NOLINT(google-explicit-constructor): adds const, like a pointer
      requires(!std::is_const_v<T>) {
    return {data, stride};
  }
};

// One component of a picture. `margin` samples beyond each side exist and repeat the border.
template <class T>
struct Plane : View<T> {
  int width = 0;
  int height = 0;
  int margin = 0;
};

template <class T>
void copy_block(View<T> target, std::type_identity_t<View<const T>> source, Size size) {
  // Copies of a constant length become single moves; block widths are nearly always powers of two.
  const auto copy_rows = [&](auto bytes) {
    for (int y = 0; y < size.height; ++y) std::memcpy(target.row(y), source.row(y), bytes);
  };
  switch (const size_t bytes = sizeof(T) * size.width) {
    case 4: return copy_rows(std::integral_constant<size_t, 4>{});
    case 8: return copy_rows(std::integral_constant<size_t, 8>{});
    case 16: return copy_rows(std::integral_constant<size_t, 16>{});
    case 32: return copy_rows(std::integral_constant<size_t, 32>{});
    case 64: return copy_rows(std::integral_constant<size_t, 64>{});
    default: return copy_rows(bytes);
  }
}

template <class T>
void fill_block(View<T> target, Size size, std::type_identity_t<T> value) {
  for (int y = 0; y < size.height; ++y) std::fill_n(target.row(y), size.width, value);
}

// One T for each square of 2^kLog2Cell luma samples of a picture. All coordinates are luma samples.
template <class T, int kLog2Cell>
class Grid {
 public:
  static constexpr int kCellSize = 1 << kLog2Cell;

  // Cells keep whatever they held, so that a pooled grid costs nothing to reuse.
  void resize(Size luma) {
    columns_ = ceil_div(luma.width, kCellSize);
    rows_ = ceil_div(luma.height, kCellSize);
    cells_.resize(static_cast<size_t>(columns_) * rows_);
  }

  int columns() const { return columns_; }
  int rows() const { return rows_; }
  bool empty() const { return cells_.empty(); }

  T& at(int x, int y) { return cells_[index(x, y)]; }
  const T& at(int x, int y) const { return cells_[index(x, y)]; }
  T& at(Point p) { return at(p.x, p.y); }
  const T& at(Point p) const { return at(p.x, p.y); }

  // The cells from the one that holds `origin`. The view itself counts in cells.
  View<T> view(Point origin = {}) { return {&at(origin), columns_}; }
  View<const T> view(Point origin = {}) const { return {&at(origin), columns_}; }

  // Sets every cell of an area that consists of whole cells.
  void fill(const Rect& area, const T& value) {
    fill_block(view(area.origin()), {area.width >> kLog2Cell, area.height >> kLog2Cell}, value);
  }

  void fill_all(const T& value) { std::fill(cells_.begin(), cells_.end(), value); }

 private:
  size_t index(int x, int y) const { return static_cast<size_t>(y >> kLog2Cell) * columns_ + (x >> kLog2Cell); }

  std::vector<T> cells_;
  int columns_ = 0;
  int rows_ = 0;
};

}  // namespace quintet
