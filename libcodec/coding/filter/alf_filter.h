// The adaptive loop filter of a region: its padding and its choice of filters (clause 8.8.5).
#pragma once

#include <array>

#include "base/frame.h"
#include "coding/ctu.h"
#include "coding/filter/boundaries.h"
#include "dsp/alf.h"

namespace quintet {

struct Slice;

// Fills a tile with one component of a region, whose first sample is `source`, and pads it where the region is closed.
template <class Pixel>
void load_alf_tile(AlfTile& tile, const AlfKernels<Pixel>& kernels, View<const Pixel> source,
                   const FilterRegion& region, ChromaFormat format, int component);

// The working memory of one worker.
class AlfFiltering {
 public:
  // To be called whenever the APSs of earlier calls may be gone.
  void forget_apss() {
    for (CachedSet& set : signalled_sets_) set.aps = nullptr;
  }

  // Writes the components for which the region's CTU has ALF on, and corrects those for which it has CC-ALF on.
  // `sources` are the region's first samples after SAO, outside the frame.
  template <class Pixel>
  void apply(const AlfKernels<Pixel>& kernels, const Frame& frame,
             const std::array<View<const Pixel>, kMaxComponents>& sources, const FilterRegion& region,
             const Slice& slice);

 private:
  struct CachedSet {
    const AlfAps* aps = nullptr;
    int bit_depth = 0;
    AlfClassWeights weights;
  };

  const AlfClassWeights& luma_weights(const Slice& slice, int filter_set, int bit_depth);

  AlfTile tile_;
  AlfClassMap classes_{};
  std::array<CachedSet, kAlfFixedFilterSets> fixed_sets_;
  std::array<CachedSet, kApsIdCount> signalled_sets_;
};

}  // namespace quintet
