// Bi-prediction with decoder-side vector refinement (clause 8.5.3) and optical flow (clause 8.5.6.5).
#pragma once

#include <array>

#include "coding/inter/block_interpolator.h"
#include "coding/inter/refinement.h"
#include "dsp/motion_refinement.h"

namespace quintet {

// What the search of one subblock has found.
struct DmvrResult {
  Mv offset;
  int cost = 0;
};

// The offset of least cost, refined to a fraction of a sample. The centre's cost must already be favoured.
DmvrResult best_dmvr_offset(const DmvrCosts& costs);

template <class Pixel>
class RefinedPredictor {
 public:
  explicit RefinedPredictor(CpuLevel level);

  void predict_luma(const Slice& slice, const CodingUnit& cu, RefinementTools tools, View<Pixel> target,
                    Refinement& refinement);
  // Only for units with DMVR.
  void predict_chroma(const Slice& slice, const CodingUnit& cu, int component, View<Pixel> target,
                      const Refinement& refinement);

 private:
  // One list's view of the unit, with all the samples that its unrefined vector needs.
  struct Source {
    ReferencePlane<Pixel> reference;
    Displacement unrefined;
    View<const Pixel> samples;  // At the unit's whole-sample position.
  };
  using Sources = std::array<Source, 2>;

  // A subblock's samples and filter support, and two more columns on each side.
  struct alignas(kRowAlignment) PaddedBlock {
    static constexpr int kStride = 32;
    std::array<Pixel, kStride*(kRefinedBlockSize + kLumaTaps) + kRowAlignment> samples;
  };

  Sources sources_of(const Slice& slice, const CodingUnit& cu, int component);
  DmvrResult search(const Sources& sources, const Rect& block);
  View<const Pixel> refined_samples(const Source& source, const Rect& block, Point whole, PaddedBlock& padded) const;
  // `block` is in the component's samples, from the unit's origin, where `target` also is.
  void predict_block(const Sources& sources, const Rect& block, const std::array<Mv, 2>& vectors, bool alt_half_pel,
                     bool optical_flow, View<Pixel> target);

  // Without DMVR, optical flow interpolates this much at once.
  static constexpr int kMaxBlockSide = 64;

  InterpolationKernels<Pixel> interpolation_;
  RefinementKernels<Pixel> kernels_;
  std::array<DmvrBlock, 2> search_blocks_{};
  std::array<PaddedBlock, 2> padded_{};
  alignas(
      kRowAlignment) std::array<std::array<Intermediate, size_t{kMaxBlockSide} * kMaxBlockSide>, 2> intermediates_{};
  std::array<EdgeBuffer<Pixel>, 2> edges_{};
};

}  // namespace quintet
