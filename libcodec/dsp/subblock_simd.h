// Included once per Highway target, after dsp/simd.h: the sixteen places of a sub-block in vectors.
#if defined(QUINTET_DSP_SUBBLOCK_SIMD_H) == defined(HWY_TARGET_TOGGLE)
#ifdef QUINTET_DSP_SUBBLOCK_SIMD_H
#undef QUINTET_DSP_SUBBLOCK_SIMD_H
#else
#define QUINTET_DSP_SUBBLOCK_SIMD_H
#endif

#include "dsp/levels.h"

#if QUINTET_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace quintet::HWY_NAMESPACE::subblock {

using ByteTag = hn::Full128<uint8_t>;
using WordTag = hn::Full128<int16_t>;
using Bytes = hn::Vec<ByteTag>;
using Words = hn::Vec<WordTag>;

// As many places as fit a vector of at most 256 bits.
using WideWordTag = hn::CappedTag<int16_t, kPlaces>;
using IntTag = hn::CappedTag<int32_t, kPlaces / 2>;
using FloatTag = hn::Rebind<float, IntTag>;
inline constexpr int kWideWords = hn::MaxLanes(WideWordTag());
inline constexpr int kInts = hn::MaxLanes(IntTag());

HWY_INLINE Bytes load(const PlaceBytes& bytes) {
  return hn::Load(ByteTag(), bytes.data());
}

HWY_INLINE Bytes splat(int byte) {
  return hn::Set(ByteTag(), static_cast<uint8_t>(byte));
}

// Each index is below 16, or has the bit of kNoSource.
template <class V>
HWY_INLINE V look_up(const PlaceBytes& table, V indices) {
  const hn::Repartition<uint8_t, hn::DFromV<V>> d;
  return hn::BitCast(hn::DFromV<V>(),
                     hn::TableLookupBytesOr0(hn::LoadDup128(d, table.data()), hn::BitCast(d, indices)));
}

template <class D>
HWY_INLINE PlaceMask bits_of(D d, hn::Mask<D> mask) {
  uint8_t bytes[8] = {};
  hn::StoreMaskBits(d, mask, bytes);
  return bytes[0] | bytes[1] << 8;
}

template <class D>
HWY_INLINE hn::Mask<D> mask_of(D d, PlaceMask bits) {
  const uint8_t bytes[8] = {static_cast<uint8_t>(bits), static_cast<uint8_t>(bits >> 8)};
  return hn::LoadMaskBits(d, bytes);
}

// The magnitudes of kInts values.
HWY_INLINE hn::Vec<FloatTag> load_magnitudes(const int16_t* values) {
  const auto narrow = hn::Abs(hn::Load(hn::Rebind<int16_t, IntTag>(), values));
  return hn::ConvertTo(FloatTag(), hn::PromoteTo(IntTag(), narrow));
}

// The values that `part(first)` gives for kInts places at a time, saturated, for the eight places from `first`.
template <class Part>
HWY_INLINE Words narrow_eight(int first, const Part& part) {
#if HWY_MAX_BYTES > 16
  return hn::DemoteTo(WordTag(), part(first));
#else
  return pack_to_int16(part(first), part(first + kInts));
#endif
}

template <class V>
HWY_INLINE V with_sign_of(V magnitudes, V values) {
  const V negative = hn::BroadcastSignBit(values);
  return (magnitudes ^ negative) - negative;
}

}  // namespace quintet::HWY_NAMESPACE::subblock
HWY_AFTER_NAMESPACE();
#endif

#endif
