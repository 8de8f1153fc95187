// The prediction samples of inter units (clause 8.5.6), before luma mapping and the blend of CIIP.
#pragma once

#include <array>
#include <memory>

#include "coding/coding_unit.h"
#include "coding/inter/refinement.h"
#include "coding/slice.h"
#include "dsp/cpu_level.h"
#include "dsp/weighting.h"

namespace quintet {

// One for each worker. Of a unit it reads the area, `inter` and `syntax`, and it needs no motion field. Targets are at
// the unit's origin. Vectors may point anywhere.
template <class Pixel>
class InterPredictor {
 public:
  explicit InterPredictor(CpuLevel level);
  ~InterPredictor();
  InterPredictor(InterPredictor&&) noexcept;
  InterPredictor& operator=(InterPredictor&&) noexcept;

  // `refinement` is written by the first and read by the second, and only if uses_dmvr().
  void predict_luma(const Slice& slice, const CodingUnit& cu, View<Pixel> target, Refinement& refinement);
  void predict_chroma(const Slice& slice, const CodingUnit& cu, View<Pixel> cb, View<Pixel> cr,
                      const Refinement& refinement);
  // All components that the sequence has.
  void predict(const Slice& slice, const CodingUnit& cu, const std::array<View<Pixel>, kMaxComponents>& targets,
               Refinement& refinement);

  // For motion search: the luma of one list without weights, as samples or as intermediates for weighting().
  void interpolate(const Slice& slice, int list, int ref_idx, const Rect& area, Mv mv, bool alt_half_pel,
                   View<Pixel> target);
  void interpolate(const Slice& slice, int list, int ref_idx, const Rect& area, Mv mv, bool alt_half_pel,
                   View<Intermediate> target);
  // With `prof`, refined wherever the standard does so; otherwise never.
  void interpolate_affine(const Slice& slice, int list, const Rect& area, const InterMotion& inter, bool prof,
                          View<Intermediate> target);

  const WeightingKernels<Pixel>& weighting() const;

 private:
  class Workspace;
  std::unique_ptr<Workspace> workspace_;
};

}  // namespace quintet
