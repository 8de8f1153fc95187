// Luma mapping with chroma scaling (clauses 8.7.5.2, 8.7.5.3 and 8.8.2).
#pragma once

#include <array>
#include <cstdint>

#include "base/geometry.h"
#include "dsp/luma_mapping.h"

namespace quintet {

struct CodedPicture;
struct Ctu;
struct LmcsAps;

// The model of one picture. It is cheap to make, and the kernels of dsp/luma_mapping.h apply it.
class LumaMapping {
 public:
  LumaMapping() = default;
  // Throws Error if the model is not legal at this bit depth.
  LumaMapping(const LmcsAps& aps, int bit_depth);

  // For the finished luma inter prediction of a slice with sh_lmcs_used_flag; with CIIP, before the blend.
  const PiecewiseLinear& forward() const { return forward_; }
  const PiecewiseLinear& inverse() const { return inverse_; }

  // varScale for the chroma residuals of more than 4 samples at a luma position of the CTU. It is the same throughout
  // each aligned 64x64 area, and depends on the unfiltered luma beside that area and on CodedPicture::blocks.
  template <class Pixel>
  int chroma_scale(const CodedPicture& picture, const Ctu& ctu, Point luma) const;

 private:
  PiecewiseLinear forward_;
  PiecewiseLinear inverse_;
  std::array<int16_t, kMappingPieces> chroma_scales_{};
};

}  // namespace quintet
