#include "dsp/intra.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/intra_vector.cpp"
#include <hwy/foreach_target.h>

#include "dsp/angular_tables.h"
#include "dsp/simd_tiles.h"

#if QUINTET_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace quintet::HWY_NAMESPACE::tiles {
namespace {

constexpr std::array<int16_t, 64 + 16> kRamp = [] {
  std::array<int16_t, 64 + 16> ramp{};
  for (size_t i = 0; i < ramp.size(); ++i) ramp[i] = static_cast<int16_t>(i + 1);
  return ramp;
}();

HWY_INLINE Tile everywhere(int value) {
  return hn::Set(Words(), static_cast<int16_t>(value));
}

HWY_INLINE Tile shift_right_unsigned(Tile v, int bits) {
  return hn::BitCast(Words(), hn::ShiftRightSame(hn::BitCast(hn::RebindToUnsigned<Words>(), v), bits));
}

// Calls action(tile width, x) for each column of tiles.
template <class Action>
HWY_INLINE void for_each_strip(Size size, Action action) {
  with_side<kLanes>(size.width, [&](auto width) QUINTET_INLINED {
    const int end = width() < kLanes ? width() : size.width;
    for (int x = 0; x < end; x += width()) action(width, x);
  });
}

template <class Pixel>
void smooth(Pixel* target, const Pixel* source, int count) {
  const hn::FixedTag<int16_t, 8> d;
  for (int i = 1; i <= count; i += 8) {
    const auto at = [&](int offset) QUINTET_INLINED { return load_tile<8>(View<const Pixel>{source + i + offset}, d); };
    store_tile<8>(View<Pixel>{target + i}, hn::ShiftRight<2>(at(-1) + at(1) + hn::ShiftLeft<1>(at(0)) + hn::Set(d, 2)));
  }
}

// Stores the strip at column x from next_tile(left samples), with the correction of planar and DC.
template <int kWidth, class Pixel, class NextTile>
HWY_INLINE void fill_strip(View<Pixel> target, int x, int height, ReferenceLines<Pixel> lines, int pdpc_scale,
                           NextTile next_tile) {
  constexpr int kRows = kLanes / kWidth;
  const int16_t* weights = pdpc_weights(pdpc_scale);
  const Tile top = repeat_row<kWidth>(lines.top + 1 + x);
  const Tile left_weight = repeat_row<kWidth>(weights + x);
  const int reach = pdpc_scale < 0 ? 0 : 3 << pdpc_scale;
  const int corrected_rows = x < reach ? height : HWY_MIN(reach, height);
  int y = 0;
  for (; y < corrected_rows; y += kRows) {
    const Tile left = repeat_column<kWidth>(lines.left + 1 + y);
    const Tile tile = next_tile(left);
    // The terms may wrap around, but their sum is a weighted mean that fits 16 unsigned bits.
    const Tile sum = hn::ShiftLeft<6>(tile) + left_weight * (left - tile) +
                     repeat_column<kWidth>(weights + y) * (top - tile) + everywhere(32);
    store_tile<kWidth>(target.offset(x, y), shift_right_unsigned(sum, 6));
  }
  for (; y < height; y += kRows) {
    store_tile<kWidth>(target.offset(x, y), next_tile(repeat_column<kWidth>(lines.left + 1 + y)));
  }
}

// Both interpolations are scaled to the longer side, where each fits 16 unsigned bits; averaging adds them in 17.
template <class Pixel>
void planar(View<Pixel> target, Size size, ReferenceLines<Pixel> lines, int pdpc_scale) {
  const hn::RebindToUnsigned<Words> du;
  const int longer = HWY_MAX(size.width, size.height);
  const int log2_longer = floor_log2(longer);
  for_each_strip(size, [&](auto width, int x) QUINTET_INLINED {
    const Tile top = repeat_row<width()>(lines.top + 1 + x);
    const Tile row_step =
        hn::ShiftLeftSame(everywhere(lines.left[1 + size.height]) - top, log2_longer - floor_log2(size.height));
    const Tile tile_step = row_step * everywhere(kLanes / width());
    Tile vertical = hn::ShiftLeftSame(top, log2_longer) + row_step * repeat_column<width()>(kRamp.data());
    const Tile right_weight = hn::ShiftLeftSame(repeat_row<width()>(&kRamp[x]), log2_longer - floor_log2(size.width));
    const Tile left_weight = everywhere(longer) - right_weight;
    const Tile from_right = right_weight * everywhere(lines.top[1 + size.width]) + everywhere(longer - 1);
    fill_strip<width()>(target, x, size.height, lines, pdpc_scale, [&](Tile left) QUINTET_INLINED {
      const auto mean = hn::AverageRound(hn::BitCast(du, vertical), hn::BitCast(du, left * left_weight + from_right));
      vertical += tile_step;
      return shift_right_unsigned(hn::BitCast(Words(), mean), log2_longer);
    });
  });
}

template <class Pixel>
HWY_INLINE Tile partial_sums(const Pixel* line, int count) {
  Tile sums = hn::IfThenElseZero(hn::FirstN(Words(), count), repeat_row<kLanes>(line));
  for (int i = kLanes; i < count; i += kLanes) sums += repeat_row<kLanes>(line + i);
  return sums;
}

template <class Pixel>
void dc(View<Pixel> target, Size size, ReferenceLines<Pixel> lines, int pdpc_scale) {
  const int above = size.width >= size.height ? size.width : 0;
  const int beside = size.height >= size.width ? size.height : 0;
  const auto sums =
      multiply_add_pairs(partial_sums(lines.top + 1, above) + partial_sums(lines.left + 1, beside), everywhere(1));
  const int sum = hn::GetLane(hn::SumOfLanes(hn::Repartition<int32_t, Words>(), sums));
  const Tile mean = everywhere(round_shift(sum, floor_log2(above + beside)));
  for_each_strip(size, [&](auto width, int x) QUINTET_INLINED {
    fill_strip<width()>(target, x, size.height, lines, pdpc_scale, [&](Tile) QUINTET_INLINED { return mean; });
  });
}

template <class Pixel>
void straight(View<Pixel> target, Size size, ReferenceLines<Pixel> lines, const Direction& direction) {
  const int first = 1 + direction.line;
  const int max_value = direction.max_value;
  const bool from_left = direction.from_left;
  const int16_t* weights = pdpc_weights(direction.pdpc_scale);
  const Tile corner = everywhere(lines.top[0]);
  for_each_strip(size, [&](auto width, int x) QUINTET_INLINED {
    const Tile top = repeat_row<width()>(lines.top + first + x);
    const Tile left_weight = repeat_row<width()>(weights + x);
    const auto fill = [&](auto tile_at) QUINTET_INLINED {
      for (int y = 0; y < size.height; y += kLanes / width()) {
        store_tile<width()>(target.offset(x, y), tile_at(y, repeat_column<width()>(lines.left + first + y)));
      }
    };
    const auto corrected = [&](Tile main, Tile side, Tile weight) QUINTET_INLINED {
      return clip_for<Pixel>(main + hn::MulFixedPoint15(side - corner, hn::ShiftLeft<9>(weight)), max_value);
    };
    if (from_left) {
      fill([&](int y, Tile left) QUINTET_INLINED { return corrected(left, top, repeat_column<width()>(weights + y)); });
    } else if (weights[x] != 0) {
      fill([&](int, Tile left) QUINTET_INLINED { return corrected(top, left, left_weight); });
    } else {
      fill([&](int, Tile) QUINTET_INLINED { return top; });
    }
  });
}

// Fills the kWidth columns from x on, a row to a vector. Interpolation goes backwards from the known sample at the end
// of each cell, so that the weights stay below 1.
template <int kWidth, class Pixel>
HWY_INLINE void upsample_strip(View<Pixel> target, int x, Size size, ReferenceLines<Pixel> lines,
                               const int16_t* reduced, int log2_side) {
  const hn::FixedTag<int16_t, HWY_MAX(kWidth, 8)> d;
  const hn::FixedTag<int16_t, kWidth> stored;
  const auto set = [&](int value) QUINTET_INLINED { return hn::Set(d, static_cast<int16_t>(value)); };
  const int log2_cell_width = floor_log2(size.width) - log2_side;
  const int log2_cell_height = floor_log2(size.height) - log2_side;
  const int cell_height = 1 << log2_cell_height;
  const auto column = hn::LoadU(d, &kRamp[x]) - set(1);
  const auto cell_bytes = hn::ShiftRightSame(column, log2_cell_width) * set(0x0202) + set(0x0100);
  const auto to_cell_end = hn::ShiftLeftSame(hn::AndNot(column, set((1 << log2_cell_width) - 1)), 15 - log2_cell_width);
  const auto row_weight = set(0x8000 >> log2_cell_height);
  const auto store_row = [&](int y, hn::Vec<decltype(d)> row) QUINTET_INLINED {
    if constexpr (kWidth < 8) {
      store_tile<kWidth>(target.offset(x, y), hn::LowerHalf(stored, row));
    } else {
      store_tile<kWidth>(target.offset(x, y), row);
    }
  };

  auto above = load_tile<HWY_MAX(kWidth, 8)>(View<const Pixel>{lines.top + 1 + x}, d);
  for (int y = cell_height - 1; y < size.height; y += cell_height, reduced += 1 << log2_side) {
    const auto known = hn::LoadDup128(d, reduced);
    const auto end = hn::TableLookupBytes(known, cell_bytes);
    const auto start =
        hn::TableLookupBytes(hn::CombineShiftRightBytes<14>(d, known, set(lines.left[1 + y])), cell_bytes);
    const auto row = end + hn::MulFixedPoint15(start - end, to_cell_end);
    store_row(y, row);
    auto weight = row_weight;
    for (int back = 1; back < cell_height; ++back, weight += row_weight) {
      store_row(y - back, row + hn::MulFixedPoint15(above - row, weight));
    }
    above = row;
  }
}

template <class Pixel>
void mip(View<Pixel> target, Size size, ReferenceLines<Pixel> lines, const MipInput& input, const int16_t* matrix,
         int max_value) {
  const int size_class = mip_size_class(size);
  const int outputs = size_class == 2 ? 64 : 16;
  alignas(32) std::array<int16_t, 64> reduced;
  for (int i = 0; i < outputs; i += kLanes) {
    const Tile change = multiply_by_matrix<6>(input.values.data(), matrix + 2 * i, size_class == 0 ? 4 : 8, outputs);
    hn::Store(clip_for<uint16_t>(change + everywhere(input.base), max_value), Words(), &reduced[i]);
  }
  for_each_strip(size, [&](auto width, int x) QUINTET_INLINED {
    upsample_strip<width()>(target, x, size, lines, reduced.data(), size_class == 2 ? 3 : 2);
  });
}

// For each sample of a tile, `even` times the luma at twice its column, plus `odd` times the next.
template <int kWidth, class Pixel>
HWY_INLINE Tile weigh_pairs(View<const Pixel> luma, int even, int odd) {
  if constexpr (sizeof(Pixel) == 1) {
    const auto weights = hn::BitCast(hn::RebindToSigned<Bytes>(), everywhere(even + 256 * odd));
    return multiply_add_bytes(load_pieces<2 * kWidth>(Bytes(), [=](int y) { return luma.row(y); }), weights);
  } else {
    const Tile weights = hn::BitCast(Words(), hn::Set(hn::Repartition<int32_t, Words>(), even + 65536 * odd));
    const auto half = [&](View<const Pixel> part) QUINTET_INLINED {
      return hn::DemoteTo(hn::Half<Words>(), multiply_add_pairs(load_tile<HWY_MIN(2 * kWidth, kLanes)>(part), weights));
    };
    return hn::Combine(Words(), half(kWidth == kLanes ? luma.offset(kLanes, 0) : luma.offset(0, kLanes / kWidth / 2)),
                       half(luma));
  }
}

template <int kWidth, class Pixel>
HWY_INLINE Tile downsample_tile(View<const Pixel> luma, LumaFilter filter, int x, int y) {
  if (filter == LumaFilter::Copy) return load_tile<kWidth>(luma.offset(x, y));
  const View<const Pixel> grid =
      View<const Pixel>{luma.data, filter == LumaFilter::OneRow ? luma.stride : 2 * luma.stride}.offset(2 * x, y);
  const auto pairs = [&](int dx, int dy, int even, int odd) QUINTET_INLINED {
    return weigh_pairs<kWidth>(View<const Pixel>{grid.data + dy * luma.stride + dx, grid.stride}, even, odd);
  };
  Tile sum = pairs(-1, 0, 1, 1) + pairs(0, 0, filter == LumaFilter::Cross ? 3 : 1, 1);
  if (filter == LumaFilter::OneRow) {
    sum += sum;
  } else if (filter == LumaFilter::TwoRows) {
    sum += pairs(-1, 1, 1, 1) + pairs(0, 1, 1, 1);
  } else {
    sum += pairs(0, -1, 1, 0) + pairs(0, 1, 1, 0);
  }
  return hn::ShiftRight<3>(sum + everywhere(4));
}

template <class Pixel>
void downsample_luma(Pixel* target, Size size, View<const Pixel> luma, LumaFilter filter) {
  for_each_strip(size, [&](auto width, int x) QUINTET_INLINED {
    for (int y = 0; y < size.height; y += kLanes / width()) {
      store_tile<kLanes>(View<Pixel>{target + y * size.width + x}, downsample_tile<width()>(luma, filter, x, y));
    }
  });
}

template <class Pixel>
void apply_model(View<Pixel> target, Size size, const Pixel* luma, const LinearModel& model, int max_value) {
  const Tile slope = everywhere(model.slope);
  const Tile offset = everywhere(model.offset);
  const int shift = model.shift;
  for_each_strip(size, [&](auto width, int x) QUINTET_INLINED {
    for (int y = 0; y < size.height; y += kLanes / width()) {
      const Tile chroma = hn::ShiftRightSame(repeat_row<kLanes>(luma + y * size.width + x) * slope, shift) + offset;
      store_tile<width()>(target.offset(x, y), clip_for<Pixel>(chroma, max_value));
    }
  });
}

template <class Pixel>
void install(IntraKernels<Pixel>& kernels) {
  if (kAboveAvx2) return;
  kernels.smooth = smooth<Pixel>;
  kernels.planar = planar<Pixel>;
  kernels.dc = dc<Pixel>;
  kernels.straight = straight<Pixel>;
  kernels.mip = mip<Pixel>;
  kernels.downsample_luma = downsample_luma<Pixel>;
  kernels.apply_model = apply_model<Pixel>;
}

}  // namespace
}  // namespace quintet::HWY_NAMESPACE::tiles
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace quintet {

template <class Pixel>
void install_vector_kernels(IntraKernels<Pixel>& kernels, CpuLevel level) {
  QUINTET_INSTALL_FOR_LEVEL(level, tiles::install<Pixel>, kernels);
}

template void install_vector_kernels(IntraKernels<uint8_t>&, CpuLevel);
template void install_vector_kernels(IntraKernels<uint16_t>&, CpuLevel);

}  // namespace quintet
#endif
