// The loop filters, and the statistics from which the encoder chooses them.
#include <vector>

#include "dsp/alf.h"
#include "dsp/deblocking.h"
#include "dsp/filter_statistics.h"
#include "dsp/luma_mapping.h"
#include "dsp/sao.h"
#include "kernel_benchmark.h"

namespace quintet::benchmarks {
namespace {

constexpr Sizes kEdgeAreas{{64, 64}};

// All edges of one direction that are `spacing` apart.
template <class Span, class Pixel>
std::vector<Span> edges(const Trial<Pixel>& t, EdgeDirection direction, int spacing, uint8_t length) {
  constexpr int kScale = 1 << (Trial<Pixel>::kBitDepth - 8);
  Span span;
  span.segments.fill({4 * kScale, 60 * kScale, length, length});
  const auto lines = static_cast<int>(16 / span.segments.size());
  std::vector<Span> spans;
  for (int along = 0; along < t.size.width; along += lines) {
    for (int across = spacing; across <= t.size.width; across += spacing) {
      span.x = static_cast<uint8_t>(direction == kVerticalEdge ? across : along);
      span.y = static_cast<uint8_t>(direction == kVerticalEdge ? along : across);
      spans.push_back(span);
    }
  }
  return spans;
}

// The filters work in place, on samples that are nearly flat and stay so. That calls for the strongest filters.
template <class Pixel>
View<Pixel> flat_target(Trial<Pixel>& t) {
  copy_block(t.target, t.source, {t.size.width + 80, t.size.height + 8});
  return t.target;
}

template <EdgeDirection kDirection>
void add_deblocking_cases(const std::string& direction) {
  add<DeblockingKernels>("deblocking/short_luma_" + direction, kEdgeAreas, [](const auto& k, auto& t) {
    t.time(k.short_luma[kDirection], flat_target(t), edges<LumaSpan>(t, kDirection, 8, 3), t.kBitDepth);
  });
  add<DeblockingKernels>("deblocking/long_luma_" + direction, kEdgeAreas, [](const auto& k, auto& t) {
    t.time(k.long_luma[kDirection], flat_target(t), edges<LumaSpan>(t, kDirection, 32, 7), t.kBitDepth);
  });
  add<DeblockingKernels>("deblocking/chroma_" + direction, kEdgeAreas, [](const auto& k, auto& t) {
    t.time(k.chroma[kDirection], flat_target(t), t.target.offset(72, 0), edges<ChromaSpan>(t, kDirection, 8, 3), 2,
           t.kBitDepth);
  });
}

void add_sao_cases() {
  add<SaoKernels>("sao/bands", kCtbSizes, [](const auto& k, auto& t) {
    t.time(k.offset_bands, t.target, t.source, t.size, 14, SaoOffsets{1, 2, -1, -2}, t.kBitDepth);
  });
  add<SaoKernels>("sao/edges", kCtbSizes, [](const auto& k, auto& t) {
    t.time(k.offset_edges, t.target, t.source, t.source.row(-1), t.size, 2, SaoOffsets{2, 1, -1, -2}, t.kBitDepth);
  });
}

// The source as a tile with its classes, and filters for them.
struct AlfScene {
  template <class Pixel>
  explicit AlfScene(const Trial<Pixel>& t, bool clips = false) {
    const auto kernels = AlfKernels<Pixel>::for_level(default_cpu_level());
    constexpr int kBorder = AlfTile::kBorder;
    tile.size = t.size;
    kernels.load(tile.row(-kBorder) - kBorder, t.source.offset(-kBorder, -kBorder),
                 {t.size.width + 2 * kBorder, t.size.height + 2 * kBorder});
    kernels.classify(classes, tile, t.kBitDepth);
    const std::array<int8_t, 12> coefficients{1, -2, 3, -4, 5, 6, 20, 8, -3, 2, -5, 17};
    const std::array<uint8_t, 12> clip_indices{clips};
    for (int i = 0; i < kAlfClasses; ++i) luma.assign(i, AlfWeights::make(coefficients, clip_indices, t.kBitDepth));
    chroma = AlfWeights::make(std::span(coefficients).first(6), std::span(clip_indices).first(6), t.kBitDepth);
  }

  AlfTile tile;
  AlfClassMap classes{};
  AlfClassWeights luma;
  AlfWeights chroma;
};

void add_alf_cases() {
  add<AlfKernels>("alf/load", kCtbSizes,
                  [](const auto& k, auto& t) { t.time(k.load, AlfScene(t).tile.row(0), t.source, t.size); });
  add<AlfKernels>("alf/classify", kCtbSizes,
                  [](const auto& k, auto& t) { t.time(k.classify, AlfClassMap{}, AlfScene(t).tile, t.kBitDepth); });
  add<AlfKernels>("alf/luma", kCtbSizes, [](const auto& k, auto& t) {
    const AlfScene scene(t);
    t.time(k.filter_luma, t.target, scene.tile, scene.classes, scene.luma, t.kBitDepth);
  });
  add<AlfKernels>("alf/clipped_luma", kCtbSizes, [](const auto& k, auto& t) {
    const AlfScene scene(t, true);
    t.time(k.filter_luma, t.target, scene.tile, scene.classes, scene.luma, t.kBitDepth);
  });
  add<AlfKernels>("alf/chroma", {{16, 16}, {32, 32}, {64, 64}}, [](const auto& k, auto& t) {
    const AlfScene scene(t);
    t.time(k.filter_chroma, t.target, scene.tile, scene.chroma, t.kBitDepth);
  });
  add<AlfKernels>("alf/cross", kCtbSizes, [](const auto& k, auto& t) {
    t.time(k.filter_cross, t.target, AlfScene(t).tile, AlfCrossComponentFilter{1, -2, 4, 0, -1, 2, 1},
           ChromaFormat::Yuv420, t.kBitDepth);
  });
}

void add_statistics_cases() {
  add<FilterStatisticsKernels>("filter_statistics/sao_edges", kCtbSizes, [](const auto& k, auto& t) {
    t.time(k.sao_edges, t.reference, t.source, t.size.width, RowSampling{0, t.size.height}, 2);
  });
  add<FilterStatisticsKernels>("filter_statistics/alf_luma", {{64, 64}}, [](const auto& k, auto& t) {
    const AlfScene scene(t);
    t.time(k.alf_luma, AlfLumaSums{}, t.reference, scene.tile, scene.classes, RowSampling{0, t.size.height / 4});
  });
  add<FilterStatisticsKernels>("filter_statistics/alf_chroma", {{32, 32}}, [](const auto& k, auto& t) {
    const AlfScene scene(t);
    t.time(k.alf_chroma, ProductSums<kAlfJointInputs>{}, t.reference, scene.tile, &scene.tile, ChromaFormat::Yuv420,
           RowSampling{0, t.size.height});
  });
}

void add_luma_mapping_cases() {
  add<LumaMappingKernels>("luma_mapping/map", {{8, 8}, {16, 16}, {64, 64}}, [](const auto& k, auto& t) {
    PiecewiseLinear identity;
    for (int i = 0; i < kMappingPieces; ++i) identity.start[i] = static_cast<int16_t>(i << (t.kBitDepth - 4));
    identity.base = identity.start;
    identity.slope.fill(1 << kMappingScaleBits);
    t.time(k.map, t.target, t.size, identity, t.kBitDepth);
  });
  add<LumaMappingKernels<uint8_t>>("luma_mapping/scale_residual", {{4, 4}, {16, 16}}, [](const auto& k, auto& t) {
    t.time(k.scale_residual, t.target_words, t.size, 1 << kMappingScaleBits, t.kBitDepth);
  });
}

}  // namespace

void add_filter_cases() {
  add_deblocking_cases<kVerticalEdge>("vertical");
  add_deblocking_cases<kHorizontalEdge>("horizontal");
  add_sao_cases();
  add_alf_cases();
  add_statistics_cases();
  add_luma_mapping_cases();
}

}  // namespace quintet::benchmarks
