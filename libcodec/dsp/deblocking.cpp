#include "dsp/deblocking.h"

#include <algorithm>
#include <cstdlib>

namespace quintet {
namespace {

// The samples on one side of a line, counted from the edge.
using Side = std::array<int, 8>;

struct Line {
  Side p{};
  Side q{};
};

// The lines of one segment in a plane.
template <class Pixel>
class SegmentLines {
 public:
  SegmentLines(View<Pixel> span, EdgeDirection direction, int first_line, const EdgeSegment& segment)
      : across_(direction == kVerticalEdge ? 1 : span.stride),
        along_(direction == kVerticalEdge ? span.stride : 1),
        origin_(span.data + first_line * along_),
        segment_(segment) {}

  Line read(int index) const {
    const Pixel* q0 = origin_ + index * along_;
    Line line;
    for (int i = 0; i <= std::max<int>(segment_.length_p, 3); ++i) line.p[i] = q0[(-1 - i) * across_];
    for (int i = 0; i <= std::max<int>(segment_.length_q, 3); ++i) line.q[i] = q0[i * across_];
    return line;
  }

  void write(int index, const Line& line, int bit_depth) const {
    Pixel* q0 = origin_ + index * along_;
    const auto clipped = [&](int value) { return static_cast<Pixel>(clip3(0, max_sample(bit_depth), value)); };
    for (int i = 0; i < segment_.length_p && !segment_.keep_p; ++i) q0[(-1 - i) * across_] = clipped(line.p[i]);
    for (int i = 0; i < segment_.length_q && !segment_.keep_q; ++i) q0[i * across_] = clipped(line.q[i]);
  }

 private:
  ptrdiff_t across_;
  ptrdiff_t along_;
  Pixel* origin_;
  EdgeSegment segment_;
};

int towards(int value, int goal, int limit) {
  return clip3(value - limit, value + limit, goal);
}

int curvature(const Side& s, int from = 0) {
  return std::abs(s[from + 2] - 2 * s[from + 1] + s[from]);
}

bool has_small_step(const Line& line, int tc) {
  return std::abs(line.p[0] - line.q[0]) < (5 * tc + 1) >> 1;
}

bool suits_strong_filter(const Line& line, const EdgeSegment& segment) {
  return 2 * (curvature(line.p) + curvature(line.q)) < segment.beta >> 2 &&
         std::abs(line.p[3] - line.p[0]) + std::abs(line.q[3] - line.q[0]) < segment.beta >> 3 &&
         has_small_step(line, segment.tc);
}

int long_curvature(const Side& s, int length) {
  return length > 3 ? (curvature(s) + curvature(s, 3) + 1) >> 1 : curvature(s);
}

int long_slope(const Side& s, int length) {
  const int near = std::abs(s[3] - s[0]) + (length == 7 ? std::abs(s[4] - s[5] - s[6] + s[7]) : 0);
  return length > 3 ? (near + std::abs(s[3] - s[length]) + 1) >> 1 : near;
}

bool suits_long_filter(const Line& line, const EdgeSegment& segment) {
  return 2 * (long_curvature(line.p, segment.length_p) + long_curvature(line.q, segment.length_q)) < segment.beta >>
             4 &&
         long_slope(line.p, segment.length_p) + long_slope(line.q, segment.length_q) < (3 * segment.beta) >> 5 &&
         has_small_step(line, segment.tc);
}

// One side's part of 16 * refMiddle.
int middle_share(const Side& s, int length, int other_length) {
  static constexpr std::array<std::array<Side, 3>, 3> kWeights{{
      {{{}, {2, 2, 2, 2}, {3, 3, 2}}},
      {{{2, 2, 2, 2}, {2, 2, 2, 1, 1}, {2, 2, 1, 1, 1, 1}}},
      {{{2, 1, 1, 1, 1, 1, 1}, {2, 2, 1, 1, 1, 1}, {2, 1, 1, 1, 1, 1, 1}}},
  }};
  int sum = 0;
  for (int i = 0; i < 7; ++i) sum += kWeights[(length - 3) / 2][(other_length - 3) / 2][i] * s[i];
  return sum;
}

Side long_side(Side s, int length, int middle, int tc) {
  const int far = (s[length] + s[length - 1] + 1) >> 1;
  for (int i = 0; i < length; ++i) {
    const int weight = kLongFilterWeights[(length - 3) / 2][i];
    const int limit = (tc * kLongFilterLimits[(length - 3) / 2][i]) >> 1;
    s[i] = towards(s[i], round_shift(weight * middle + (64 - weight) * far, 6), limit);
  }
  return s;
}

Line long_filter(const Line& line, const EdgeSegment& segment) {
  const int middle = round_shift(middle_share(line.p, segment.length_p, segment.length_q) +
                                     middle_share(line.q, segment.length_q, segment.length_p),
                                 4);
  return {long_side(line.p, segment.length_p, middle, segment.tc),
          long_side(line.q, segment.length_q, middle, segment.tc)};
}

Side strong_luma_side(const Side& s, const Side& other, int tc) {
  Side result = s;
  result[0] = towards(s[0], round_shift(s[2] + 2 * s[1] + 2 * s[0] + 2 * other[0] + other[1], 3), 3 * tc);
  result[1] = towards(s[1], round_shift(s[2] + s[1] + s[0] + other[0], 2), 2 * tc);
  result[2] = towards(s[2], round_shift(2 * s[3] + 3 * s[2] + s[1] + s[0] + other[0], 3), tc);
  return result;
}

Side weak_luma_side(Side s, int delta, bool second_sample, int tc) {
  if (second_sample) s[1] += clip3(-(tc >> 1), tc >> 1, (((s[2] + s[0] + 1) >> 1) - s[1] + delta) >> 1);
  s[0] += delta;
  return s;
}

Line weak_luma_filter(const Line& line, bool second_p, bool second_q, int tc) {
  const int step = round_shift(9 * (line.q[0] - line.p[0]) - 3 * (line.q[1] - line.p[1]), 4);
  if (std::abs(step) >= 10 * tc) return line;
  const int delta = clip3(-tc, tc, step);
  return {weak_luma_side(line.p, delta, second_p, tc), weak_luma_side(line.q, -delta, second_q, tc)};
}

template <class Pixel>
void filter_luma_segment(const SegmentLines<Pixel>& lines, const EdgeSegment& segment, int bit_depth) {
  const auto apply = [&](auto filter) {
    for (int i = 0; i < 4; ++i) lines.write(i, filter(lines.read(i)), bit_depth);
  };
  const Line first = lines.read(0);
  const Line last = lines.read(3);
  const int tc = segment.tc;
  if (std::max(segment.length_p, segment.length_q) > 3 && suits_long_filter(first, segment) &&
      suits_long_filter(last, segment)) {
    return apply([&](const Line& line) { return long_filter(line, segment); });
  }
  const int dp = curvature(first.p) + curvature(last.p);
  const int dq = curvature(first.q) + curvature(last.q);
  if (dp + dq >= segment.beta) return;
  const int shorter = std::min(segment.length_p, segment.length_q);
  if (shorter >= 3 && suits_strong_filter(first, segment) && suits_strong_filter(last, segment)) {
    return apply([&](const Line& line) {
      return Line{strong_luma_side(line.p, line.q, tc), strong_luma_side(line.q, line.p, tc)};
    });
  }
  const int smooth = shorter >= 2 ? (segment.beta + (segment.beta >> 1)) >> 3 : 0;
  apply([&](const Line& line) { return weak_luma_filter(line, dp < smooth, dq < smooth, tc); });
}

template <EdgeDirection kDirection, class Pixel>
void filter_luma(View<Pixel> origin, std::span<const LumaSpan> spans, int bit_depth) {
  for (const LumaSpan& span : spans) {
    for (int i = 0; i < 2; ++i) {
      const EdgeSegment& segment = span.segments[i];
      if (segment.tc == 0) continue;
      filter_luma_segment<Pixel>({origin.offset(span.x, span.y), kDirection, 4 * i, segment}, segment, bit_depth);
    }
  }
}

Side strong_chroma_side(const Side& s, const Side& other, int tc) {
  return {towards(s[0], round_shift(s[3] + s[2] + s[1] + 2 * s[0] + other[0] + other[1] + other[2], 3), tc),
          towards(s[1], round_shift(2 * s[3] + s[2] + 2 * s[1] + s[0] + other[0] + other[1], 3), tc),
          towards(s[2], round_shift(3 * s[3] + 2 * s[2] + s[1] + s[0] + other[0], 3), tc)};
}

template <class Pixel>
void filter_chroma_segment(const SegmentLines<Pixel>& lines, int count, const EdgeSegment& segment, int bit_depth) {
  const auto read = [&](int index) {
    Line line = lines.read(index);
    if (segment.length_p == 1) line.p[2] = line.p[3] = line.p[1];
    return line;
  };
  const int tc = segment.tc;
  const bool strong =
      segment.length_q == 3 && suits_strong_filter(read(0), segment) && suits_strong_filter(read(count - 1), segment);
  for (int i = 0; i < count; ++i) {
    Line line = read(i);
    if (strong) {
      line = {strong_chroma_side(line.p, line.q, tc), strong_chroma_side(line.q, line.p, tc)};
    } else {
      const int delta = clip3(-tc, tc, round_shift(4 * (line.q[0] - line.p[0]) + line.p[1] - line.q[1], 3));
      line.p[0] += delta;
      line.q[0] -= delta;
    }
    lines.write(i, line, bit_depth);
  }
}

template <EdgeDirection kDirection, class Pixel>
void filter_chroma(View<Pixel> cb, View<Pixel> cr, std::span<const ChromaSpan> spans, int segment_lines,
                   int bit_depth) {
  for (const ChromaSpan& span : spans) {
    for (int i = 0; i < 4; i += segment_lines / 2) {
      const EdgeSegment& segment = span.segments[i];
      if (segment.tc == 0) continue;
      filter_chroma_segment<Pixel>({(i < 2 ? cb : cr).offset(span.x, span.y), kDirection, i % 2 * 2, segment},
                                   segment_lines, segment, bit_depth);
    }
  }
}

}  // namespace

template <class Pixel>
DeblockingKernels<Pixel> DeblockingKernels<Pixel>::for_level(CpuLevel level) {
  DeblockingKernels kernels{{filter_luma<kVerticalEdge, Pixel>, filter_luma<kHorizontalEdge, Pixel>},
                            {filter_luma<kVerticalEdge, Pixel>, filter_luma<kHorizontalEdge, Pixel>},
                            {filter_chroma<kVerticalEdge, Pixel>, filter_chroma<kHorizontalEdge, Pixel>}};
  install_vector_kernels(kernels, level);
  return kernels;
}

template struct DeblockingKernels<uint8_t>;
template struct DeblockingKernels<uint16_t>;

}  // namespace quintet
