#include "dsp/filter_statistics.h"

#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/filter_statistics_vector.cpp"
#include <hwy/foreach_target.h>

#include "dsp/sample_vectors.h"

#if QUINTET_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace quintet::HWY_NAMESPACE {
namespace {

using D = hn::CappedTag<int16_t, 16>;
using V = hn::Vec<D>;
using WideD = hn::Repartition<int32_t, D>;
using WideV = hn::Vec<WideD>;
using ByteD = hn::Repartition<int8_t, D>;
using ByteV = hn::Vec<ByteD>;
constexpr int kLanes = hn::MaxLanes(D());

// Saturates two vectors to one of bytes, in the order of the packs.
HWY_INLINE ByteV pack_to_int8(V low, V high) {
  const V bias = hn::Set(D(), 128);
  return hn::BitCast(ByteD(), pack_to_uint8(low + bias, high + bias)) ^ hn::Set(ByteD(), -128);
}

// For 2 * kLanes samples, in any one order.
struct EdgeSamples {
  ByteV shape;  // From -2 to 2, and 0 beyond the first `count`.
  ByteV error;
};

template <class Pixel>
HWY_INLINE EdgeSamples edge_samples(const Pixel* original, const Pixel* deblocked, ptrdiff_t way, int count) {
  const hn::Repartition<hwy::MakeSigned<Pixel>, D> d;
  const auto load = [&](const Pixel* samples) HWY_ATTR {
    const auto values = hn::BitCast(d, hn::LoadU(hn::Repartition<Pixel, D>(), samples));
    return sizeof(Pixel) == 1 ? values ^ hn::Set(d, -128) : values;
  };
  const auto shape = [&](int x) HWY_ATTR {
    const auto value = load(deblocked + x);
    const auto sum =
        sign_of_difference(value, load(deblocked + x + way)) + sign_of_difference(value, load(deblocked + x - way));
    return count >= 2 * kLanes ? sum : hn::IfThenElseZero(hn::FirstN(d, HWY_MAX(count - x, 0)), sum);
  };
  const auto error = [&](int x) HWY_ATTR { return hn::SaturatedSub(load(original + x), load(deblocked + x)); };
  if constexpr (sizeof(Pixel) == 1) {
    return {shape(0), error(0)};
  } else {
    return {pack_to_int8(shape(0), shape(kLanes)), pack_to_int8(error(0), error(kLanes))};
  }
}

template <class Pixel>
HWY_FLATTEN SaoEdgeTallies sao_edges(View<const Pixel> original, View<const Pixel> deblocked, int width,
                                     RowSampling rows, int edge_class) {
  static constexpr int8_t kShapes[4] = {-2, -1, 1, 2};
  const hn::Repartition<uint8_t, D> bytes;
  const hn::Repartition<uint64_t, D> quads;
  const ptrdiff_t way = kSaoNeighbours[edge_class].y * deblocked.stride + kSaoNeighbours[edge_class].x;
  SaoEdgeTallies tallies{};
  hn::Vec<decltype(quads)> raised_errors[4] = {hn::Zero(quads), hn::Zero(quads), hn::Zero(quads), hn::Zero(quads)};
  for (int y = rows.first; y < rows.end; y += rows.step) {
    for (int x = 0; x < width; x += 2 * kLanes) {
      const EdgeSamples samples = edge_samples(&original.at(x, y), &deblocked.at(x, y), way, width - x);
      const ByteV raised = samples.error ^ hn::Set(ByteD(), -128);
      QUINTET_UNROLLED
      for (int i = 0; i < 4; ++i) {
        const auto chosen = samples.shape == hn::Set(ByteD(), kShapes[i]);
        tallies[i].count += static_cast<int>(hn::CountTrue(ByteD(), chosen));
        raised_errors[i] = raised_errors[i] + hn::SumsOf8(hn::BitCast(bytes, hn::IfThenElseZero(chosen, raised)));
      }
    }
  }
  QUINTET_UNROLLED
  for (int i = 0; i < 4; ++i) {
    tallies[i].error = static_cast<int>(hn::GetLane(hn::SumOfLanes(quads, raised_errors[i]))) - 128 * tallies[i].count;
  }
  return tallies;
}

// Running sums of the products of kInputs inputs and the error, spread over lanes.
template <int kInputs, class Pixel>
class ProductLanes {
 public:
  using Layout = ProductLayout<kInputs>;

  HWY_INLINE void clear() {
    for (WideV& lanes : lanes_) lanes = hn::Zero(WideD());
    added_ = 0;
  }

  HWY_INLINE void add(const V* values) {
    QUINTET_UNROLLED
    for (int i = 0; i < Layout::kSide; ++i) {
      QUINTET_UNROLLED
      for (int j = i; j < Layout::kSide; ++j) {
        WideV& lanes = lanes_[Layout::index(i, j)];
        lanes = lanes + multiply_add_pairs(values[i], values[j]);
      }
    }
    added_ += kLanes;
  }

  // Whether one more vector might take a sum of all lanes beyond 31 bits.
  bool is_full() const { return added_ >= (sizeof(Pixel) == 1 ? 8192 : 512); }

  HWY_NOINLINE void move_to(ProductSums<kInputs>& sums) {
    const auto folded = [](WideV a, WideV b) HWY_ATTR {
      return interleave_lower_as<int32_t>(a, b) + interleave_upper_as<int32_t>(a, b);
    };
    for (int i = 0; i < Layout::kCount; i += 4) {
      const WideV low = folded(lanes_[i], lanes_[i + 1]);
      const WideV high = folded(lanes_[i + 2], lanes_[i + 3]);
      add_blocks(&sums[i], interleave_lower_as<int64_t>(low, high) + interleave_upper_as<int64_t>(low, high));
    }
    clear();
  }

 private:
  // Adds each 128-bit block of the vector to four sums.
  template <class Vector>
  static HWY_INLINE void add_blocks(int64_t* sums, Vector v) {
    const hn::Half<WideD> half;
    const hn::Rebind<int64_t, decltype(half)> wide;
    const auto add = [&](int64_t* place, auto values)
                         HWY_ATTR { hn::StoreU(hn::LoadU(wide, place) + hn::PromoteTo(wide, values), wide, place); };
    if constexpr (kLanes == 16) {
      add(sums, hn::LowerHalf(half, v) + hn::UpperHalf(half, v));
    } else {
      add(sums, hn::LowerHalf(half, v));
      add(sums + 2, hn::UpperHalf(half, v));
    }
  }

  WideV lanes_[Layout::kCount];
  int added_;
};

HWY_INLINE V input_of_pair(const int16_t* place, Point offset) {
  const ptrdiff_t distance = AlfTile::distance(offset, AlfTile::kBorder);
  const V centre = hn::LoadU(D(), place);
  return hn::LoadU(D(), place + distance) + hn::LoadU(D(), place - distance) - (centre + centre);
}

// For each 4x4 block of a row: the 16 values of each tap's input, and of the error.
struct BlockRowInputs {
  HWY_ALIGN int16_t values[AlfTile::kMaxSide / 4][kAlfLumaInputs + 1][16];

  template <class Pixel>
  HWY_INLINE void fill(View<const Pixel> original, const AlfTile& tile, int top) {
    for (int x = 0; x < tile.size.width; x += kLanes) {
      for (int y = 0; y < 4; y += 2) {
        const int16_t* place = tile.row(top + y) + x;
        const auto store = [&](int tap, V upper, V lower) HWY_ATTR {
          const auto of_block = [&](int block) { return &values[x / 4 + block][tap][4 * y]; };
          store_pieces<8>(interleave_lower_as<int64_t>(upper, lower), [&](int half) { return of_block(2 * half); });
          store_pieces<8>(interleave_upper_as<int64_t>(upper, lower), [&](int half) { return of_block(2 * half + 1); });
        };
        QUINTET_UNROLLED
        for (int tap = 0; tap < kAlfLumaInputs; ++tap) {
          store(tap, input_of_pair(place, kAlfLumaShape[tap]),
                input_of_pair(place + AlfTile::kStride, kAlfLumaShape[tap]));
        }
        const auto error = [&](int row) HWY_ATTR {
          return load_widened(D(), &original.at(x, row)) - hn::LoadU(D(), tile.row(row) + x);
        };
        store(kAlfLumaInputs, error(top + y), error(top + y + 1));
      }
    }
  }
};

// By transposeIdx: the tap whose input each coefficient takes, and then the place of the error.
constexpr auto kTapOfCoefficient = [] {
  std::array<std::array<uint8_t, kAlfLumaInputs + 1>, kAlfTransposes> taps{};
  for (int transpose = 0; transpose < kAlfTransposes; ++transpose) {
    for (uint8_t tap = 0; tap < kAlfLumaInputs; ++tap) taps[transpose][kAlfTransposedOrder[transpose][tap]] = tap;
    taps[transpose].back() = kAlfLumaInputs;
  }
  return taps;
}();

template <class Pixel>
HWY_FLATTEN void alf_luma(AlfLumaSums& sums, View<const Pixel> original, const AlfTile& tile,
                          const AlfClassMap& classes, RowSampling rows) {
  ProductLanes<kAlfLumaInputs, Pixel> lanes[kAlfClasses];
  std::array<bool, kAlfClasses> seen{};
  BlockRowInputs inputs;
  for (int row = rows.first; row < rows.end; row += rows.step) {
    inputs.fill(original, tile, 4 * row);
    for (int column = 0; column < tile.size.width / 4; ++column) {
      const int filter_class = classes[row][column] / kAlfTransposes;
      const auto& taps = kTapOfCoefficient[classes[row][column] % kAlfTransposes];
      if (!std::exchange(seen[filter_class], true)) lanes[filter_class].clear();
      if (sums.blocks[filter_class]++ == 0) sums.products[filter_class] = {};
      for (int first = 0; first < 16; first += kLanes) {
        V values[kAlfLumaInputs + 1];
        QUINTET_UNROLLED
        for (int i = 0; i <= kAlfLumaInputs; ++i) values[i] = hn::Load(D(), &inputs.values[column][taps[i]][first]);
        lanes[filter_class].add(values);
      }
      if (lanes[filter_class].is_full()) lanes[filter_class].move_to(sums.products[filter_class]);
    }
  }
  for (int i = 0; i < kAlfClasses; ++i) {
    if (seen[i]) lanes[i].move_to(sums.products[i]);
  }
}

// The luma samples that lie where kLanes chroma samples do, in their order.
HWY_INLINE V luma_at_chroma(const int16_t* place, int shift) {
  const V first = hn::LoadU(D(), place);
  return shift == 0 ? first : hn::ConcatEven(D(), hn::LoadU(D(), place + kLanes), first);
}

template <int kInputs, class Pixel>
HWY_FLATTEN void sum_chroma(ProductSums<kInputs>& sums, View<const Pixel> original, const AlfTile& tile,
                            const AlfTile* luma, ChromaFormat format, RowSampling rows) {
  const int sx = shift_x(format, kCb);
  ProductLanes<kInputs, Pixel> lanes;
  lanes.clear();
  for (int y = rows.first; y < rows.end; y += rows.step) {
    for (int x = 0; x < tile.size.width; x += kLanes) {
      const int16_t* place = tile.row(y) + x;
      V values[kInputs + 1];
      QUINTET_UNROLLED
      for (int tap = 0; tap < kAlfChromaInputs; ++tap) values[tap] = input_of_pair(place, kAlfChromaShape[tap]);
      if constexpr (kInputs == kAlfJointInputs) {
        const int16_t* twin = luma->row(y << shift_y(format, kCb)) + (x << sx);
        const V centre = luma_at_chroma(twin, sx);
        QUINTET_UNROLLED
        for (int tap = 0; tap < kAlfCrossInputs; ++tap) {
          values[kAlfChromaInputs + tap] =
              luma_at_chroma(twin + AlfTile::distance(kAlfCrossShape[tap], AlfTile::kBorder), sx) - centre;
        }
      }
      values[kInputs] = load_widened(D(), &original.at(x, y)) - hn::LoadU(D(), place);
      if (x + kLanes > tile.size.width) {
        QUINTET_UNROLLED
        for (V& value : values) value = hn::IfThenElseZero(hn::FirstN(D(), tile.size.width - x), value);
      }
      lanes.add(values);
      if (lanes.is_full()) lanes.move_to(sums);
    }
  }
  lanes.move_to(sums);
}

template <class Pixel>
void alf_chroma(ProductSums<kAlfJointInputs>& sums, View<const Pixel> original, const AlfTile& tile,
                const AlfTile* luma, ChromaFormat format, RowSampling rows) {
  if (luma != nullptr) return sum_chroma<kAlfJointInputs>(sums, original, tile, luma, format, rows);
  ProductSums<kAlfChromaInputs> own{};
  sum_chroma<kAlfChromaInputs>(own, original, tile, luma, format, rows);
  const auto in_joint = [](int i) { return i < kAlfChromaInputs ? i : kAlfJointInputs; };
  for (int i = 0; i <= kAlfChromaInputs; ++i) {
    for (int j = i; j <= kAlfChromaInputs; ++j) {
      sums[ProductLayout<kAlfJointInputs>::index(in_joint(i), in_joint(j))] +=
          own[ProductLayout<kAlfChromaInputs>::index(i, j)];
    }
  }
}

template <class Pixel>
void install(FilterStatisticsKernels<Pixel>& kernels) {
  if (kAboveAvx2) return;
  kernels.sao_edges = sao_edges<Pixel>;
  kernels.alf_luma = alf_luma<Pixel>;
  kernels.alf_chroma = alf_chroma<Pixel>;
}

}  // namespace
}  // namespace quintet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace quintet {

template <class Pixel>
void install_vector_kernels(FilterStatisticsKernels<Pixel>& kernels, CpuLevel level) {
  QUINTET_INSTALL_FOR_LEVEL(level, install<Pixel>, kernels);
}

template void install_vector_kernels(FilterStatisticsKernels<uint8_t>&, CpuLevel);
template void install_vector_kernels(FilterStatisticsKernels<uint16_t>&, CpuLevel);

}  // namespace quintet
#endif
