#include "dsp/intra.h"

#include "dsp/angular_tables.h"

namespace quintet {
namespace {

template <class Pixel>
void smooth(Pixel* target, const Pixel* source, int count) {
  for (int i = 1; i <= count; ++i) {
    target[i] = static_cast<Pixel>((source[i - 1] + 2 * source[i] + source[i + 1] + 2) >> 2);
  }
}

// Fills a block with value(x, y), drawn towards both reference lines near them.
template <class Pixel, class Value>
void fill_with_pdpc(View<Pixel> target, Size size, ReferenceLines<Pixel> lines, int pdpc_scale, Value value) {
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      int sample = value(x, y);
      if (pdpc_scale >= 0) {
        sample += round_shift(pdpc_weight(x, pdpc_scale) * (lines.left[1 + y] - sample) +
                                  pdpc_weight(y, pdpc_scale) * (lines.top[1 + x] - sample),
                              6);
      }
      target.at(x, y) = static_cast<Pixel>(sample);
    }
  }
}

template <class Pixel>
void planar(View<Pixel> target, Size size, ReferenceLines<Pixel> lines, int pdpc_scale) {
  fill_with_pdpc(target, size, lines, pdpc_scale, [&](int x, int y) {
    const int vertical = (size.height - 1 - y) * lines.top[1 + x] + (y + 1) * lines.left[1 + size.height];
    const int horizontal = (size.width - 1 - x) * lines.left[1 + y] + (x + 1) * lines.top[1 + size.width];
    return round_shift(vertical * size.width + horizontal * size.height, floor_log2(size.area()) + 1);
  });
}

template <class Pixel>
void dc(View<Pixel> target, Size size, ReferenceLines<Pixel> lines, int pdpc_scale) {
  const int above = size.width >= size.height ? size.width : 0;
  const int beside = size.height >= size.width ? size.height : 0;
  int sum = 0;
  for (int x = 0; x < above; ++x) sum += lines.top[1 + x];
  for (int y = 0; y < beside; ++y) sum += lines.left[1 + y];
  const int mean = round_shift(sum, floor_log2(above + beside));
  fill_with_pdpc(target, size, lines, pdpc_scale, [&](int, int) { return mean; });
}

// Fills a block with value(main, side, along, away), where `along` runs with the main line and `away` from it.
template <class Pixel, class Value>
void fill_from_main_line(View<Pixel> target, Size size, ReferenceLines<Pixel> lines, bool from_left, Value value) {
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      target.at(x, y) =
          static_cast<Pixel>(from_left ? value(lines.left, lines.top, y, x) : value(lines.top, lines.left, x, y));
    }
  }
}

template <class Pixel>
void straight(View<Pixel> target, Size size, ReferenceLines<Pixel> lines, const Direction& direction) {
  fill_from_main_line(
      target, size, lines, direction.from_left, [&](const Pixel* main, const Pixel* side, int along, int away) {
        const int sample = main[1 + direction.line + along];
        if (direction.pdpc_scale < 0) return sample;
        const int change = round_shift(pdpc_weight(along, direction.pdpc_scale) * (side[1 + away] - side[0]), 6);
        return clip3(0, direction.max_value, sample + change);
      });
}

template <class Pixel>
void angular(View<Pixel> target, Size size, ReferenceLines<Pixel> lines, const Direction& direction) {
  fill_from_main_line(
      target, size, lines, direction.from_left, [&](const Pixel* main, const Pixel* side, int along, int away) {
        const int position = (away + 1 + direction.line) * direction.angle;
        const Pixel* first = main + along + (position >> 5) + direction.line;
        const std::array<int, 4> taps = angular_taps(direction.filter, position & 31);
        const int sum = taps[0] * first[0] + taps[1] * first[1] + taps[2] * first[2] + taps[3] * first[3];
        const int sample = clip3(0, direction.max_value, round_shift(sum, 6));
        const int weight = direction.pdpc_scale < 0 ? 0 : pdpc_weight(along, direction.pdpc_scale);
        if (weight == 0) return sample;
        return sample +
               round_shift(weight * (side[1 + away + side_offset(along + 1, direction.inverse_angle)] - sample), 6);
      });
}

// Linear interpolation on a line where known(i) stands at the end of cell i, and known(-1) before the first.
template <class Known>
int upsampled(int position, int cell_size, Known known) {
  const int cell = position / cell_size;
  const int distance = position % cell_size + 1;
  return round_shift((cell_size - distance) * known(cell - 1) + distance * known(cell), floor_log2(cell_size));
}

template <class Pixel>
void mip(View<Pixel> target, Size size, ReferenceLines<Pixel> lines, const MipInput& input, const int16_t* matrix,
         int max_value) {
  const int size_class = mip_size_class(size);
  const int side = size_class == 2 ? 8 : 4;
  const int inputs = size_class == 0 ? 4 : 8;
  std::array<int, 64> reduced{};
  for (int j = 0; j < side * side; ++j) {
    int sum = 0;
    for (int i = 0; i < inputs; ++i) sum += matrix[(i / 2 * side * side + j) * 2 + i % 2] * input.values[i];
    reduced[j] = clip3(0, max_value, round_shift(sum, 6) + input.base);
  }
  const Size cell{size.width / side, size.height / side};
  for (int x = 0; x < size.width; ++x) {
    const auto in_row = [&](int row) -> int {
      if (row < 0) return lines.top[1 + x];
      return upsampled(x, cell.width, [&](int column) -> int {
        return column < 0 ? lines.left[(row + 1) * cell.height] : reduced[row * side + column];
      });
    };
    for (int y = 0; y < size.height; ++y) target.at(x, y) = static_cast<Pixel>(upsampled(y, cell.height, in_row));
  }
}

template <class Pixel>
void downsample_luma(Pixel* target, Size size, View<const Pixel> luma, LumaFilter filter) {
  const auto sample = [&](int x, int y) -> int { return luma.at(x, y); };
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) *target++ = static_cast<Pixel>(downsampled_luma(filter, sample, x, y));
  }
}

template <class Pixel>
void apply_model(View<Pixel> target, Size size, const Pixel* luma, const LinearModel& model, int max_value) {
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      target.at(x, y) =
          static_cast<Pixel>(clip3(0, max_value, ((model.slope * *luma++) >> model.shift) + model.offset));
    }
  }
}

}  // namespace

template <class Pixel>
IntraKernels<Pixel> IntraKernels<Pixel>::for_level(CpuLevel level) {
  IntraKernels kernels{quintet::smooth<Pixel>,          quintet::planar<Pixel>,     quintet::dc<Pixel>,
                       quintet::straight<Pixel>,        quintet::angular<Pixel>,    quintet::mip<Pixel>,
                       quintet::downsample_luma<Pixel>, quintet::apply_model<Pixel>};
  install_vector_kernels(kernels, level);
  install_angular_vector_kernel(kernels, level);
  return kernels;
}

template struct IntraKernels<uint8_t>;
template struct IntraKernels<uint16_t>;

}  // namespace quintet
