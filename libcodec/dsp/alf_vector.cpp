#include "dsp/alf.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/alf_vector.cpp"
#include <hwy/foreach_target.h>

#include "dsp/sample_vectors.h"

#if QUINTET_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace quintet::HWY_NAMESPACE {
namespace {

using D = hn::ScalableTag<int16_t>;
using V = hn::Vec<D>;
using WideD = hn::Repartition<int32_t, D>;
using WideV = hn::Vec<WideD>;
constexpr int kLanes = hn::MaxLanes(D());
constexpr int kWideLanes = kLanes / 2;

HWY_INLINE V load_words(const int16_t* place) {
  return hn::LoadU(D(), place);
}

template <class Pixel>
void load(int16_t* place, View<const Pixel> source, Size size) {
  const hn::CappedTag<int16_t, 16> d;
  for (int y = 0; y < size.height; ++y, place += AlfTile::kStride) {
    for (int x = 0; x < size.width; x += hn::MaxLanes(d)) hn::StoreU(load_widened(d, &source.at(x, y)), d, place + x);
  }
}

// Sums of Laplacians, for each column.
struct Gradients {
  V horizontal;
  V vertical;
  V falling;
  V rising;

  HWY_INLINE Gradients operator+(const Gradients& other) const {
    return {horizontal + other.horizontal, vertical + other.vertical, falling + other.falling, rising + other.rising};
  }
};

// Of the even columns of one row and the odd columns of the next.
HWY_INLINE Gradients gradients_of_row_pair(const int16_t* place) {
  const auto at = [&](int step) HWY_ATTR {
    return hn::OddEven(load_words(place + step + AlfTile::kStride), load_words(place + step));
  };
  const V centre = at(0) + at(0);
  const auto laplacian = [&](int step) HWY_ATTR { return hn::Abs(centre - at(-step) - at(step)); };
  return {laplacian(1), laplacian(AlfTile::kStride), laplacian(AlfTile::kStride + 1), laplacian(AlfTile::kStride - 1)};
}

// For each two columns from -2, the sums over the rows of a block row's windows. Two sums share 32 bits, and even those
// of a whole window fit their halves.
struct WindowColumns {
  static constexpr int kCount = AlfTile::kMaxSide / 2 + 2 * kWideLanes;
  HWY_ALIGN int32_t straight[kCount];
  HWY_ALIGN int32_t diagonal[kCount];

  HWY_INLINE void store(int x, const Gradients& sums) {
    const auto joined = [](V low, V high) HWY_ATTR {
      const V one = hn::Set(D(), 1);
      return multiply_add_pairs(low, one) | hn::ShiftLeft<16>(multiply_add_pairs(high, one));
    };
    hn::Store(joined(sums.horizontal, sums.vertical), WideD(), straight + x / 2);
    hn::Store(joined(sums.falling, sums.rising), WideD(), diagonal + x / 2);
  }
};

// The sums of the windows of kWideLanes blocks.
HWY_INLINE WideV window_sums(const int32_t* columns) {
  const auto of_even_lanes = [](const int32_t* first) HWY_ATTR {
    const auto at = [&](int i) HWY_ATTR { return hn::LoadU(WideD(), first + i); };
    return at(0) + at(1) + at(2) + at(3);
  };
  return hn::ConcatEven(WideD(), of_even_lanes(columns + kWideLanes), of_even_lanes(columns));
}

HWY_INLINE WideV class_entries(WideV straight, WideV diagonal, int weight, int bit_depth) {
  const auto all = [](int value) HWY_ATTR { return hn::Set(WideD(), value); };
  const auto as_unsigned = [](WideV v) HWY_ATTR { return hn::BitCast(hn::RebindToUnsigned<WideD>(), v); };
  const auto upper = [&](WideV v) HWY_ATTR { return hn::BitCast(WideD(), hn::ShiftRight<16>(as_unsigned(v))); };
  const WideV horizontal = straight & all(0xFFFF);
  const WideV vertical = upper(straight);
  const WideV falling = diagonal & all(0xFFFF);
  const WideV rising = upper(diagonal);

  alignas(16) static constexpr uint8_t kActivity[16] = {0, 4, 8, 8, 8, 8, 8, 12, 12, 12, 12, 12, 12, 12, 12, 16};
  const WideV level = hn::Min(hn::ShiftRightSame((horizontal + vertical) * all(weight), bit_depth - 1), all(15));
  const WideV activity = hn::TableLookupBytes(hn::LoadDup128(hn::Repartition<uint8_t, D>(), kActivity), level);

  const WideV straight_high = hn::Max(horizontal, vertical);
  const WideV straight_low = hn::Min(horizontal, vertical);
  const WideV diagonal_high = hn::Max(falling, rising);
  const WideV diagonal_low = hn::Min(falling, rising);
  const auto is_diagonal = hn::RebindMask(WideD(), as_unsigned(diagonal_high) * as_unsigned(straight_low) >
                                                       as_unsigned(straight_high) * as_unsigned(diagonal_low));
  const WideV high = hn::IfThenElse(is_diagonal, diagonal_high, straight_high);
  const WideV low = hn::IfThenElse(is_diagonal, diagonal_low, straight_low);
  const WideV direction = hn::IfThenElseZero(high > low + low, hn::IfThenElse(is_diagonal, all(5 * kAlfTransposes),
                                                                              all(15 * kAlfTransposes))) +
                          hn::IfThenElseZero(high + high > hn::ShiftLeft<3>(low) + low, all(5 * kAlfTransposes));
  return activity + direction + hn::IfThenZeroElse(vertical > horizontal, all(1)) +
         hn::IfThenZeroElse(falling > rising, all(2));
}

// Windows overlap by half, so the sums of each group of four rows from -2 serve two block rows.
HWY_FLATTEN void classify(AlfClassMap& classes, const AlfTile& tile, int bit_depth) {
  const int columns = tile.size.width + 4;
  const auto gradients_of_group = [&](int x, int y) HWY_ATTR {
    const int16_t* lower = tile.row(y) + x - 2;
    const int16_t* upper = tile.row(y - 2) + x - 2;
    if (y == 0 && tile.line_above) return gradients_of_row_pair(lower);
    if (y == tile.size.height && tile.line_below) return gradients_of_row_pair(upper);
    return gradients_of_row_pair(upper) + gradients_of_row_pair(lower);
  };
  Gradients above[AlfTile::kMaxSide / kLanes + 1];
  for (int x = 0; x < columns; x += kLanes) above[x / kLanes] = gradients_of_group(x, 0);
  WindowColumns windows{};
  for (int y = 0; y < tile.size.height; y += 4) {
    for (int x = 0; x < columns; x += kLanes) {
      const Gradients below = gradients_of_group(x, y + 4);
      windows.store(x, above[x / kLanes] + below);
      above[x / kLanes] = below;
    }
    const bool at_line = (tile.line_above && y == 0) || (tile.line_below && y + 4 == tile.size.height);
    for (int block = 0; block < tile.size.width / 4; block += kWideLanes) {
      const WideV entries = class_entries(window_sums(windows.straight + 2 * block),
                                          window_sums(windows.diagonal + 2 * block), at_line ? 3 : 2, bit_depth);
      const hn::Rebind<uint8_t, WideD> bytes;
      hn::StoreU(hn::DemoteTo(bytes, entries), bytes, &classes[y / 4][block]);
    }
  }
}

// The filters of the 4x4 blocks side by side in a vector.
template <const auto& kShape, bool kClips>
class FilterLanes {
 public:
  template <class FilterOf>
  HWY_INLINE explicit FilterLanes(FilterOf filter_of) {
    const auto weights_of = [&](int block) { return filter_of(block).weights.data(); };
    spread_pairs(weights_, [&](int half) { return weights_of(2 * half); });
    spread_pairs(weights_ + kPairs, [&](int half) { return weights_of(2 * half + 1); });
    if constexpr (kClips) spread_bounds([&](int block) { return filter_of(block).bounds.data(); });
  }

  // The filtered samples, before they are clipped to their range.
  HWY_INLINE V apply(const int16_t* place, int reach) const {
    const V centre = load_words(place);
    const int shift = AlfTile::shift_at_reach(reach);
    WideV even_blocks = hn::Set(WideD(), 1 << (shift - 1));
    WideV odd_blocks = even_blocks;
    const auto add = [&](int pair, V first, V second) HWY_ATTR {
      even_blocks = even_blocks + multiply_add_pairs(hn::InterleaveLower(D(), first, second), weights_[pair]);
      odd_blocks = odd_blocks + multiply_add_pairs(hn::InterleaveUpper(D(), first, second), weights_[kPairs + pair]);
    };
    QUINTET_UNROLLED
    for (int i = 0; i < kTaps; i += 2) add(i / 2, tap(i, place, reach, centre), tap(i + 1, place, reach, centre));
    if constexpr (!kClips) add(kTaps / 2, centre, centre);
    return centre + pack_to_int16(hn::ShiftRightSame(even_blocks, shift), hn::ShiftRightSame(odd_blocks, shift));
  }

 private:
  static constexpr int kTaps = kShape.size();
  static constexpr int kPairs = kTaps / 2 + 1;

  // Without clipping, the centre is taken off once for all taps.
  HWY_INLINE V tap(int i, const int16_t* place, int reach, V centre) const {
    const ptrdiff_t distance = AlfTile::distance(kShape[i], reach);
    const V first = load_words(place + distance);
    const V second = load_words(place - distance);
    if constexpr (kClips) {
      const auto clipped = [&](V sample)
                               HWY_ATTR { return hn::Min(hn::Max(sample - centre, lowest_[i]), highest_[i]); };
      return clipped(first) + clipped(second);
    } else {
      return first + second;
    }
  }

  // Vector i gets bound i of each block, in the block's four lanes.
  template <class ArrayOf>
  HWY_INLINE void spread_bounds(ArrayOf array_of) {
    alignas(16) static constexpr int16_t kFirst[8] = {word_index(0), word_index(0), word_index(0), word_index(0),
                                                      word_index(4), word_index(4), word_index(4), word_index(4)};
    QUINTET_UNROLLED
    for (int i = 0; i < kTaps; i += 8) {
      const V even = load_pieces<8>(D(), [&](int half) { return array_of(2 * half) + i; });
      const V odd = load_pieces<8>(D(), [&](int half) { return array_of(2 * half + 1) + i; });
      const V quads[2] = {interleave_lower_as<int64_t>(even, odd), interleave_upper_as<int64_t>(even, odd)};
      QUINTET_UNROLLED
      for (int j = 0; j < 8; ++j) {
        const V index =
            hn::LoadDup128(D(), kFirst) + hn::Set(D(), static_cast<int16_t>(word_index(j % 4) - word_index(0)));
        if (i + j >= kTaps) continue;
        highest_[i + j] = hn::TableLookupBytes(quads[j / 4], index);
        lowest_[i + j] = hn::Neg(highest_[i + j]);
      }
    }
  }

  // Vector i gets words 2i and 2i + 1 of one array throughout each 128-bit block.
  template <class ArrayOf>
  static HWY_INLINE void spread_pairs(V* vectors, ArrayOf array_of) {
    QUINTET_UNROLLED
    for (int i = 0; i < kPairs; i += 4) {
      const WideV pairs = hn::BitCast(WideD(), load_pieces<8>(D(), [&](int half) { return array_of(half) + 2 * i; }));
      vectors[i] = hn::BitCast(D(), hn::Broadcast<0>(pairs));
      vectors[i + 1] = hn::BitCast(D(), hn::Broadcast<1>(pairs));
      vectors[i + 2] = hn::BitCast(D(), hn::Broadcast<2>(pairs));
      if (i + 3 < kPairs) vectors[i + 3] = hn::BitCast(D(), hn::Broadcast<3>(pairs));
    }
  }

  V weights_[2 * kPairs];
  V lowest_[kTaps];
  V highest_[kTaps];
};

// Filters the rows first..end - 1 of the strip, one vector wide, that starts at column x.
template <class Lanes, class Pixel>
HWY_INLINE void filter_strip(View<Pixel> target, const AlfTile& tile, const Lanes& lanes, int x, int first, int end,
                             V largest) {
  const int count = tile.size.width - x;
  const auto filter_row = [&](int y, int reach) HWY_ATTR {
    store_up_to(clip_to_samples<Pixel>(lanes.apply(tile.row(y) + x, reach), largest), &target.at(x, y), count);
  };
  // With a constant reach, all distances are constants.
  if (tile.reach(first) == AlfTile::kBorder && tile.reach(end - 1) == AlfTile::kBorder) {
    for (int y = first; y < end; ++y) filter_row(y, AlfTile::kBorder);
  } else {
    for (int y = first; y < end; ++y) filter_row(y, tile.reach(y));
  }
}

template <bool kClips, class Pixel>
HWY_FLATTEN void filter_luma_blocks(View<Pixel> target, const AlfTile& tile, const AlfClassMap& classes,
                                    const AlfClassWeights& set, int bit_depth) {
  const V largest = hn::Set(D(), static_cast<int16_t>(max_sample(bit_depth)));
  for (int y = 0; y < tile.size.height; y += 4) {
    for (int x = 0; x < tile.size.width; x += kLanes) {
      const uint8_t* entries = &classes[y / 4][x / 4];
      const FilterLanes<kAlfLumaShape, kClips> lanes(
          [&](int block) -> const AlfWeights& { return set.filters[entries[block]]; });
      filter_strip(target, tile, lanes, x, y, y + 4, largest);
    }
  }
}

template <class Pixel>
void filter_luma(View<Pixel> target, const AlfTile& tile, const AlfClassMap& classes, const AlfClassWeights& set,
                 int bit_depth) {
  (set.clips ? filter_luma_blocks<true, Pixel> : filter_luma_blocks<false, Pixel>)(target, tile, classes, set,
                                                                                   bit_depth);
}

template <bool kClips, class Pixel>
HWY_FLATTEN void filter_chroma_rows(View<Pixel> target, const AlfTile& tile, const AlfWeights& filter, int bit_depth) {
  const V largest = hn::Set(D(), static_cast<int16_t>(max_sample(bit_depth)));
  const FilterLanes<kAlfChromaShape, kClips> lanes([&](int) -> const AlfWeights& { return filter; });
  for (int y = 0; y < tile.size.height; y += 4) {
    for (int x = 0; x < tile.size.width; x += kLanes) {
      filter_strip(target, tile, lanes, x, y, HWY_MIN(y + 4, tile.size.height), largest);
    }
  }
}

template <class Pixel>
void filter_chroma(View<Pixel> target, const AlfTile& tile, const AlfWeights& filter, int bit_depth) {
  if (kAboveAvx2 && tile.size.width <= 16) return QUINTET_AVX2(filter_chroma)(target, tile, filter, bit_depth);
  (filter.clips ? filter_chroma_rows<true, Pixel> : filter_chroma_rows<false, Pixel>)(target, tile, filter, bit_depth);
}

// For each of kWideLanes chroma samples, a luma sample and the one to its right.
template <int kShiftX>
HWY_INLINE V luma_pairs(const int16_t* place) {
  if constexpr (kShiftX == 1) {
    return load_words(place);
  } else {
    const auto at = [&](int x) HWY_ATTR { return hn::PromoteTo(WideD(), hn::LoadU(hn::Half<D>(), place + x)); };
    return hn::BitCast(D(), at(0) | hn::ShiftLeft<16>(at(1)));
  }
}

template <int kShiftX, class Pixel>
HWY_FLATTEN void filter_cross_rows(View<Pixel> chroma, const AlfTile& luma, const AlfCrossComponentFilter& filter,
                                   ChromaFormat format, int bit_depth) {
  const auto pair = [](int left, int right) HWY_ATTR {
    return hn::OddEven(hn::Set(D(), static_cast<int16_t>(right)), hn::Set(D(), static_cast<int16_t>(left)));
  };
  int centre = 0;
  for (const int8_t coefficient : filter) centre -= coefficient;
  const V weights[6] = {pair(filter[0], 0),         pair(filter[1], centre), pair(filter[2], 0),
                        pair(filter[3], filter[4]), pair(filter[5], 0),      pair(filter[6], 0)};
  static constexpr Point kPlaces[6] = {{0, -1}, {-1, 0}, {1, 0}, {-1, 1}, {1, 1}, {0, 2}};
  const hn::Half<D> half;
  const auto largest = hn::Set(half, static_cast<int16_t>(max_sample(bit_depth)));
  const auto largest_correction = hn::ShiftRight<1>(largest);
  const int sy = shift_y(format, kCb);
  const Size size{luma.size.width >> kShiftX, luma.size.height >> sy};
  for (int y = luma.first_cross_component_row(format); y < size.height; ++y) {
    const int reach = luma.reach(y << sy);
    for (int x = 0; x < size.width; x += kWideLanes) {
      const int16_t* place = luma.row(y << sy) + (x << kShiftX);
      WideV sum = hn::Set(WideD(), 64);
      QUINTET_UNROLLED
      for (int i = 0; i < 6; ++i) {
        sum = sum + multiply_add_pairs(luma_pairs<kShiftX>(place + AlfTile::distance(kPlaces[i], reach)), weights[i]);
      }
      const auto correction =
          hn::Min(hn::Max(hn::DemoteTo(half, hn::ShiftRight<7>(sum)), hn::Not(largest_correction)), largest_correction);
      store_up_to(clip_to_samples<Pixel>(load_widened(half, &chroma.at(x, y)) + correction, largest), &chroma.at(x, y),
                  size.width - x);
    }
  }
}

template <class Pixel>
void filter_cross(View<Pixel> chroma, const AlfTile& luma, const AlfCrossComponentFilter& filter, ChromaFormat format,
                  int bit_depth) {
  if (shift_x(format, kCb) == 1) return filter_cross_rows<1>(chroma, luma, filter, format, bit_depth);
  filter_cross_rows<0>(chroma, luma, filter, format, bit_depth);
}

template <class Pixel>
void install(AlfKernels<Pixel>& kernels) {
  if (!kAboveAvx2) kernels.load = load<Pixel>;
  kernels.classify = classify;
  kernels.filter_luma = filter_luma<Pixel>;
  kernels.filter_chroma = filter_chroma<Pixel>;
  kernels.filter_cross = filter_cross<Pixel>;
}

}  // namespace
}  // namespace quintet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace quintet {

template <class Pixel>
void install_vector_kernels(AlfKernels<Pixel>& kernels, CpuLevel level) {
  QUINTET_INSTALL_FOR_LEVEL(level, install<Pixel>, kernels);
}

template void install_vector_kernels(AlfKernels<uint8_t>&, CpuLevel);
template void install_vector_kernels(AlfKernels<uint16_t>&, CpuLevel);

}  // namespace quintet
#endif
