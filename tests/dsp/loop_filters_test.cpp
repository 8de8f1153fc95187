// Each kernel of the loop filters and of their search, at every CPU level, against its plain version.
#include <gtest/gtest.h>

#include <memory>

#include "dsp/alf.h"
#include "dsp/deblocking.h"
#include "dsp/filter_statistics.h"
#include "dsp/luma_mapping.h"
#include "dsp/sao.h"
#include "support/random.h"

namespace quintet::testing {
namespace {

constexpr std::array<ChromaFormat, 3> kFormats{ChromaFormat::Yuv420, ChromaFormat::Yuv422, ChromaFormat::Yuv444};

// Calls `check` with a sample type, its bit depth and a source of random numbers, some times for each depth.
template <class Check>
void for_each_depth(int rounds, Check check) {
  Random random(7);
  for (int round = 0; round < rounds; ++round) {
    SCOPED_TRACE(::testing::Message() << "round " << round);
    check(uint8_t{}, 8, random);
    check(uint16_t{}, round % 4 == 0 ? 9 : 10, random);
  }
}

// `run` takes a table of kernels and returns what they made.
template <class Kernels, class Run>
void expect_levels_agree(Run run) {
  const auto expected = run(Kernels::for_level(CpuLevel::Scalar));
  for (const CpuLevel level : supported_cpu_levels()) {
    if (level == CpuLevel::Scalar) continue;
    EXPECT_TRUE(run(Kernels::for_level(level)) == expected) << name_of(level);
  }
}

// Extremes, or noise of any strength anywhere in the range.
template <class Pixel>
RandomBlock<Pixel> random_samples(Random& random, Size size, int bit_depth) {
  const int top = max_sample(bit_depth);
  if (random.one_in(4)) return {random, size, 0, top, true};
  const int spread = top >> random.between(0, bit_depth - 1);
  const int low = random.between(0, top - spread);
  return {random, size, low, low + spread};
}

TEST(LumaMappingKernels, Map) {
  for_each_depth(40, []<class Pixel>(Pixel, int bit_depth, Random& random) {
    PiecewiseLinear function;
    for (int i = 0; i < kMappingPieces; ++i) {
      const int length = random.one_in(4) ? 0 : random.between(1, max_sample(bit_depth) / 15);
      function.start[i] = static_cast<int16_t>(i == 0 ? 0 : function.start[i - 1] + length);
      function.base[i] = static_cast<int16_t>(random.between(0, max_sample(bit_depth)));
      function.slope[i] = static_cast<int16_t>(random.between(0, 16384));
    }
    const Size size{4 * random.between(1, 16), 4 * random.between(1, 3)};
    const RandomBlock<Pixel> input(random, size, 0, max_sample(bit_depth));
    expect_levels_agree<LumaMappingKernels<Pixel>>([&](const auto& kernels) {
      RandomBlock<Pixel> block = input;
      kernels.map(block.view(), size, function, bit_depth);
      return block;
    });
  });
}

TEST(LumaMappingKernels, ScaleResidual) {
  for_each_depth(20, []<class Pixel>(Pixel, int bit_depth, Random& random) {
    const Size size{2 << random.between(0, 5), 2};
    const int range = random.one_in(2) ? 32767 : 1100;
    const int scale = random.one_in(4) ? 16384 : random.between(256, 16384);
    const RandomBlock<int16_t> input(random, size, -range - 1, range);
    expect_levels_agree<LumaMappingKernels<Pixel>>([&](const auto& kernels) {
      RandomBlock<int16_t> block = input;
      kernels.scale_residual(block.view(), size, scale, bit_depth);
      return block;
    });
  });
}

TEST(SaoKernels, BandsAndEdges) {
  for_each_depth(40, []<class Pixel>(Pixel, int bit_depth, Random& random) {
    const Size size{random.between(1, 70), random.between(1, 6)};
    RandomBlock<Pixel> source = random_samples<Pixel>(random, size, bit_depth);
    const int largest = max_sample(bit_depth - 5);
    SaoOffsets offsets;
    for (int8_t& offset : offsets) offset = static_cast<int8_t>(random.between(-largest, largest));
    const int first_band = ((source.view().at(0, 0) >> (bit_depth - 5)) - random.between(0, 3)) & (kSaoBands - 1);
    const int edge_class = random.between(0, 3);
    expect_levels_agree<SaoKernels<Pixel>>([&](const auto& kernels) {
      std::array targets{source, source};
      kernels.offset_bands(targets[0].view(), source.view(), size, first_band, offsets, bit_depth);
      kernels.offset_edges(targets[1].view(), source.view(), source.view().row(-5), size, edge_class, offsets,
                           bit_depth);
      return targets;
    });
  });
}

constexpr Size kEdgeArea{64, 64};

// Nearly flat squares with steps between them, so that every filter gets chosen.
template <class Pixel>
RandomBlock<Pixel> blocky_samples(Random& random, int bit_depth) {
  RandomBlock<Pixel> block(random, kEdgeArea, 0, 0);
  const int top = max_sample(bit_depth);
  const int mean = random.one_in(2) ? top * random.between(0, 1) : random.between(0, top);
  for (int top_row = -16; top_row < kEdgeArea.height; top_row += 16) {
    for (int left = -16; left < kEdgeArea.width; left += 16) {
      const int level = mean + random.between(-12, 12) * (1 << (bit_depth - 8));
      const int noise = random.one_in(12) ? top : max_sample(random.between(0, bit_depth - 6));
      for (int i = 0; i < 256; ++i) {
        block.view().at(left + i % 16, top_row + i / 16) =
            static_cast<Pixel>(clip3(0, top, level + random.between(0, noise)));
      }
    }
  }
  return block;
}

EdgeSegment random_segment(Random& random, int length_p, int length_q, int bit_depth) {
  if (random.one_in(6)) return {};
  return {static_cast<int16_t>(random.between(1, random.one_in(2) ? 40 : 395) >> (10 - bit_depth)),
          static_cast<int16_t>(random.between(6, 88) << (bit_depth - 8)),
          static_cast<uint8_t>(length_p),
          static_cast<uint8_t>(length_q),
          random.one_in(8),
          random.one_in(8)};
}

// Spans on edges `spacing` apart, with neighbours across the edges next to each other.
template <class Span, class Fill>
std::vector<Span> random_spans(Random& random, EdgeDirection direction, int spacing, int lines, Fill fill) {
  std::vector<Span> spans;
  for (int along = 0; along < kEdgeArea.width; along += lines) {
    for (int across = 0; across < kEdgeArea.width; across += spacing) {
      if (random.one_in(5)) continue;
      Span& span = spans.emplace_back();
      span.x = static_cast<uint8_t>(direction == kVerticalEdge ? across : along);
      span.y = static_cast<uint8_t>(direction == kVerticalEdge ? along : across);
      fill(span, direction == kHorizontalEdge && across == 0);
    }
  }
  return spans;
}

TEST(DeblockingKernels, Luma) {
  for_each_depth(60, []<class Pixel>(Pixel, int bit_depth, Random& random) {
    const EdgeDirection direction = random.one_in(2) ? kVerticalEdge : kHorizontalEdge;
    const int spacing = 4 << random.between(0, 2);
    const auto spans = random_spans<LumaSpan>(random, direction, spacing, 8, [&](LumaSpan& span, bool at_top) {
      for (EdgeSegment& segment : span.segments) {
        int p = spacing == 4 ? 1 : random.between(1, 3);
        int q = p;
        if (spacing == 16) {
          p = at_top ? 3 : 3 + 2 * random.between(0, 2);
          q = 3 + 2 * random.between(p == 3 ? 1 : 0, 2);
        }
        segment = random_segment(random, p, q, bit_depth);
      }
    });
    const RandomBlock<Pixel> input = blocky_samples<Pixel>(random, bit_depth);
    expect_levels_agree<DeblockingKernels<Pixel>>([&](const auto& kernels) {
      RandomBlock<Pixel> block = input;
      (spacing == 16 ? kernels.long_luma : kernels.short_luma)[direction](block.view(), spans, bit_depth);
      EXPECT_FALSE(block == input);
      return block;
    });
  });
}

TEST(DeblockingKernels, Chroma) {
  for_each_depth(20, []<class Pixel>(Pixel, int bit_depth, Random& random) {
    const EdgeDirection direction = random.one_in(2) ? kVerticalEdge : kHorizontalEdge;
    const int lines = random.one_in(2) ? 2 : 4;
    const auto spans = random_spans<ChromaSpan>(random, direction, 8, 4, [&](ChromaSpan& span, bool at_top) {
      for (int i = 0; i < 4; ++i) {
        const int length = random.one_in(3) ? 1 : 3;
        span.segments[i] = lines == 4 && i % 2 == 1 ? span.segments[i - 1]
                                                    : random_segment(random, at_top ? 1 : length, length, bit_depth);
      }
    });
    const std::array input{blocky_samples<Pixel>(random, bit_depth), blocky_samples<Pixel>(random, bit_depth)};
    expect_levels_agree<DeblockingKernels<Pixel>>([&](const auto& kernels) {
      auto planes = input;
      kernels.chroma[direction](planes[0].view(), planes[1].view(), spans, lines, bit_depth);
      return planes;
    });
  });
}

template <class Pixel>
std::unique_ptr<AlfTile> tile_of(const AlfKernels<Pixel>& kernels, RandomBlock<Pixel>& samples, Size size,
                                 int lines = 0) {
  constexpr int kBorder = AlfTile::kBorder;
  auto tile = std::make_unique<AlfTile>();
  tile->size = size;
  tile->line_above = lines == 1;
  tile->line_below = lines == 2;
  kernels.load(tile->row(-kBorder) - kBorder, samples.view().offset(-kBorder, -kBorder),
               {size.width + 2 * kBorder, size.height + 2 * kBorder});
  return tile;
}

AlfWeights random_weights(Random& random, size_t taps, int range, bool clipping, int bit_depth) {
  std::vector<int8_t> coefficients(taps);
  std::vector<uint8_t> clip_indices(taps);
  for (int8_t& value : coefficients) value = static_cast<int8_t>(random.between(-range, range - 1));
  for (uint8_t& index : clip_indices) index = static_cast<uint8_t>(clipping ? random.between(0, 3) : 0);
  return AlfWeights::make(coefficients, clip_indices, bit_depth);
}

TEST(AlfKernels, ClassesAndFilters) {
  for_each_depth(40, []<class Pixel>(Pixel, int bit_depth, Random& random) {
    const Size size{8 * random.between(1, 16), 4 * random.between(1, 4)};
    const int lines = random.between(0, 2);
    const int range = random.one_in(2) ? 8 : 128;
    const bool clipping = random.one_in(3);
    const auto set = std::make_unique<AlfClassWeights>();
    for (int i = 0; i < kAlfClasses; ++i) set->assign(i, random_weights(random, 12, range, clipping, bit_depth));
    const AlfWeights chroma = random_weights(random, 6, range, clipping, bit_depth);
    AlfCrossComponentFilter cross;
    for (int8_t& value : cross) value = static_cast<int8_t>(random.between(-1, 1) * (1 << random.between(0, 6)));
    const ChromaFormat format = kFormats[random.between(0, 2)];
    RandomBlock<Pixel> source = random_samples<Pixel>(random, size, bit_depth);

    expect_levels_agree<AlfKernels<Pixel>>([&](const auto& kernels) {
      const auto tile = tile_of(kernels, source, size, lines);
      AlfClassMap classes{};
      kernels.classify(classes, *tile, bit_depth);
      std::array targets{source, source, source};
      kernels.filter_luma(targets[0].view(), *tile, classes, *set, bit_depth);
      kernels.filter_cross(targets[1].view(), *tile, cross, format, bit_depth);
      tile->size = {size.width / 2, size.height / 2};
      kernels.filter_chroma(targets[2].view(), *tile, chroma, bit_depth);
      for (auto& row : classes) std::fill(row.begin() + size.width / 4, row.end(), 0);
      return std::pair(classes, targets);
    });
  });
}

TEST(FilterStatisticsKernels, SaoEdges) {
  for_each_depth(20, []<class Pixel>(Pixel, int bit_depth, Random& random) {
    const Size size{random.between(1, 128), 12};
    const RowSampling rows{random.between(0, 2), size.height, random.between(1, 3)};
    const int edge_class = random.between(0, 3);
    RandomBlock<Pixel> original = random_samples<Pixel>(random, size, bit_depth);
    RandomBlock<Pixel> deblocked = random_samples<Pixel>(random, size, bit_depth);
    expect_levels_agree<FilterStatisticsKernels<Pixel>>([&](const auto& kernels) {
      return kernels.sao_edges(original.view(), deblocked.view(), size.width, rows, edge_class);
    });
  });
}

template <class Pixel>
void expect_alf_sums_agree(RandomBlock<Pixel>& original, RandomBlock<Pixel>& decoded, Size size, int step,
                           ChromaFormat format, int bit_depth) {
  const auto alf = AlfKernels<Pixel>::for_level(CpuLevel::Scalar);
  const auto luma = tile_of(alf, decoded, size);
  const auto chroma = tile_of(alf, decoded, in_component({0, 0, size.width, size.height}, format, kCb).size());
  AlfClassMap classes{};
  alf.classify(classes, *luma, bit_depth);
  expect_levels_agree<FilterStatisticsKernels<Pixel>>([&](const auto& kernels) {
    AlfLumaSums sums{};
    kernels.alf_luma(sums, original.view(), *luma, classes, {0, size.height / 4, step});
    std::array<ProductSums<kAlfJointInputs>, 2> chroma_sums{};
    kernels.alf_chroma(chroma_sums[0], original.view(), *chroma, luma.get(), format, {0, chroma->size.height, step});
    kernels.alf_chroma(chroma_sums[1], original.view(), *chroma, nullptr, format, {0, chroma->size.height, step});
    return std::tuple(sums.blocks, sums.products, chroma_sums);
  });
}

TEST(FilterStatisticsKernels, Alf) {
  for_each_depth(12, []<class Pixel>(Pixel, int bit_depth, Random& random) {
    const Size size{8 * random.between(1, 16), 4 * random.between(1, 8)};
    RandomBlock<Pixel> original = random_samples<Pixel>(random, size, bit_depth);
    RandomBlock<Pixel> decoded = random_samples<Pixel>(random, size, bit_depth);
    expect_alf_sums_agree(original, decoded, size, random.between(1, 2), kFormats[random.between(0, 2)], bit_depth);
  });
}

TEST(FilterStatisticsKernels, LargestSumsDoNotOverflow) {
  for_each_depth(2, []<class Pixel>(Pixel, int bit_depth, Random& random) {
    const Size size{128, 128};
    RandomBlock<Pixel> original(random, size, 0, 0);
    RandomBlock<Pixel> stripes = original;
    for (int y = -4; y < size.height + 4; y += 2) {
      std::fill_n(stripes.view().row(y) - 4, size.width + 8, max_sample(bit_depth));
    }
    expect_alf_sums_agree(original, stripes, size, 1, ChromaFormat::Yuv444, bit_depth);
  });
}

}  // namespace
}  // namespace quintet::testing
