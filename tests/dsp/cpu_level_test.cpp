#include "dsp/cpu_level.h"

#include <gtest/gtest.h>

#include <bit>

#include "dsp/analysis.h"
#include "dsp/deblocking.h"
#include "dsp/distortion.h"
#include "dsp/filter_statistics.h"
#include "dsp/flow.h"
#include "dsp/interpolation.h"
#include "dsp/intra.h"
#include "dsp/luma_mapping.h"
#include "dsp/motion_refinement.h"
#include "dsp/network.h"
#include "dsp/residual.h"
#include "dsp/transform.h"
#include "dsp/trellis.h"

namespace quintet::testing {
namespace {

// How many entries of the tables a level leaves plain.
template <class... Kernels>
int plain_entries(CpuLevel level) {
  const auto count = [&]<class Table>(const Table& plain) {
    using Entries = std::array<uintptr_t, sizeof(Table) / sizeof(uintptr_t)>;
    const auto before = std::bit_cast<Entries>(plain);
    const auto after = std::bit_cast<Entries>(Table::for_level(level));
    int same = 0;
    for (size_t i = 0; i < before.size(); ++i) same += static_cast<int>(before[i] == after[i]);
    return same;
  };
  return (count(Kernels::for_level(CpuLevel::Scalar)) + ...);
}

template <template <class> class... Kernels>
int plain_entries(CpuLevel level) {
  return plain_entries<Kernels<uint8_t>..., Kernels<uint16_t>...>(level);
}

// Otherwise the other tests would hold the plain kernels against themselves.
TEST(CpuLevel, VectorLevelsReplaceThePlainKernels) {
  for (const CpuLevel level : supported_cpu_levels()) {
    if (level == CpuLevel::Scalar) continue;
    SCOPED_TRACE(name_of(level));
    EXPECT_EQ((plain_entries<LevelKernels, NetworkKernels, TransformKernels, TrellisKernels>(level)), 0);
    EXPECT_EQ(
        (plain_entries<AlfKernels, AnalysisKernels, DeblockingKernels, DistortionKernels, FlowKernels, IntraKernels,
                       LumaMappingKernels, RefinementKernels, ResidualKernels, SaoKernels, WeightingKernels>(level)),
        0);
    // resample and sao_bands have no vector version, for either sample type.
    EXPECT_EQ(plain_entries<InterpolationKernels>(level), 2);
    EXPECT_EQ(plain_entries<FilterStatisticsKernels>(level), 2);
  }
}

#if defined(__aarch64__)
TEST(CpuLevel, ArmHasNeon) {
  EXPECT_EQ(supported_cpu_levels().back(), CpuLevel::Neon);
}
#endif

}  // namespace
}  // namespace quintet::testing
