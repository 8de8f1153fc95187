#include "encoder/lookahead/pyramid.h"

namespace quintet {

void build_pyramid(Pyramid& pyramid, PyramidPools& pools, CpuLevel cpu) {
  const Frame& source = pyramid[0];
  extend_borders(source, 0, source.format.size.height);
  with_sample_type(source.format.bit_depth, [&]<class Pixel>(Pixel) {
    const auto kernels = AnalysisKernels<Pixel>::for_level(cpu);
    for (int level = 1; level < kPyramidLevels; ++level) {
      const Size size{source.format.size.width >> level, source.format.size.height >> level};
      pyramid[level] = pools[level].take({size, ChromaFormat::Gray, source.format.bit_depth}, source.margin);
      kernels.halve(pyramid[level].view<Pixel>(kLuma), pyramid[level - 1].view<Pixel>(kLuma),
                    {round_up(size.width, 16), size.height});
      extend_borders(pyramid[level], 0, size.height);
    }
  });
}

}  // namespace quintet
