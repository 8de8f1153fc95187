// Forecasts what each split of a node and each family of modes would gain, so that the search spends its time where the
// bits are. Three small networks, which scripts/fit-search-models fits to the outcomes of wide searches.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "base/geometry.h"
#include "coding/partition/split.h"
#include "dsp/network.h"

namespace quintet {

// What a block of an inter slice may try beyond regular merge.
enum class ModeFamily : uint8_t { SubblockMerge, Motion, Affine, Mmvd, Gpm, Intra };

inline constexpr int kNodeFeatureCount = 44;
inline constexpr int kSplitFeatureCount = kNodeFeatureCount + 12;  // With the outcomes of earlier splits.
inline constexpr int kModeFeatureCount = 32;
using NodeFeatures = std::array<float, kNodeFeatureCount>;
using SplitFeatures = std::array<float, kSplitFeatureCount>;
using ModeFeatures = std::array<float, kModeFeatureCount>;

// By Split or ModeFamily: log2 of the expected gain in bits over the best so far. A mode's gain counts only where its
// unit ends up in the stream.
using Gains = std::array<float, kSplitCount>;

class GainModel {
 public:
  explicit GainModel(CpuLevel level) : kernels_(NetworkKernels::for_level(level)) {}

  Gains of_splits(const SplitFeatures& features, bool intra_slice) const;
  Gains of_modes(const ModeFeatures& features) const;

 private:
  NetworkKernels kernels_;
};

// Log2 of the time that a block takes, relative to 16x16. It grows more slowly than the area.
float log2_time_of(const Rect& block);

template <size_t kInputs, size_t kOutputs>
struct NetworkLayer {
  std::array<float, kOutputs> biases;
  std::array<float, kInputs * kOutputs> weights;  // A row for each input.
};

template <size_t kInputs>
struct GainNetwork {
  NetworkLayer<kInputs, 32> first;
  NetworkLayer<32, 16> second;
  NetworkLayer<16, 16> last;  // The gains, and zeros up to a whole vector.
};

extern const GainNetwork<kSplitFeatureCount> kInterSplitNetwork;
extern const GainNetwork<kSplitFeatureCount> kIntraSplitNetwork;
extern const GainNetwork<kModeFeatureCount> kModeNetwork;

}  // namespace quintet
