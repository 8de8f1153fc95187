// Interpolates one block from one reference (clause 8.5.6.3): plain, resampled or affine.
#pragma once

#include <array>

#include "coding/inter/affine_model.h"
#include "coding/inter/reference_samples.h"
#include "dsp/interpolation.h"

namespace quintet {

// What the kernels need to interpolate from `source`, the block's whole-sample position.
template <class Pixel>
Interpolation<Pixel> interpolation_of(const ReferencePlane<Pixel>& reference, View<const Pixel> source, Size size,
                                      Point phase, bool alt_half_pel) {
  const auto filter = [&](int fraction) -> const FilterTaps* {
    if (fraction == 0) return nullptr;
    if (reference.component() != kLuma) return &kChromaFilters[0][fraction];
    return alt_half_pel && fraction == 8 ? &kAltHalfPelFilter : &kLumaFilters[0][fraction];
  };
  return {source, size, filter(phase.x), filter(phase.y), reference.bit_depth()};
}

constexpr int filter_length(int component) {
  return component == kLuma ? kLumaTaps : kChromaTaps;
}

// The samples that filters of these lengths read for a block. A length of 1 is no filter.
constexpr Rect filter_support(const Rect& block, Point displacement, int taps_x, int taps_y) {
  return {block.x + displacement.x - (taps_x - 1) / 2, block.y + displacement.y - (taps_y - 1) / 2,
          block.width + taps_x - 1, block.height + taps_y - 1};
}

// Areas and vectors are in luma terms for every component.
template <class Pixel>
class BlockInterpolator {
 public:
  explicit BlockInterpolator(CpuLevel level) : kernels_(InterpolationKernels<Pixel>::for_level(level)) {}

  const InterpolationKernels<Pixel>& kernels() const { return kernels_; }

  // For a reference that is not resampled. Valid until the next call of any method.
  Interpolation<Pixel> prepare(const ReferencePlane<Pixel>& reference, const Rect& area, Mv mv, bool alt_half_pel) {
    const Rect block = reference.block_of(area);
    const Displacement moved = reference.displacement(mv);
    const int taps = filter_length(reference.component());
    const int taps_x = moved.phase.x != 0 ? taps : 1;
    const int taps_y = moved.phase.y != 0 ? taps : 1;
    const View<const Pixel> support = reference.samples(filter_support(block, moved.whole, taps_x, taps_y), edges_);
    return interpolation_of(reference, support.offset((taps_x - 1) / 2, (taps_y - 1) / 2), block.size(), moved.phase,
                            alt_half_pel);
  }

  void translate(const ReferencePlane<Pixel>& reference, const Rect& area, Mv mv, bool alt_half_pel,
                 View<Intermediate> target) {
    if (reference.scale().resampled) {
      return resample(reference, reference.block_of(area), reference.in_phases(mv), {.alt_half_pel = alt_half_pel},
                      target);
    }
    kernels_.of(reference.component()).to_intermediates(prepare(reference, area, mv, alt_half_pel), target);
  }

  void warp(const ReferencePlane<Pixel>& reference, const Rect& area, const AffineField& field, bool prof,
            View<Intermediate> target);

 private:
  struct FilterChoice {
    bool affine = false;
    bool alt_half_pel = false;
  };
  static constexpr int kMaxSubblocks = kMaxCtuSize / kAffineSubblockSize;
  static constexpr Size kResampledTile{64, 64};

  // These take blocks and vectors of the component.
  void resample(const ReferencePlane<Pixel>& reference, const Rect& block, Mv mv, FilterChoice choice,
                View<Intermediate> target);
  void interpolate_subblocks(const ReferencePlane<Pixel>& reference, const Rect& block, View<const Point> vectors,
                             const ProfPattern* prof, View<Intermediate> target);

  void warp_uniformly(const ReferencePlane<Pixel>& reference, const Rect& area, Mv mv, View<Intermediate> target);

  InterpolationKernels<Pixel> kernels_;
  EdgeBuffer<Pixel> edges_{};
  std::array<Point, size_t{kMaxSubblocks} * kMaxSubblocks> subblock_vectors_{};
  std::array<int16_t, size_t{EdgeBuffer<Pixel>::kRows} * kResampledTile.width> resampled_rows_{};
};

}  // namespace quintet
