#include "coding/filter/sao_filter.h"

namespace quintet {
namespace {

// The first column or row of a block, those in the middle and the last are its zones -1, 0 and 1.
int start_of_zone(int zone, int length) {
  return std::array{0, 1, length - 1, length}[zone + 1];
}

// Whether both neighbours of the samples in a zone may be read.
bool takes_edge_offset(const FilterRegion& region, int zone_x, int zone_y, Point way) {
  const auto leads_out = [](int zone, int step) { return zone == step ? step : 0; };
  return region.is_open(leads_out(zone_x, way.x), leads_out(zone_y, way.y)) &&
         region.is_open(leads_out(zone_x, -way.x), leads_out(zone_y, -way.y));
}

template <class Pixel>
void offset_edges(const SaoKernels<Pixel>& kernels, const SaoBlock<Pixel>& block, const FilterRegion& region,
                  const SaoComponent& sao, int bit_depth) {
  const Point way = kSaoNeighbours[sao.position];
  const auto process = [&](const Rect& part, bool offset) {
    const View<Pixel> target = block.target.offset(part.origin());
    const View<const Pixel> source = block.source.offset(part.origin());
    if (!offset) return copy_block(target, source, part.size());
    const Pixel* above = part.y == 0 ? block.above + part.x : source.row(-1);
    kernels.offset_edges(target, source, above, part.size(), sao.position, sao.offsets, bit_depth);
  };
  const auto pattern_of = [&](int zone_y) {
    return std::array{takes_edge_offset(region, -1, zone_y, way), takes_edge_offset(region, 0, zone_y, way),
                      takes_edge_offset(region, 1, zone_y, way)};
  };
  // Neighbouring zones that fare alike are taken together, which mostly leaves a single part.
  for (int top = -1, bottom = 0; top <= 1; top = bottom++) {
    const std::array<bool, 3> pattern = pattern_of(top);
    while (bottom <= 1 && pattern_of(bottom) == pattern) ++bottom;
    const int y = start_of_zone(top, block.size.height);
    for (int left = -1, right = 0; left <= 1; left = right++) {
      while (right <= 1 && pattern[right + 1] == pattern[left + 1]) ++right;
      const int x = start_of_zone(left, block.size.width);
      process({x, y, start_of_zone(right, block.size.width) - x, start_of_zone(bottom, block.size.height) - y},
              pattern[left + 1]);
    }
  }
}

}  // namespace

template <class Pixel>
void apply_offsets(const SaoKernels<Pixel>& kernels, const SaoBlock<Pixel>& block, const FilterRegion& region,
                   const SaoComponent& sao, int bit_depth) {
  switch (sao.type) {
    case SaoType::Off: return copy_block(block.target, block.source, block.size);
    case SaoType::Band:
      return kernels.offset_bands(block.target, block.source, block.size, sao.position, sao.offsets, bit_depth);
    case SaoType::Edge: return offset_edges(kernels, block, region, sao, bit_depth);
  }
}

template void apply_offsets(const SaoKernels<uint8_t>&, const SaoBlock<uint8_t>&, const FilterRegion&,
                            const SaoComponent&, int);
template void apply_offsets(const SaoKernels<uint16_t>&, const SaoBlock<uint16_t>&, const FilterRegion&,
                            const SaoComponent&, int);

}  // namespace quintet
