#include "dsp/intra.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/angular_vector.cpp"
#include <hwy/foreach_target.h>

#include "dsp/angular_tables.h"
#include "dsp/simd_tiles.h"

#if QUINTET_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace quintet::HWY_NAMESPACE::tiles {
namespace {

constexpr int kMaxSide = 64;

template <class Pixel>
using Samples = hn::Repartition<Pixel, Words>;

// Where the rows of a block read the main line, and with which taps.
template <class Pixel>
class Projection {
 public:
  Projection(const Pixel* main, const Direction& direction)
      : main_(main + direction.line),
        taps_(&kAngularTaps<Pixel>[static_cast<int>(direction.filter) * kAngularPhases * 4]),
        angle_(direction.angle),
        position_((1 + direction.line) * angle_) {}

  // Rows count from the current one.
  const Pixel* samples(int row) const { return main_ + ((position_ + row * angle_) >> 5); }
  const Pixel* taps(int row) const { return taps_ + ((position_ + row * angle_) & 31) * 4; }
  void advance(int rows) { position_ += rows * angle_; }

 private:
  const Pixel* main_;
  const Pixel* taps_;  // The bits of signed values.
  ptrdiff_t angle_;
  ptrdiff_t position_;
};

// The first and the last two taps of each row of a vector, repeated over the row's kSpan lanes.
template <int kSpan, class Pixel>
struct RowTaps {
  using Taps = hn::RebindToSigned<Samples<Pixel>>;
  static constexpr int kRowBytes = HWY_MIN(16, kSpan * sizeof(Pixel));
  static constexpr int kPairBytes = 2 * sizeof(Pixel);
  static constexpr BytePattern kFirst =
      make_pattern([](int i) { return i % 16 / kRowBytes * kRowBytes + i % kPairBytes; });
  static constexpr BytePattern kLast = make_pattern([](int i) { return kFirst[i] + kPairBytes; });

  HWY_INLINE explicit RowTaps(const Projection<Pixel>& projection) {
    const Samples<Pixel> d;
    hn::Vec<Samples<Pixel>> all;
    if constexpr (kSpan == hn::MaxLanes(d)) {
      all = hn::LoadDup128(d, projection.taps(0));
    } else {
      all = load_pieces<kSpan>(d, [&](int row) { return projection.taps(row); });
    }
    first = shuffle(hn::BitCast(Taps(), all), kFirst);
    last = shuffle(hn::BitCast(Taps(), all), kLast);
  }

  // Filters pairs of samples; the results have twice their size.
  HWY_INLINE auto apply(hn::Vec<Samples<Pixel>> first_pairs, hn::Vec<Samples<Pixel>> last_pairs) const {
    if constexpr (sizeof(Pixel) == 1) {
      const Tile sum = multiply_add_bytes(first_pairs, first) + multiply_add_bytes(last_pairs, last);
      return hn::MulFixedPoint15(sum, hn::Set(Words(), 1 << 9));
    } else {
      const auto sum = multiply_add_pairs(hn::BitCast(Words(), first_pairs), first) +
                       multiply_add_pairs(hn::BitCast(Words(), last_pairs), last);
      return hn::ShiftRight<6>(sum + hn::Set(hn::Repartition<int32_t, Words>(), 32));
    }
  }

  hn::Vec<Taps> first;
  hn::Vec<Taps> last;
};

// The line as it is loaded holds the pairs for the even columns, and one sample on those for the odd ones.
template <int kWidth, class Pixel>
HWY_INLINE void project_by_parity(View<Pixel> target, Size size, Projection<Pixel> projection, int max_value) {
  const Samples<Pixel> d;
  constexpr int kRows = hn::MaxLanes(Samples<Pixel>()) / kWidth;
  const int end = kRows > 1 ? kWidth : size.width;
  for (int y = 0; y < size.height; y += kRows, projection.advance(kRows)) {
    const RowTaps<kWidth, Pixel> taps(projection);
    for (int x = 0; x < end; x += kWidth) {
      const auto from = [&](int offset) QUINTET_INLINED {
        return load_pieces<kWidth>(d, [&](int row) { return projection.samples(row) + x + offset; });
      };
      const auto samples = zip_narrowed(taps.apply(from(0), from(2)), taps.apply(from(1), from(3)));
      scatter_rows<kWidth>(hn::BitCast(d, clip_for<Pixel>(samples, max_value)), target.offset(x, y));
    }
  }
}

// Short rows of bytes are loaded only once, and shuffled into pairs.
template <int kWidth>
HWY_INLINE void project_short_rows(View<uint8_t> target, int height, Projection<uint8_t> projection) {
  constexpr int kSpan = 2 * kWidth;
  constexpr int kRows = kLanes / kWidth;
  static constexpr BytePattern kFirst =
      make_pattern([](int i) { return i % 16 / kSpan * kSpan + (i % kSpan + 1) / 2; });
  static constexpr BytePattern kLast = make_pattern([](int i) { return kFirst[i] + 2; });
  for (int y = 0; y < height; y += kRows, projection.advance(kRows)) {
    const auto rows = load_pieces<kSpan>(Bytes(), [&](int row) { return projection.samples(row); });
    const RowTaps<kSpan, uint8_t> taps(projection);
    store_tile<kWidth>(target.offset(0, y), taps.apply(shuffle(rows, kFirst), shuffle(rows, kLast)));
  }
}

// Predicts from a line above the block.
template <class Pixel>
HWY_NOINLINE void project(View<Pixel> target, Size size, const Pixel* main, const Direction& direction) {
  const Projection<Pixel> projection(main, direction);
  with_side<hn::MaxLanes(Samples<Pixel>())>(size.width, [&](auto width) QUINTET_INLINED {
    if constexpr (sizeof(Pixel) == 1 && width() <= 8) {
      project_short_rows<width()>(target, size.height, projection);
    } else {
      project_by_parity<width()>(target, size, projection, direction.max_value);
    }
  });
}

template <class V, size_t kCount>
HWY_INLINE std::array<V, kCount> interleaved(const std::array<V, kCount>& v) {
  const hn::DFromV<V> d;
  std::array<V, kCount> mixed;
  HWY_UNROLL(8)
  for (size_t i = 0; i < kCount / 2; ++i) {
    mixed[2 * i] = hn::InterleaveLower(d, v[i], v[i + kCount / 2]);
    mixed[2 * i + 1] = hn::InterleaveUpper(d, v[i], v[i + kCount / 2]);
  }
  return mixed;
}

// Fills kWidth x kHeight samples from the vectors at source(0), source(1), ... that hold them column by column. Each
// round of interleaving rotates the bits of a sample's index by one.
template <int kWidth, int kHeight, class Pixel, class Source>
HWY_INLINE void transpose_tile(View<Pixel> target, const Source& source) {
  constexpr int kBlock = 16 / sizeof(Pixel);
  constexpr int kRows = kBlock / kWidth;
  constexpr int kVectors = HWY_MIN(kHeight, kBlock) / kRows;
  const hn::FixedTag<Pixel, HWY_MAX(kHeight, kBlock)> d;
  const hn::FixedTag<Pixel, kBlock> block;
  std::array<hn::Vec<decltype(d)>, kVectors> v;
  HWY_UNROLL(16)
  for (int i = 0; i < kVectors; ++i) v[i] = hn::LoadU(d, source(i));
  if constexpr (kVectors == 1) {
    static constexpr BytePattern kTransposed = make_pattern([](int i) { return i % 4 * 4 + i / 4 % 4; });
    v[0] = shuffle(v[0], kTransposed);
  } else {
    constexpr int kRounds = floor_log2(kWidth);
    HWY_UNROLL(4)
    for (int round = 0; round < kRounds; ++round) v = interleaved(v);
  }
  HWY_UNROLL(16)
  for (int i = 0; i < kVectors; ++i) {
    if constexpr (kHeight > kBlock) {
      scatter_rows<kWidth>(hn::LowerHalf(block, v[i]), target.offset(0, i * kRows));
      scatter_rows<kWidth>(hn::UpperHalf(block, v[i]), target.offset(0, kBlock + i * kRows));
    } else {
      scatter_rows<kWidth>(v[i], target.offset(0, i * kRows));
    }
  }
}

// `columns` has no gaps.
template <class Pixel>
HWY_NOINLINE void transpose(View<Pixel> target, Size size, const Pixel* columns) {
  constexpr int kBlock = 16 / sizeof(Pixel);
  constexpr int kTallest = hn::MaxLanes(Samples<Pixel>());
  with_side<kBlock>(size.width, [&](auto width) QUINTET_INLINED {
    with_side<kTallest>(size.height, [&](auto height) QUINTET_INLINED {
      constexpr int kHeight = decltype(height)::value;
      constexpr int kWidth = decltype(width)::value;
      const int stride = kHeight < kTallest ? kHeight : size.height;
      const int end = kWidth < kBlock ? kWidth : size.width;
      for (int y = 0; y < stride; y += kHeight) {
        for (int x = 0; x < end; x += kWidth) {
          transpose_tile<kWidth, kHeight>(
              target.offset(x, y), [&](int i) { return columns + x * stride + y + i * HWY_MAX(stride, kBlock); });
        }
      }
    });
  });
}

template <int kWidth, class Pixel>
HWY_INLINE void blend_tile(View<Pixel> target, Tile side, Tile weights) {
  const Tile tile = load_tile<kWidth>(target);
  store_tile<kWidth>(target, tile + hn::MulFixedPoint15(side - tile, hn::ShiftLeft<9>(weights)));
}

// Draws the first rows towards the line above, from where the direction leaves the block.
template <class Pixel>
HWY_NOINLINE void correct_rows(View<Pixel> target, Size size, const Pixel* top, int scale, int inverse_angle) {
  const int rows = HWY_MIN(size.height, 3 << scale);
  with_side<kLanes>(size.width, [&](auto width) QUINTET_INLINED {
    for (int y = 0; y < rows; y += kLanes / width()) {
      const Tile weights = repeat_column<width()>(pdpc_weights(scale) + y);
      for (int x = 0; x < size.width; x += width()) {
        const auto side = [&](int row) { return top + 1 + x + side_offset(y + row + 1, inverse_angle); };
        blend_tile<width()>(target.offset(x, y), gather_widened<width()>(Words(), side), weights);
      }
    }
  });
}

// Likewise the first columns towards the line to the left, whose runs have to be transposed first.
template <class Pixel>
HWY_NOINLINE void correct_columns(View<Pixel> target, Size size, const Pixel* left, int scale, int inverse_angle) {
  constexpr int kBlock = 16 / sizeof(Pixel);
  const int columns = HWY_MIN(size.width, 4 << scale);
  with_side<kBlock>(columns, [&](auto width) QUINTET_INLINED {
    constexpr int kWidth = HWY_MIN(decltype(width)::value, kLanes);
    for (int x = 0; x < columns; x += kWidth) {
      const Tile weights = repeat_row<kWidth>(pdpc_weights(scale) + x);
      for (int start = 0; start < size.height; start += kBlock) {
        alignas(32) std::array<Pixel, kWidth * kBlock> side;
        transpose_tile<kWidth, kBlock>(View<Pixel>{side.data(), kWidth},
                                       [&](int i) { return left + 1 + start + side_offset(x + i + 1, inverse_angle); });
        for (int y = 0; y < HWY_MIN(size.height, kBlock); y += kLanes / kWidth) {
          blend_tile<kWidth>(target.offset(x, start + y), repeat_row<kLanes>(&side[y * kWidth]), weights);
        }
      }
    }
  });
}

template <class Pixel>
void angular(View<Pixel> target, Size size, ReferenceLines<Pixel> lines, const Direction& direction) {
  const int scale = direction.pdpc_scale;
  if (size.height < 4) {
    alignas(32) std::array<Pixel, kMaxSide * 4> taller;
    angular<Pixel>({taller.data(), size.width}, {size.width, 4}, lines, direction);
    copy_block(target, {taller.data(), size.width}, size);
  } else if (direction.from_left) {
    alignas(32) std::array<Pixel, kMaxSide * kMaxSide> columns;
    project<Pixel>({columns.data(), size.height}, {size.height, size.width}, lines.left, direction);
    transpose(target, size, columns.data());
    if (scale >= 0) correct_rows(target, size, lines.top, scale, direction.inverse_angle);
  } else {
    project(target, size, lines.top, direction);
    if (scale >= 0) correct_columns(target, size, lines.left, scale, direction.inverse_angle);
  }
}

template <class Pixel>
void install(IntraKernels<Pixel>& kernels) {
  if (kAboveAvx2) return;
  kernels.angular = angular<Pixel>;
}

}  // namespace
}  // namespace quintet::HWY_NAMESPACE::tiles
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace quintet {

template <class Pixel>
void install_angular_vector_kernel(IntraKernels<Pixel>& kernels, CpuLevel level) {
  QUINTET_INSTALL_FOR_LEVEL(level, tiles::install<Pixel>, kernels);
}

template void install_angular_vector_kernel(IntraKernels<uint8_t>&, CpuLevel);
template void install_angular_vector_kernel(IntraKernels<uint16_t>&, CpuLevel);

}  // namespace quintet
#endif
