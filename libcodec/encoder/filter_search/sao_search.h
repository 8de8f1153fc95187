// Chooses the sample adaptive offsets of a CTU.
#pragma once

#include "dsp/filter_statistics.h"
#include "encoder/filter_search/filter_search.h"

namespace quintet {

// Sets Ctu::sao of a deblocked CTU. Those to the left and above must have theirs, and the band must not be offset yet.
template <class Pixel>
void choose_sao(CodedPicture& picture, int ctu_address, const FilterSearchTask& task,
                const FilterStatisticsKernels<Pixel>& kernels);

// Sets the SAO flags of each slice by what its CTUs use.
void set_sao_flags(CodedPicture& picture);

}  // namespace quintet
