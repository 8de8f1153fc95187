// Outcomes of the tree search, to which the split model is fitted. Only a build with -Dsplit_samples=true writes them.
#pragma once

#include <cstdio>
#include <cstdlib>

#include "encoder/search/split_model.h"

namespace quintet {

#ifdef QUINTET_SPLIT_SAMPLES
inline constexpr bool kWritesSplitSamples = true;
#else
inline constexpr bool kWritesSplitSamples = false;
#endif

// All floats, so that a file of them is one matrix.
struct SplitSample {
  SplitFeatures features{};
  float intra_slice = 0;
  float whole_cost = 0;
  std::array<float, kSplitCount> gains{};  // The winner's, 0 for the other splits that were tried, and -1 for the rest.
};

// Appends to the file that the environment variable QUINTET_SPLIT_SAMPLES names.
inline void write_split_sample(const SplitSample& sample) {
  static const char* const path = std::getenv("QUINTET_SPLIT_SAMPLES");
  static std::FILE* const file = path != nullptr ? std::fopen(path, "ab") : nullptr;
  if (file != nullptr) std::fwrite(&sample, sizeof sample, 1, file);
}

}  // namespace quintet
