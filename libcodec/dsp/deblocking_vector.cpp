#include "dsp/deblocking.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/deblocking_vector.cpp"
#include <hwy/foreach_target.h>

#include "dsp/sample_vectors.h"

#if QUINTET_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace quintet::HWY_NAMESPACE {
namespace {

// Each lane is one line across an edge, and each 128-bit block one span. Conditions are lanes of all ones or zeros.
using D = hn::CappedTag<int16_t, 16>;
using V = hn::Vec<D>;
constexpr int kSpans = hn::MaxLanes(D()) / 8;

HWY_INLINE V all(int value) {
  return hn::Set(D(), static_cast<int16_t>(value));
}
HWY_INLINE V less(V a, V b) {
  return hn::VecFromMask(D(), a < b);
}
HWY_INLINE V equal(V a, int b) {
  return hn::VecFromMask(D(), a == all(b));
}
HWY_INLINE V choose(V condition, V yes, V no) {
  return hn::IfVecThenElse(condition, yes, no);
}
HWY_INLINE bool any(V condition) {
  return !hn::AllFalse(D(), hn::MaskFromVec(condition));
}
HWY_INLINE V twice(V v) {
  return v + v;
}
HWY_INLINE V average(V a, V b) {
  const hn::RebindToUnsigned<D> d;
  return hn::BitCast(D(), hn::AverageRound(hn::BitCast(d, a), hn::BitCast(d, b)));
}
HWY_INLINE V towards(V value, V goal, V limit) {
  return hn::Min(hn::Max(goal, value - limit), value + limit);
}

HWY_INLINE void transpose_8x8(V* v) {
  V a[8];
  V b[8];
  QUINTET_UNROLLED
  for (int i = 0; i < 4; ++i) {
    a[i] = interleave_lower_as<int16_t>(v[2 * i], v[2 * i + 1]);
    a[i + 4] = interleave_upper_as<int16_t>(v[2 * i], v[2 * i + 1]);
  }
  QUINTET_UNROLLED
  for (int i = 0; i < 4; ++i) {
    b[i / 2 * 4 + i % 2] = interleave_lower_as<int32_t>(a[2 * i], a[2 * i + 1]);
    b[i / 2 * 4 + i % 2 + 2] = interleave_upper_as<int32_t>(a[2 * i], a[2 * i + 1]);
  }
  QUINTET_UNROLLED
  for (int i = 0; i < 4; ++i) {
    v[2 * i] = interleave_lower_as<int64_t>(b[2 * i], b[2 * i + 1]);
    v[2 * i + 1] = interleave_upper_as<int64_t>(b[2 * i], b[2 * i + 1]);
  }
}

// Moves the samples of the spans in a vector. A tap is the samples at one distance from the edge: 0 is q0, -1 is p0.
// A span consists of kRuns runs of adjacent lines: one for luma, one in each plane for chroma.
template <EdgeDirection kDirection, int kRuns, class Pixel>
struct SpanSamples {
  static constexpr int kRunLines = 8 / kRuns;
  View<Pixel> runs[kSpans * kRuns];

  // Eight taps from the given one.
  HWY_INLINE void load(V* taps, int first) const {
    const hn::Rebind<Pixel, D> d;
    QUINTET_UNROLLED
    for (int i = 0; i < 8; ++i) {
      if constexpr (kDirection == kVerticalEdge) {
        taps[i] = widen_samples(D(), load_pieces<8>(d, [&](int span) { return line(span, i) + first; }));
      } else {
        taps[i] = widen_samples(D(), load_pieces<kRunLines>(d, [&](int run) { return runs[run].row(first + i); }));
      }
    }
    if constexpr (kDirection == kVerticalEdge) transpose_8x8(taps);
  }

  // Stores at least taps[kBegin..kEnd - 1].
  template <int kBegin, int kEnd>
  HWY_INLINE void store(V* taps, int first) const {
    if constexpr (kDirection == kVerticalEdge) {
      transpose_8x8(taps);
      QUINTET_UNROLLED
      for (int i = 0; i < 8; ++i) {
        store_pieces<8>(narrow_samples<Pixel>(taps[i]), [&](int span) { return line(span, i) + first; });
      }
    } else {
      QUINTET_UNROLLED
      for (int i = kBegin; i < kEnd; ++i) {
        store_pieces<kRunLines>(narrow_samples<Pixel>(taps[i]), [&](int run) { return runs[run].row(first + i); });
      }
    }
  }

  HWY_INLINE Pixel* line(int span, int index) const {
    return runs[span * kRuns + index / kRunLines].row(index % kRunLines);
  }
};

// The fields of EdgeSegment, for each line.
struct Parameters {
  V tc;
  V beta;
  V length_p;
  V length_q;
  V change_p;
  V change_q;

  // `word` gives one of the four 16-bit words of each line's segment.
  template <class Word>
  static HWY_INLINE Parameters from_words(Word word) {
    static_assert(sizeof(EdgeSegment) == 8 && std::endian::native == std::endian::little);
    const V lengths = word(std::integral_constant<int, 2>());
    const V keeps = word(std::integral_constant<int, 3>());
    return {word(std::integral_constant<int, 0>()),
            word(std::integral_constant<int, 1>()),
            lengths & all(0xFF),
            hn::ShiftRight<8>(lengths),
            equal(keeps & all(0xFF), 0),
            equal(hn::ShiftRight<8>(keeps), 0)};
  }
};

// The spans that share a vector.
template <class Span>
struct Batch {
  const Span* spans[kSpans];

  // Two segments of each span.
  HWY_INLINE V segments(int first) const {
    return load_pieces<8>(D(), [&](int i) { return reinterpret_cast<const int16_t*>(&spans[i]->segments[first]); });
  }
};

// Batches spans whose reaches do not overlap and that are alike in whether a horizontal edge is at a CTU's top, where
// less of P may be written. A span without a partner fills both places.
template <EdgeDirection kDirection, int kReach, class Span, class Filter>
HWY_INLINE void for_each_batch(std::span<const Span> spans, Filter filter) {
  const auto fit_together = [](const Span& a, const Span& b) {
    if constexpr (kDirection == kVerticalEdge) return a.y != b.y || std::abs(a.x - b.x) >= 2 * kReach;
    return (a.x != b.x || std::abs(a.y - b.y) >= 2 * kReach) && (a.y == 0) == (b.y == 0);
  };
  for (size_t i = 0; i < spans.size(); ++i) {
    Batch<Span> batch{{&spans[i]}};
    if (kSpans > 1 && i + 1 < spans.size() && fit_together(spans[i], spans[i + 1])) ++i;
    batch.spans[kSpans - 1] = &spans[i];
    filter(batch);
  }
}

// One side of the edge in an array of taps: element i is p_i or q_i.
template <int kStep>
struct Side {
  V* nearest;
  HWY_INLINE V& operator[](int i) const { return nearest[kStep * i]; }
};
using SideP = Side<-1>;
using SideQ = Side<1>;

HWY_INLINE V first_line(V v) {
  return pick_words<0, 0, 0, 0, 4, 4, 4, 4>(v);
}
HWY_INLINE V last_line(V v) {
  return pick_words<3, 3, 3, 3, 7, 7, 7, 7>(v);
}
HWY_INLINE V on_both_lines(V condition) {
  return first_line(condition) & last_line(condition);
}

template <class S>
HWY_INLINE V curvature(S s, int from = 0) {
  return hn::Abs(s[from + 2] + s[from] - twice(s[from + 1]));
}

HWY_INLINE V has_small_step(SideP p, SideQ q, V tc) {
  return less(hn::Abs(p[0] - q[0]), average(hn::ShiftLeft<2>(tc), tc));
}

HWY_INLINE V suits_strong_filter(SideP p, SideQ q, V curvatures, const Parameters& edge) {
  return less(twice(curvatures), hn::ShiftRight<2>(edge.beta)) &
         less(hn::Abs(p[3] - p[0]) + hn::Abs(q[3] - q[0]), hn::ShiftRight<3>(edge.beta)) &
         has_small_step(p, q, edge.tc);
}

// Each filter leaves a lane alone where its tc is 0, so they can run one after the other on different lanes.
template <class S>
HWY_INLINE void strong_luma_side(S s, V other0, V other1, V tc) {
  const V inner = s[1] + s[0] + other0;
  const V wide = inner + s[2];
  s[0] = towards(s[0], round_shift_words(wide + inner + other1, 3), twice(tc) + tc);
  s[1] = towards(s[1], round_shift_words(wide, 2), twice(tc));
  s[2] = towards(s[2], round_shift_words(twice(s[3] + s[2]) + wide, 3), tc);
}

HWY_INLINE V clipped(V value, V largest) {
  return hn::Min(hn::Max(value, all(0)), largest);
}

template <class S>
HWY_INLINE void weak_luma_side(S s, V delta, V second_limit, V largest) {
  const V second = hn::ShiftRight<1>(average(s[2], s[0]) - s[1] + delta);
  s[1] = clipped(s[1] + limit_magnitude(second, second_limit), largest);
  s[0] = clipped(s[0] + delta, largest);
}

// The strong and weak filters, on the lanes that are not `done`. Returns whether any lane took one.
HWY_INLINE bool filter_short(SideP p, SideQ q, const Parameters& edge, V done, V largest) {
  const V dp = curvature(p);
  const V dq = curvature(q);
  const V sum_p = first_line(dp) + last_line(dp);
  const V sum_q = first_line(dq) + last_line(dq);
  const V filtered = hn::AndNot(done, less(sum_p + sum_q, edge.beta));
  if (!any(filtered)) return false;

  const V shorter = hn::Min(edge.length_p, edge.length_q);
  const V strong = filtered & less(all(2), shorter) & on_both_lines(suits_strong_filter(p, q, dp + dq, edge));
  if (any(strong)) {
    const V p0 = p[0];
    const V p1 = p[1];
    strong_luma_side(p, q[0], q[1], edge.tc & strong & edge.change_p);
    strong_luma_side(q, p0, p1, edge.tc & strong & edge.change_q);
  }

  const V step = round_shift_words(all(9) * (q[0] - p[0]) - all(3) * (q[1] - p[1]), 4);
  const V tc = edge.tc & hn::AndNot(strong, filtered) & less(hn::Abs(step), all(10) * edge.tc);
  const V delta = limit_magnitude(step, tc);
  const V smooth = hn::ShiftRight<3>(edge.beta + hn::ShiftRight<1>(edge.beta)) & less(all(1), shorter);
  const V half_tc = hn::ShiftRight<1>(tc);
  weak_luma_side(p, delta & edge.change_p, half_tc & less(sum_p, smooth) & edge.change_p, largest);
  weak_luma_side(q, hn::Neg(delta) & edge.change_q, half_tc & less(sum_q, smooth) & edge.change_q, largest);
  return true;
}

// Which lanes of a side are longer than 3, and which longer than 5.
struct Lengths {
  V long_side;
  V longest;

  HWY_INLINE explicit Lengths(V length) : long_side(less(all(3), length)), longest(less(all(5), length)) {}
};

template <class S>
HWY_INLINE V long_curvature(S s, Lengths lengths) {
  return choose(lengths.long_side, average(curvature(s), curvature(s, 3)), curvature(s));
}

template <class S>
HWY_INLINE V long_slope(S s, Lengths lengths) {
  const V near = hn::Abs(s[3] - s[0]) + (hn::Abs(s[4] - s[5] - s[6] + s[7]) & lengths.longest);
  return choose(lengths.long_side, average(near, hn::Abs(s[3] - choose(lengths.longest, s[7], s[5]))), near);
}

// One side's part of 16 * refMiddle: 2 s0 + s1 + s2 and four more samples, which depend on the sum of both lengths.
template <class S>
HWY_INLINE V middle_share(S s, V length, V both_lengths) {
  const V inner = s[1] + s[2];
  const V with_fives =
      s[3] + choose(equal(both_lengths, 12), s[1] + s[4] + s[5], inner + choose(equal(both_lengths, 8), s[3], s[4]));
  const V without = choose(equal(length, 7), s[3] + s[4] + s[5] + s[6], s[0] + s[1] + inner);
  const V has_five = equal(length, 5) | equal(both_lengths - length, 5);
  return twice(s[0]) + inner + choose(has_five, with_fives, without);
}

// For each distance from the edge: the weights in 1/32768 by length in words 0..2, and the limits in words 4..6.
constexpr auto kLongFilterTables = [] {
  std::array<std::array<int16_t, 8>, 7> tables{};
  for (int i = 0; i < 7; ++i) {
    for (int kind = 0; kind < 3; ++kind) {
      tables[i][kind] = static_cast<int16_t>(kLongFilterWeights[kind][i] << 9);
      tables[i][kind + 4] = kLongFilterLimits[kind][i];
    }
  }
  return tables;
}();

template <class S>
HWY_INLINE void long_side(S s, Lengths lengths, V middle, V tc) {
  const V far =
      choose(lengths.longest, average(s[7], s[6]), choose(lengths.long_side, average(s[5], s[4]), average(s[3], s[2])));
  const V next_word = all(word_index(1) - word_index(0));
  const V weight_index = all(word_index(0)) + (next_word & lengths.long_side) + (next_word & lengths.longest);
  const V limit_index = weight_index + all(word_index(4) - word_index(0));
  QUINTET_UNROLLED
  for (int i = 0; i < 7; ++i) {
    const V table = hn::LoadDup128(D(), kLongFilterTables[i].data());
    const V goal = far + hn::MulFixedPoint15(middle - far, hn::TableLookupBytes(table, weight_index));
    s[i] = towards(s[i], goal, hn::ShiftRight<1>(tc * hn::TableLookupBytes(table, limit_index)));
  }
}

// Returns the lanes that took the long filter.
HWY_INLINE V filter_long(SideP p, SideQ q, const Parameters& edge) {
  const Lengths of_p(edge.length_p);
  const Lengths of_q(edge.length_q);
  const V chosen =
      on_both_lines(less(twice(long_curvature(p, of_p) + long_curvature(q, of_q)), hn::ShiftRight<4>(edge.beta)) &
                    less(long_slope(p, of_p) + long_slope(q, of_q), hn::ShiftRight<5>(twice(edge.beta) + edge.beta)) &
                    has_small_step(p, q, edge.tc));
  if (any(chosen)) {
    const V both = edge.length_p + edge.length_q;
    const V middle = round_shift_words(middle_share(p, edge.length_p, both) + middle_share(q, edge.length_q, both), 4);
    long_side(p, of_p, middle, edge.tc & chosen & edge.change_p);
    long_side(q, of_q, middle, edge.tc & chosen & edge.change_q);
  }
  return chosen;
}

HWY_INLINE Parameters parameters_of(const Batch<LumaSpan>& batch) {
  const V segments = batch.segments(0);
  return Parameters::from_words([&](auto word) HWY_ATTR {
    constexpr int kA = decltype(word)::value;
    constexpr int kB = kA + 4;
    return pick_words<kA, kA, kA, kA, kB, kB, kB, kB>(segments);
  });
}

template <EdgeDirection kDirection, class Pixel>
HWY_INLINE SpanSamples<kDirection, 1, Pixel> samples_of(View<Pixel> origin, const Batch<LumaSpan>& batch) {
  SpanSamples<kDirection, 1, Pixel> samples;
  for (int i = 0; i < kSpans; ++i) samples.runs[i] = origin.offset(batch.spans[i]->x, batch.spans[i]->y);
  return samples;
}

template <EdgeDirection kDirection, class Pixel>
HWY_FLATTEN void filter_short_luma(View<Pixel> origin, std::span<const LumaSpan> spans, int bit_depth) {
  const V largest = all(max_sample(bit_depth));
  for_each_batch<kDirection, 4>(spans, [&](const Batch<LumaSpan>& batch) HWY_ATTR {
    const auto samples = samples_of<kDirection>(origin, batch);
    V taps[8];
    samples.load(taps, -4);
    if (filter_short({taps + 3}, {taps + 4}, parameters_of(batch), all(0), largest)) {
      samples.template store<1, 7>(taps, -4);
    }
  });
}

template <EdgeDirection kDirection, class Pixel>
HWY_FLATTEN void filter_long_luma(View<Pixel> origin, std::span<const LumaSpan> spans, int bit_depth) {
  const V largest = all(max_sample(bit_depth));
  for_each_batch<kDirection, 8>(spans, [&](const Batch<LumaSpan>& batch) HWY_ATTR {
    const auto samples = samples_of<kDirection>(origin, batch);
    const Parameters edge = parameters_of(batch);
    V taps[16];
    samples.load(taps, -8);
    samples.load(taps + 8, 0);
    const V done = filter_long({taps + 7}, {taps + 8}, edge);
    const bool changed = filter_short({taps + 7}, {taps + 8}, edge, done, largest);
    if (!any(done)) {
      if (changed) samples.template store<1, 7>(taps + 4, -4);
      return;
    }
    if (kDirection == kHorizontalEdge && batch.spans[0]->y == 0) {
      samples.template store<5, 8>(taps, -8);
    } else {
      samples.template store<1, 8>(taps, -8);
    }
    samples.template store<0, 7>(taps + 8, 0);
  });
}

HWY_INLINE Parameters parameters_of(const Batch<ChromaSpan>& batch) {
  const V cb = batch.segments(0);
  const V cr = batch.segments(2);
  return Parameters::from_words([&](auto word) HWY_ATTR {
    constexpr int kA = decltype(word)::value;
    constexpr int kB = kA + 4;
    return interleave_lower_as<int64_t>(pick_words<kA, kA, kB, kB, 0, 0, 0, 0>(cb),
                                        pick_words<kA, kA, kB, kB, 0, 0, 0, 0>(cr));
  });
}

// `others` are the three nearest samples of the other side, before filtering.
template <class S>
HWY_INLINE void strong_chroma_side(S s, const V* others, V tc, V outer_tc) {
  const V shared = s[3] + s[2] + s[1] + s[0] + others[0];
  s[0] = towards(s[0], round_shift_words(shared + s[0] + others[1] + others[2], 3), tc);
  s[1] = towards(s[1], round_shift_words(shared + s[3] + s[1] + others[1], 3), outer_tc);
  s[2] = towards(s[2], round_shift_words(shared + twice(s[3]) + s[2], 3), outer_tc);
}

// Returns the lanes that took the strong filter.
HWY_INLINE V filter_strong_chroma(SideP p, SideQ q, const Parameters& edge, int segment_lines) {
  const V full_p = equal(edge.length_p, 3);
  V seen[4] = {choose(full_p, p[3], p[1]), choose(full_p, p[2], p[1]), p[1], p[0]};
  const SideP seen_p{seen + 3};
  const V suits = equal(edge.length_q, 3) & suits_strong_filter(seen_p, q, curvature(seen_p) + curvature(q), edge);
  const V strong = segment_lines == 4 ? on_both_lines(suits) : suits & pick_words<1, 0, 3, 2, 5, 4, 7, 6>(suits);
  if (any(strong)) {
    const V old_p[3] = {seen_p[0], seen_p[1], seen_p[2]};
    const V tc_p = edge.tc & strong & edge.change_p;
    const V tc_q = edge.tc & strong & edge.change_q;
    strong_chroma_side(seen_p, q.nearest, tc_p, tc_p & full_p);
    strong_chroma_side(q, old_p, tc_q, tc_q);
    p[0] = seen_p[0];
    p[1] = seen_p[1];
    p[2] = choose(full_p, seen_p[2], p[2]);
  }
  return strong;
}

template <EdgeDirection kDirection, class Pixel>
HWY_FLATTEN void filter_chroma(View<Pixel> cb, View<Pixel> cr, std::span<const ChromaSpan> spans, int segment_lines,
                               int bit_depth) {
  const V largest = all(max_sample(bit_depth));
  for_each_batch<kDirection, 4>(spans, [&](const Batch<ChromaSpan>& batch) HWY_ATTR {
    SpanSamples<kDirection, 2, Pixel> samples;
    QUINTET_UNROLLED
    for (int i = 0; i < 2 * kSpans; ++i) {
      samples.runs[i] = (i % 2 == 0 ? cb : cr).offset(batch.spans[i / 2]->x, batch.spans[i / 2]->y);
    }
    const Parameters edge = parameters_of(batch);
    V taps[8];
    samples.load(taps, -4);
    const SideP p{taps + 3};
    const SideQ q{taps + 4};
    const V strong = filter_strong_chroma(p, q, edge, segment_lines);
    const V step = round_shift_words(hn::ShiftLeft<2>(q[0] - p[0]) + p[1] - q[1], 3);
    const V delta = limit_magnitude(step, hn::AndNot(strong, edge.tc));
    p[0] = clipped(p[0] + (delta & edge.change_p), largest);
    q[0] = clipped(q[0] - (delta & edge.change_q), largest);
    if (kDirection == kVerticalEdge || !any(strong)) {
      samples.template store<3, 5>(taps, -4);
    } else if (batch.spans[0]->y == 0) {
      samples.template store<3, 7>(taps, -4);
    } else {
      samples.template store<1, 7>(taps, -4);
    }
  });
}

template <class Pixel>
void install(DeblockingKernels<Pixel>& kernels) {
  kernels.short_luma = {filter_short_luma<kVerticalEdge, Pixel>, filter_short_luma<kHorizontalEdge, Pixel>};
  kernels.long_luma = {filter_long_luma<kVerticalEdge, Pixel>, filter_long_luma<kHorizontalEdge, Pixel>};
  kernels.chroma = {filter_chroma<kVerticalEdge, Pixel>, filter_chroma<kHorizontalEdge, Pixel>};
}

}  // namespace
}  // namespace quintet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace quintet {

template <class Pixel>
void install_vector_kernels(DeblockingKernels<Pixel>& kernels, CpuLevel level) {
  QUINTET_INSTALL_FOR_LEVEL(level, install<Pixel>, kernels);
}

template void install_vector_kernels(DeblockingKernels<uint8_t>&, CpuLevel);
template void install_vector_kernels(DeblockingKernels<uint16_t>&, CpuLevel);

}  // namespace quintet
#endif
