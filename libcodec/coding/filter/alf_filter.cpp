#include "coding/filter/alf_filter.h"

#include <algorithm>

#include "coding/filter/alf_tables.h"
#include "coding/slice.h"

namespace quintet {
namespace {

constexpr int kBorder = AlfTile::kBorder;

// Repeats the first or last sample of some rows into the border.
void pad_sideways(AlfTile& tile, int side, int first_row, int end_row) {
  const int edge = side < 0 ? 0 : tile.size.width - 1;
  const int start = side < 0 ? -kBorder : tile.size.width;
  for (int y = first_row; y < end_row; ++y) std::fill_n(tile.row(y) + start, kBorder, tile.row(y)[edge]);
}

void repeat_row(AlfTile& tile, int from, int first_row) {
  for (int y = first_row; y < first_row + kBorder; ++y) {
    std::copy_n(tile.row(from) - kBorder, tile.size.width + 2 * kBorder, tile.row(y) - kBorder);
  }
}

}  // namespace

template <class Pixel>
void load_alf_tile(AlfTile& tile, const AlfKernels<Pixel>& kernels, View<const Pixel> source,
                   const FilterRegion& region, ChromaFormat format, int component) {
  const Size size = region.area(format, component).size();
  tile.size = size;
  tile.line_above = region.line_above;
  tile.line_below = region.line_below;
  const auto border_if = [&](bool open) { return open ? (component == kLuma ? kBorder : 2) : 0; };
  const int left = border_if(region.is_open(-1, 0));
  const int right = border_if(region.is_open(1, 0));
  const int above = border_if(region.is_open(0, -1) && !region.line_above);
  const int below = border_if(region.is_open(0, 1) && !region.line_below);
  kernels.load(tile.row(-above) - left, source.offset(-left, -above),
               {left + size.width + right, above + size.height + below});

  if (left == 0) pad_sideways(tile, -1, -above, size.height + below);
  if (right == 0) pad_sideways(tile, 1, -above, size.height + below);
  // A corner of a raster-scan slice can be closed while both sides are open.
  if (!region.is_open(-1, -1)) pad_sideways(tile, -1, -above, 0);
  if (!region.is_open(1, 1)) pad_sideways(tile, 1, size.height, size.height + below);
  if (above == 0) repeat_row(tile, 0, -kBorder);
  if (below == 0) repeat_row(tile, size.height - 1, size.height);
}

const AlfClassWeights& AlfFiltering::luma_weights(const Slice& slice, int filter_set, int bit_depth) {
  const bool fixed = filter_set < kAlfFixedFilterSets;
  const AlfAps* aps = fixed ? nullptr : slice.alf_luma[filter_set - kAlfFixedFilterSets].get();
  CachedSet& set = fixed ? fixed_sets_[filter_set] : signalled_sets_[filter_set - kAlfFixedFilterSets];
  if (set.aps == aps && set.bit_depth == bit_depth) return set.weights;
  set.aps = aps;
  set.bit_depth = bit_depth;
  for (int i = 0; i < kAlfClasses; ++i) {
    const AlfLumaFilter filter =
        fixed ? AlfLumaFilter{kAlfFixedCoefficients[kAlfFixedFilterOfClass[filter_set][i]]} : aps->luma_filter(i);
    set.weights.assign(i, AlfWeights::make(filter.coeff, filter.clip_idx, bit_depth));
  }
  return set.weights;
}

template <class Pixel>
void AlfFiltering::apply(const AlfKernels<Pixel>& kernels, const Frame& frame,
                         const std::array<View<const Pixel>, kMaxComponents>& sources, const FilterRegion& region,
                         const Slice& slice) {
  const AlfChoice& choice = region.ctu->alf;
  const ChromaFormat format = frame.format.chroma;
  const int bit_depth = frame.format.bit_depth;
  for (int component = kCb; component < frame.format.components(); ++component) {
    if (!choice.enabled[component]) continue;
    const AlfChromaFilter& filter = slice.alf_chroma->chroma[choice.chroma_alternative[component - kCb]];
    load_alf_tile(tile_, kernels, sources[component], region, format, component);
    kernels.filter_chroma(frame.view<Pixel>(component).offset(region.area(format, component).origin()), tile_,
                          AlfWeights::make(filter.coeff, filter.clip_idx, bit_depth), bit_depth);
  }
  if (!choice.enabled[kLuma] && choice.cross_component[0] == 0 && choice.cross_component[1] == 0) return;
  load_alf_tile(tile_, kernels, sources[kLuma], region, format, kLuma);
  if (choice.enabled[kLuma]) {
    kernels.classify(classes_, tile_, bit_depth);
    kernels.filter_luma(frame.at_luma<Pixel>(kLuma, region.luma.origin()), tile_, classes_,
                        luma_weights(slice, choice.luma_filter_set, bit_depth), bit_depth);
  }
  for (int i = 0; i < 2; ++i) {
    if (choice.cross_component[i] == 0) continue;
    kernels.filter_cross(frame.at_luma<Pixel>(kCb + i, region.luma.origin()), tile_,
                         slice.alf_cross_component[i]->cross_component[i][choice.cross_component[i] - 1], format,
                         bit_depth);
  }
}

template void load_alf_tile(AlfTile&, const AlfKernels<uint8_t>&, View<const uint8_t>, const FilterRegion&,
                            ChromaFormat, int);
template void load_alf_tile(AlfTile&, const AlfKernels<uint16_t>&, View<const uint16_t>, const FilterRegion&,
                            ChromaFormat, int);
template void AlfFiltering::apply(const AlfKernels<uint8_t>&, const Frame&,
                                  const std::array<View<const uint8_t>, kMaxComponents>&, const FilterRegion&,
                                  const Slice&);
template void AlfFiltering::apply(const AlfKernels<uint16_t>&, const Frame&,
                                  const std::array<View<const uint16_t>, kMaxComponents>&, const FilterRegion&,
                                  const Slice&);

}  // namespace quintet
