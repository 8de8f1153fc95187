// What the ALF search knows of each CTU.
#pragma once

#include <array>

#include "encoder/filter_search/filter_search.h"
#include "encoder/filter_search/wiener.h"

namespace quintet {

using ClassCorrelations = std::array<Correlation<kAlfLumaInputs>, kAlfClasses>;

struct AlfStatistics {
  ClassCorrelations luma;  // Of an empty class, only `samples` is set.
  std::array<Correlation<kAlfJointInputs>, 2> chroma;
};

// The working memory of one worker.
class AlfMeasurer {
 public:
  // The CTU's band must have had its SAO. Only the rows above the line boundary are looked at, and stand for all.
  template <class Pixel>
  void measure(AlfStatistics& statistics, const CodedPicture& picture, int ctu_address, const FilterSearchTask& task,
               const AlfKernels<Pixel>& alf, const FilterStatisticsKernels<Pixel>& kernels);

 private:
  AlfTile luma_;
  AlfTile chroma_;
  AlfClassMap classes_{};
  AlfLumaSums sums_;
};

// The statistics of the chroma filter alone.
Correlation<kAlfChromaInputs> chroma_part(const Correlation<kAlfJointInputs>& joint);

// Those of the cross-component filter, for the error that a chroma filter leaves.
Correlation<kAlfCrossInputs> cross_part(const Correlation<kAlfJointInputs>& joint,
                                        const Coefficients<kAlfChromaInputs>& chroma_filter);

}  // namespace quintet
