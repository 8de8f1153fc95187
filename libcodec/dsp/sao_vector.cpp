#include "dsp/sao.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/sao_vector.cpp"
#include <hwy/foreach_target.h>

#include "dsp/sample_vectors.h"

#if QUINTET_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace quintet::HWY_NAMESPACE {
namespace {

// Samples as signed lanes of their own width. Bytes are moved down by 128, so that saturation clips them.
template <class Pixel>
class SignedSamples {
 public:
  using Lane = hwy::MakeSigned<Pixel>;
  using D = hn::CappedTag<Lane, 32 / sizeof(Pixel)>;
  using V = hn::Vec<D>;
  static constexpr int kLanes = hn::MaxLanes(D());

  HWY_INLINE SignedSamples(const std::array<int8_t, 5>& offsets, int bit_depth)
      : largest_(hn::Set(D(), static_cast<Lane>(max_sample(bit_depth)))) {
    alignas(16) Lane table[16 / sizeof(Lane)] = {};
    std::copy(offsets.begin(), offsets.end(), table);
    offsets_ = hn::LoadDup128(D(), table);
  }

  static HWY_INLINE V load(const Pixel* samples) {
    return moved(hn::BitCast(D(), hn::LoadU(hn::RebindToUnsigned<D>(), samples)));
  }

  // Adds to each lane the offset with the given index.
  HWY_INLINE void store_offset(V value, V index, Pixel* target, int count) const {
    if constexpr (sizeof(Pixel) == 1) {
      value = hn::SaturatedAdd(value, hn::TableLookupBytes(offsets_, index));
    } else {
      index = index * hn::Set(D(), word_index(1) - word_index(0)) + hn::Set(D(), word_index(0));
      value = hn::Min(hn::Max(value + hn::TableLookupBytes(offsets_, index), hn::Zero(D())), largest_);
    }
    store_up_to(hn::BitCast(hn::RebindToUnsigned<D>(), moved(value)), target, count);
  }

 private:
  static HWY_INLINE V moved(V v) { return sizeof(Pixel) == 1 ? v ^ hn::Set(D(), -128) : v; }

  V offsets_;
  V largest_;
};

template <class Pixel>
void offset_bands(View<Pixel> target, View<const Pixel> source, Size size, int first_band, SaoOffsets offsets,
                  int bit_depth) {
  using Samples = SignedSamples<Pixel>;
  const hn::RebindToUnsigned<typename Samples::D> d;
  const Samples samples({offsets[0], offsets[1], offsets[2], offsets[3], 0}, bit_depth);
  const auto first = hn::Set(d, static_cast<Pixel>(first_band));
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; x += Samples::kLanes) {
      const auto band = hn::ShiftRightSame(hn::LoadU(d, &source.at(x, y)), bit_depth - 5);
      const auto index = hn::Min((band - first) & hn::Set(d, kSaoBands - 1), hn::Set(d, 4));
      samples.store_offset(Samples::load(&source.at(x, y)), hn::BitCast(typename Samples::D(), index), &target.at(x, y),
                           size.width - x);
    }
  }
}

template <class Pixel>
void offset_edges(View<Pixel> target, View<const Pixel> source, const Pixel* above, Size size, int edge_class,
                  SaoOffsets offsets, int bit_depth) {
  using Samples = SignedSamples<Pixel>;
  const Samples samples({offsets[0], offsets[1], 0, offsets[2], offsets[3]}, bit_depth);
  const Point way = kSaoNeighbours[edge_class];
  for (int y = 0; y < size.height; ++y) {
    const Pixel* first = (y + way.y < 0 ? above : source.row(y + way.y)) + way.x;
    const Pixel* second = source.row(y - way.y) - way.x;
    for (int x = 0; x < size.width; x += Samples::kLanes) {
      const auto value = Samples::load(&source.at(x, y));
      const auto shape = hn::Set(typename Samples::D(), 2) + sign_of_difference(value, Samples::load(first + x)) +
                         sign_of_difference(value, Samples::load(second + x));
      samples.store_offset(value, shape, &target.at(x, y), size.width - x);
    }
  }
}

template <class Pixel>
void install(SaoKernels<Pixel>& kernels) {
  if (kAboveAvx2) return;
  kernels.offset_bands = offset_bands<Pixel>;
  kernels.offset_edges = offset_edges<Pixel>;
}

}  // namespace
}  // namespace quintet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace quintet {

template <class Pixel>
void install_vector_kernels(SaoKernels<Pixel>& kernels, CpuLevel level) {
  QUINTET_INSTALL_FOR_LEVEL(level, install<Pixel>, kernels);
}

template void install_vector_kernels(SaoKernels<uint8_t>&, CpuLevel);
template void install_vector_kernels(SaoKernels<uint16_t>&, CpuLevel);

}  // namespace quintet
#endif
