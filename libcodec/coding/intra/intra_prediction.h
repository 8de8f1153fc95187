// Intra prediction of the blocks of a coding unit whose modes are known, each in one call.
#pragma once

#include "base/frame.h"
#include "coding/coding_unit.h"
#include "dsp/intra.h"

namespace quintet {

struct Sps;

// Both read the neighbours from `frame`. `target` is the top-left corner of the block, and may lie in the frame.

// Call it for each luma transform block in turn, and add that block's residual before the next call. Of sub-partitions
// narrower than 4, the first of each group predicts the whole group, and the others do nothing.
template <class Pixel>
void predict_intra_luma(const IntraKernels<Pixel>& kernels, const Frame& frame, const CodingUnit& cu,
                        const TransformUnit& tu, View<Pixel> target);

// For a transform unit that carries chroma, once its luma is reconstructed.
template <class Pixel>
void predict_intra_chroma(const IntraKernels<Pixel>& kernels, const Sps& sps, const Frame& frame, const CodingUnit& cu,
                          const TransformUnit& tu, View<Pixel> cb_target, View<Pixel> cr_target);

// The intra half of combined inter and intra prediction: planar over the whole unit. The block is at least 4 wide.
template <class Pixel>
void predict_ciip_planar(const IntraKernels<Pixel>& kernels, const Frame& frame, const CodingUnit& cu, int component,
                         View<Pixel> target);

}  // namespace quintet
