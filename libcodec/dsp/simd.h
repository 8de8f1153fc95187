// Included by each *_vector.cpp, once per Highway target: the few instructions that Highway lacks, with portable
// fallbacks, and the choice of a target at run time.
#if defined(QUINTET_DSP_SIMD_H) == defined(HWY_TARGET_TOGGLE)
#ifdef QUINTET_DSP_SIMD_H
#undef QUINTET_DSP_SIMD_H
#else
#define QUINTET_DSP_SIMD_H
#endif

#include <hwy/detect_targets.h>

// Highway would compile NEON with a target attribute for AES, which no kernel uses. Implicit constructors never get
// that attribute, so that GCC would reject every struct or array of vectors.
#if HWY_STATIC_TARGET == HWY_NEON && HWY_TARGETS == HWY_NEON
#undef HWY_HAVE_RUNTIME_DISPATCH
#define HWY_HAVE_RUNTIME_DISPATCH 0
#endif

#include <hwy/highway.h>

#include "dsp/cpu_level.h"

// Highway also compiles an emulated target, in whose place the plain kernels serve.
#undef QUINTET_VECTOR_TARGET
#undef QUINTET_X86_TARGET
#define QUINTET_X86_TARGET (HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_AVX3)
#define QUINTET_VECTOR_TARGET (QUINTET_X86_TARGET || HWY_TARGET == HWY_NEON)

// For lambdas that hold vector code: a call would force all that they capture into memory.
#undef QUINTET_INLINED
#define QUINTET_INLINED HWY_ATTR __attribute__((always_inline))

#ifndef QUINTET_INSTALL_FOR_LEVEL
// Calls the version of `function` for a CPU level with a kernel table, to replace the plain kernels in it. AVX-512
// comes on top of AVX2.
#define QUINTET_INSTALL_FOR_LEVEL(level, function, table)                                          \
  do {                                                                                             \
    const auto call = [&](void (*version)(decltype((table)))) {                                    \
      if (version != nullptr) version(table);                                                      \
    };                                                                                             \
    if ((level) == CpuLevel::Avx2 || (level) == CpuLevel::Avx512) call(HWY_CHOOSE_AVX2(function)); \
    if ((level) == CpuLevel::Avx512) call(HWY_CHOOSE_AVX3(function));                              \
    if ((level) == CpuLevel::Neon) call(HWY_CHOOSE_NEON(function));                                \
  } while (false)
#endif

#if QUINTET_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace quintet::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Whether this is the AVX-512 pass, and the AVX2 kernels came before it. Where wider vectors are of no use, those are
// faster than the same source compiled again: GCC then compares through mask registers and keeps integers in vector
// ones. So install() leaves such a kernel in its table, and others hand narrow blocks to QUINTET_AVX2(kernel).
#undef QUINTET_AVX2
#if HWY_TARGET == HWY_AVX3 && (HWY_TARGETS & HWY_AVX2) != 0 && HWY_STATIC_TARGET != HWY_AVX2
inline constexpr bool kAboveAvx2 = true;
#define QUINTET_AVX2(kernel) N_AVX2::kernel
#else
inline constexpr bool kAboveAvx2 = false;
#define QUINTET_AVX2(kernel) kernel
#endif

// The vector of the same size as V with lanes of type T.
template <class T, class V>
using VectorOf = hn::Vec<hn::Repartition<T, hn::DFromV<V>>>;

#if QUINTET_X86_TARGET

#undef QUINTET_X86_OPERATION
#if HWY_TARGET == HWY_AVX3
#define QUINTET_X86_OPERATION(Lane, name, a, b)                          \
  if constexpr (sizeof((a).raw) == 64) {                                 \
    return VectorOf<Lane, decltype(a)>{_mm512_##name((a).raw, (b).raw)}; \
  } else if constexpr (sizeof((a).raw) == 32) {                          \
    return VectorOf<Lane, decltype(a)>{_mm256_##name((a).raw, (b).raw)}; \
  } else {                                                               \
    return VectorOf<Lane, decltype(a)>{_mm_##name((a).raw, (b).raw)};    \
  }
#else
#define QUINTET_X86_OPERATION(Lane, name, a, b)                          \
  if constexpr (sizeof((a).raw) == 32) {                                 \
    return VectorOf<Lane, decltype(a)>{_mm256_##name((a).raw, (b).raw)}; \
  } else {                                                               \
    return VectorOf<Lane, decltype(a)>{_mm_##name((a).raw, (b).raw)};    \
  }
#endif

#endif

// sum += term, in a loop. Without the barrier, GCC keeps two copies of the sum and moves between them in every round.
template <class V>
HWY_INLINE void accumulate(V& sum, V term) {
  sum += term;
#if QUINTET_X86_TARGET
  asm("" : "+v"(sum.raw));
#endif
}

// int16 x int16, each two neighbouring products added to an int32.
template <class V>
HWY_INLINE VectorOf<int32_t, V> multiply_add_pairs(V a, V b) {
#if QUINTET_X86_TARGET
  QUINTET_X86_OPERATION(int32_t, madd_epi16, a, b)
#else
  const hn::Repartition<int32_t, hn::DFromV<V>> d;
  const auto even = [&](V v) { return hn::ShiftRight<16>(hn::ShiftLeft<16>(hn::BitCast(d, v))); };
  const auto odd = [&](V v) { return hn::ShiftRight<16>(hn::BitCast(d, v)); };
  return even(a) * even(b) + odd(a) * odd(b);
#endif
}

// uint8 x int8, each two neighbouring products added to an int16 with saturation.
template <class V>
HWY_INLINE VectorOf<int16_t, V> multiply_add_bytes(V samples, VectorOf<int8_t, V> weights) {
#if QUINTET_X86_TARGET
  QUINTET_X86_OPERATION(int16_t, maddubs_epi16, samples, weights)
#else
  const hn::Repartition<int16_t, hn::DFromV<V>> d;
  const auto s = hn::BitCast(d, samples);
  const auto w = hn::BitCast(d, weights);
  const auto low_byte = hn::Set(d, 0xFF);
  return hn::SaturatedAdd((s & low_byte) * hn::ShiftRight<8>(hn::ShiftLeft<8>(w)),
                          (hn::ShiftRight<8>(s) & low_byte) * hn::ShiftRight<8>(w));
#endif
}

// int16 times the sign (-1, 0 or 1) of another.
template <class V>
HWY_INLINE V times_sign(V values, V signs) {
#if QUINTET_X86_TARGET
  if constexpr (sizeof(values.raw) == 16) return V{_mm_sign_epi16(values.raw, signs.raw)};
  if constexpr (sizeof(values.raw) == 32) return V{_mm256_sign_epi16(values.raw, signs.raw)};
#endif
  const hn::DFromV<V> d;
  return values * hn::Clamp(signs, hn::Set(d, -1), hn::Set(d, 1));
}

// The absolute differences of each eight uint8, added to a uint64.
template <class V>
HWY_INLINE VectorOf<uint64_t, V> sum_differences_of_8(V a, V b) {
#if QUINTET_X86_TARGET
  QUINTET_X86_OPERATION(uint64_t, sad_epu8, a, b)
#else
  return hn::SumsOf8(hn::SaturatedSub(a, b) | hn::SaturatedSub(b, a));
#endif
}

#if !QUINTET_X86_TARGET
template <class Narrow, class V>
HWY_INLINE VectorOf<Narrow, V> pack_one_block(V low, V high) {
  const hn::Rebind<Narrow, hn::DFromV<V>> half;
  return hn::Combine(hn::Twice<decltype(half)>(), hn::DemoteTo(half, high), hn::DemoteTo(half, low));
}
#endif

// The packs saturate, and work within each 128-bit block: its result is that block of `low`, then of `high`. They undo
// the order of InterleaveLower and InterleaveUpper. The vectors must be whole blocks.
template <class V>
HWY_INLINE VectorOf<int16_t, V> pack_to_int16(V low, V high) {
#if QUINTET_X86_TARGET
  QUINTET_X86_OPERATION(int16_t, packs_epi32, low, high)
#else
  return pack_one_block<int16_t>(low, high);
#endif
}

template <class V>
HWY_INLINE VectorOf<uint16_t, V> pack_to_uint16(V low, V high) {
#if QUINTET_X86_TARGET
  QUINTET_X86_OPERATION(uint16_t, packus_epi32, low, high)
#else
  return pack_one_block<uint16_t>(low, high);
#endif
}

template <class V>
HWY_INLINE VectorOf<uint8_t, V> pack_to_uint8(V low, V high) {
#if QUINTET_X86_TARGET
  QUINTET_X86_OPERATION(uint8_t, packus_epi16, low, high)
#else
  return pack_one_block<uint8_t>(low, high);
#endif
}

}  // namespace quintet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif
