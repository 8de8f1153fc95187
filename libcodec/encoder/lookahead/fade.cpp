#include "encoder/lookahead/fade.h"

#include <algorithm>
#include <cmath>

namespace quintet {
namespace {

// Odd, so that it does not lock on to the blocks of an earlier encode.
constexpr int kMeasuredRowStep = 5;
constexpr int kLargestBitDepth = 10;
// A flatter picture has no contrast to scale.
constexpr float kLeastDeviation = 0.5F;
constexpr float kLargestGain = 2.9F;
constexpr float kLargestOffset = 127;
// The most of the plain reference's error that a true fade leaves.
constexpr double kLargestErrorShare = 0.85;

float scale_of(int bit_depth) {
  return static_cast<float>(1 << (bit_depth - 8));
}

template <class Pixel>
Tone tone_of(const Plane<Pixel>& plane, int bit_depth) {
  constexpr int kRun = 2048;  // So many squares fit 32 bits.
  double sum = 0;
  double squares = 0;
  for (int y = 0; y < plane.height; y += kMeasuredRowStep) {
    for (int start = 0; start < plane.width; start += kRun) {
      uint32_t run_sum = 0;
      uint32_t run_squares = 0;
      for (const Pixel sample : std::span(&plane.at(start, y), std::min(kRun, plane.width - start))) {
        run_sum += sample;
        run_squares += sample * sample;
      }
      sum += run_sum;
      squares += run_squares;
    }
  }
  const int count = plane.width * ceil_div(plane.height, kMeasuredRowStep);
  const double mean = sum / count;
  const double deviation = std::sqrt(std::max(0.0, squares / count - mean * mean));
  return {static_cast<float>(mean) / scale_of(bit_depth), static_cast<float>(deviation) / scale_of(bit_depth)};
}

template <class Pixel>
void fade_plane(View<Pixel> target, const Plane<Pixel>& source, Fade fade, int bit_depth) {
  std::array<Pixel, 1 << kLargestBitDepth> table{};
  for (int sample = 0; sample <= max_sample(bit_depth); ++sample) {
    const float value = fade.gain * static_cast<float>(sample) + fade.offset * scale_of(bit_depth);
    table[sample] = static_cast<Pixel>(clip3(0, max_sample(bit_depth), static_cast<int>(std::lround(value))));
  }
  for (int y = 0; y < source.height; ++y) {
    const Pixel* row = &source.at(0, y);
    std::transform(row, row + source.width, &target.at(0, y), [&](Pixel sample) { return table[sample]; });
  }
}

double coarse_error(const Pyramid& picture, const Pyramid& reference, CoarseMotion motion, CpuLevel cpu) {
  constexpr int kLevel = kPyramidLevels - 1;
  constexpr int kSide = CoarseMotion::kCellSize >> kLevel;
  find_coarse_motion(picture, reference, motion, cpu);
  return with_sample_type(picture[kLevel].format.bit_depth, [&]<class Pixel>(Pixel) {
    const auto sad = DistortionKernels<Pixel>::for_level(cpu).sad;
    double error = 0;
    for (int y = 0; y < motion.rows() * kSide; y += kSide) {
      for (int x = 0; x < motion.columns() * kSide; x += kSide) {
        const Mv mv = motion.at(x << kLevel, y << kLevel);
        const Point match{x + (mv.x >> (kMvFractionBits + kLevel)), y + (mv.y >> (kMvFractionBits + kLevel))};
        error += sad(picture[kLevel].view<Pixel>(kLuma).offset(x, y),
                     reference[kLevel].view<Pixel>(kLuma).offset(match), {kSide, kSide});
      }
    }
    return error;
  });
}

}  // namespace

Tones measure_tones(const Frame& picture) {
  Tones tones;
  with_sample_type(picture.format.bit_depth, [&]<class Pixel>(Pixel) {
    for (int c = 0; c < picture.format.components(); ++c) {
      tones[c] = tone_of(picture.plane<Pixel>(c), picture.format.bit_depth);
    }
  });
  return tones;
}

float distance_between(const Tone& a, const Tone& b) {
  return std::abs(a.mean - b.mean) + std::abs(a.deviation - b.deviation);
}

Fade fade_between(const Tone& from, const Tone& to) {
  float gain = from.deviation < kLeastDeviation ? 1 : to.deviation / from.deviation;
  // Where the offset cannot reach, the mean matters more than the contrast.
  const float mean = std::max(from.mean, 1.0F);
  gain = std::clamp(gain, (to.mean - kLargestOffset) / mean, (to.mean + kLargestOffset) / mean);
  gain = std::min(gain, kLargestGain);
  return {gain, std::clamp(to.mean - gain * from.mean, -kLargestOffset, kLargestOffset)};
}

Frame faded(const Frame& frame, std::span<const Fade> fades, FramePool& pool) {
  FrameFormat format = frame.format;
  if (fades.size() == 1) format.chroma = ChromaFormat::Gray;
  Frame copy = pool.take(format, frame.margin);
  with_sample_type(format.bit_depth, [&]<class Pixel>(Pixel) {
    for (int c = 0; c < format.components(); ++c) {
      fade_plane(copy.view<Pixel>(c), frame.plane<Pixel>(c), fades[c], format.bit_depth);
    }
  });
  extend_borders(copy, 0, format.size.height);
  return copy;
}

bool fade_explains_change(const Pyramid& picture, const Pyramid& reference, Fade luma, const CoarseMotion& motion,
                          CpuLevel cpu) {
  FramePool pool;
  Pyramid adapted;
  adapted.back() = faded(reference.back(), {&luma, 1}, pool);
  return coarse_error(picture, adapted, motion, cpu) <
         kLargestErrorShare * coarse_error(picture, reference, motion, cpu);
}

}  // namespace quintet
