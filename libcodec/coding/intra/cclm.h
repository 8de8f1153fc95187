// Chroma from luma by a linear model (clause 8.4.5.2.14).
#pragma once

#include <array>

#include "coding/intra/intra_block.h"
#include "dsp/intra.h"

namespace quintet {

struct Sps;

struct CclmRules {
  LumaFilter filter = LumaFilter::TwoRows;
  int ctu_height = 0;  // In chroma samples.

  static CclmRules of(const Sps& sps);
};

struct SamplePair {
  int luma = 0;
  int chroma = 0;
};

// The line through the means of the two darker and the two brighter pairs.
LinearModel fit_linear_model(const std::array<SamplePair, 4>& pairs);

// Downsamples the luma of a block once, and then predicts any of the three modes of either component. The neighbours
// are read by each prediction. Meant for the stack.
template <class Pixel>
class CclmPredictor {
 public:
  // `block` is that of either chroma component, and `luma` the reconstruction at its top-left corner.
  CclmPredictor(const IntraKernels<Pixel>& kernels, const CclmRules& rules, View<const Pixel> luma,
                const IntraBlock& block);

  // `chroma` is the reconstruction of the component at the block's top-left corner, and `mode` is 81..83.
  void predict(View<Pixel> target, View<const Pixel> chroma, int mode) const;

 private:
  int padded_luma(LumaFilter filter, int x, int y) const;
  LinearModel model(View<const Pixel> chroma, int mode) const;

  const IntraKernels<Pixel>& kernels_;
  View<const Pixel> luma_;
  IntraBlock block_;
  LumaFilter filter_;
  LumaFilter filter_above_;
  alignas(32) std::array<Pixel, kMaxTransformSize * kMaxTransformSize> downsampled_;
};

}  // namespace quintet
