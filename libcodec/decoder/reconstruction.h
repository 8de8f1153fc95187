// From the units of a CTU to its samples before the loop filters (clauses 8.4 to 8.7).
#pragma once

#include <array>

#include "coding/coded_picture.h"
#include "coding/filter/luma_mapping.h"
#include "coding/inter/inter_predictor.h"
#include "coding/residual/residual.h"
#include "dsp/intra.h"
#include "dsp/residual.h"

namespace quintet {

// The kernels and working memory of one worker. It keeps nothing between calls.
template <class Pixel>
class CtuReconstructor {
 public:
  explicit CtuReconstructor(CpuLevel level);

  // The CTU's motion must be derived, and its neighbours and the reference rows that it reads be ready. Also stores
  // the CTU's temporal motion, which depends on the samples through decoder-side refinement.
  void reconstruct(const CodedPicture& picture, const Ctu& ctu, const LumaMapping& mapping);

 private:
  View<Pixel> samples(int component, Point luma) const { return frame_->at_luma<Pixel>(component, luma); }

  void reconstruct_unit(const CodingUnit& cu);
  void predict_inter(const CodingUnit& cu);
  void blend_with_planar(const CodingUnit& cu);
  void copy_block_of_picture(const CodingUnit& cu);
  void copy_palette_samples(const CodingUnit& cu);

  void reconstruct_transform_unit(const CodingUnit& cu, const TransformUnit& tu);
  void decode_residual(const CodingUnit& cu, const TransformUnit& tu, int component);
  void decode_chroma_residuals(const CodingUnit& cu, const TransformUnit& tu, int count);
  void add_colour_transformed(const CodingUnit& cu, const TransformUnit& tu);
  void add_residual(int component, const Rect& luma_area);
  int chroma_scale(Point luma);

  IntraKernels<Pixel> intra_kernels_;
  TransformKernels transform_kernels_;
  ResidualKernels<Pixel> residual_kernels_;
  LumaMappingKernels<Pixel> mapping_kernels_;
  InterPredictor<Pixel> inter_;

  // Of the current call.
  const CodedPicture* picture_ = nullptr;
  const Frame* frame_ = nullptr;
  const Slice* slice_ = nullptr;
  const Ctu* ctu_ = nullptr;
  const LumaMapping* mapping_ = nullptr;
  bool scales_chroma_ = false;
  std::array<int, 4> chroma_scales_{};  // By 64x64 area; 0 until needed.

  Refinement refinement_;
  std::array<ResidualBuffer, kMaxComponents> residuals_;
  alignas(kRowAlignment) std::array<Pixel, size_t{kMaxTransformSize} * (kMaxTransformSize + 1)> planar_;
};

}  // namespace quintet
