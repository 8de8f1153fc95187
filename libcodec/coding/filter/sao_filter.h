// Sample adaptive offset of a region, with its boundary rules (clause 8.8.4).
#pragma once

#include "coding/ctu.h"
#include "coding/filter/boundaries.h"
#include "dsp/sao.h"

namespace quintet {

// One component of a region.
template <class Pixel>
struct SaoBlock {
  View<Pixel> target;
  View<const Pixel> source;  // Deblocked, with its surroundings.
  const Pixel* above;        // Stands in for the row above the source.
  Size size;
};

// Writes every sample of the target, whether it gets an offset or not.
template <class Pixel>
void apply_offsets(const SaoKernels<Pixel>& kernels, const SaoBlock<Pixel>& block, const FilterRegion& region,
                   const SaoComponent& sao, int bit_depth);

}  // namespace quintet
