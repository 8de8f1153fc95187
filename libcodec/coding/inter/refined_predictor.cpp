#include "coding/inter/refined_predictor.h"

#include <algorithm>
#include <cstring>

namespace quintet {
namespace {

constexpr int kCentre = kDmvrSide * kDmvrSide / 2;

// The lowest point of the parabola through three costs, in 1/16 sample from the middle one.
int parabola_minimum(int before, int middle, int after) {
  const int curvature = before + after - 2 * middle;
  return curvature == 0 ? 0 : 8 * (before - after) / curvature;
}

// Calls action(tile) for the tiles of at most this size that cover a block.
template <class Action>
void for_each_tile(Size block, Size tile, Action action) {
  tile = {std::min(block.width, tile.width), std::min(block.height, tile.height)};
  for (int y = 0; y < block.height; y += tile.height) {
    for (int x = 0; x < block.width; x += tile.width) action(Rect{x, y, tile.width, tile.height});
  }
}

constexpr Size kSubblock{kRefinedBlockSize, kRefinedBlockSize};

}  // namespace

DmvrResult best_dmvr_offset(const DmvrCosts& costs) {
  // With the rank in the low bits, the centre wins ties, and otherwise the first.
  int least = costs[kCentre] * 32;
  for (int i = 0; i < static_cast<int>(costs.size()); ++i) least = std::min(least, costs[i] * 32 + i + 1);
  const int best = least % 32 == 0 ? kCentre : least % 32 - 1;
  const Mv whole{best % kDmvrSide - kDmvrRange, best / kDmvrSide - kDmvrRange};
  Mv fraction;
  if (std::abs(whole.x) < kDmvrRange && std::abs(whole.y) < kDmvrRange) {
    fraction = {parabola_minimum(costs[best - 1], costs[best], costs[best + 1]),
                parabola_minimum(costs[best - kDmvrSide], costs[best], costs[best + kDmvrSide])};
  }
  return {whole * 16 + fraction, costs[best]};
}

template <class Pixel>
RefinedPredictor<Pixel>::RefinedPredictor(CpuLevel level)
    : interpolation_(InterpolationKernels<Pixel>::for_level(level)),
      kernels_(RefinementKernels<Pixel>::for_level(level)) {}

template <class Pixel>
auto RefinedPredictor<Pixel>::sources_of(const Slice& slice, const CodingUnit& cu, int component) -> Sources {
  const int taps = filter_length(component);
  const auto source_of = [&](int list) {
    const ReferencePlane<Pixel> reference(slice, list, cu.inter.motion.ref_idx[list], component);
    const Displacement moved = reference.displacement(cu.inter.motion.mv[list]);
    const Rect support = filter_support(reference.block_of(cu.area), moved.whole, taps, taps);
    return Source{reference, moved,
                  reference.samples(support, edges_[list]).offset(reach_before(taps), reach_before(taps))};
  };
  return {source_of(0), source_of(1)};
}

template <class Pixel>
DmvrResult RefinedPredictor<Pixel>::search(const Sources& sources, const Rect& block) {
  for (int list = 0; list < 2; ++list) {
    const Source& source = sources[list];
    kernels_.bilinear(search_blocks_[list], source.samples.offset(block.origin()), block.size(), source.unrefined.phase,
                      source.reference.bit_depth());
  }
  const int unmoved = kernels_.centre_cost(search_blocks_[0], search_blocks_[1], block.size());
  const int favoured = unmoved - (unmoved >> 2);
  if (favoured < block.area()) return {{}, favoured};
  DmvrCosts costs;
  kernels_.all_costs(search_blocks_[0], search_blocks_[1], block.size(), costs);
  costs[kCentre] = favoured;
  return best_dmvr_offset(costs);
}

// A refined vector may read only what the unrefined one would have. Beyond that the outermost samples repeat.
template <class Pixel>
View<const Pixel> RefinedPredictor<Pixel>::refined_samples(const Source& source, const Rect& block, Point whole,
                                                           PaddedBlock& padded) const {
  if (whole == source.unrefined.whole) return source.samples.offset(block.origin());
  const Point shift{whole.x - source.unrefined.whole.x, whole.y - source.unrefined.whole.y};
  const int taps = filter_length(source.reference.component());
  const Rect window = filter_support(block, {}, taps, taps);
  const View<const Pixel> allowed = source.samples.offset(window.origin());
  const View<Pixel> copy{padded.samples.data() + kDmvrRange, PaddedBlock::kStride};
  const int edge = shift.x < 0 ? 0 : window.width - 1;
  const int beyond = shift.x < 0 ? -kDmvrRange : window.width;
  for (int y = 0; y < window.height; ++y) {
    const Pixel* row = allowed.row(clip3(0, window.height - 1, y + shift.y));
    std::memcpy(copy.row(y), row, (kRefinedBlockSize + kLumaTaps) * sizeof(Pixel));
    std::fill_n(copy.row(y) + beyond, kDmvrRange, Pixel{row[edge]});
  }
  return copy.offset(reach_before(taps) + shift.x, reach_before(taps));
}

template <class Pixel>
void RefinedPredictor<Pixel>::predict_block(const Sources& sources, const Rect& block, const std::array<Mv, 2>& vectors,
                                            bool alt_half_pel, bool optical_flow, View<Pixel> target) {
  const auto& kernels = interpolation_.of(sources[0].reference.component());
  std::array<Interpolation<Pixel>, 2> jobs;
  std::array<FlowInput<Pixel>, 2> inputs;
  for (int list = 0; list < 2; ++list) {
    const Source& source = sources[list];
    const Displacement moved = source.reference.displacement(vectors[list]);
    const View<const Pixel> samples = refined_samples(source, block, moved.whole, padded_[list]);
    jobs[list] = interpolation_of(source.reference, samples, block.size(), moved.phase, alt_half_pel);
    inputs[list] = {{intermediates_[list].data(), block.width}, samples.offset(moved.phase.x >> 3, moved.phase.y >> 3)};
  }
  target = target.offset(block.origin());
  kernels.to_intermediates(jobs[0], {intermediates_[0].data(), block.width});
  if (!optical_flow) return kernels.to_average(jobs[1], target, inputs[0].block);
  kernels.to_intermediates(jobs[1], {intermediates_[1].data(), block.width});
  for_each_tile(block.size(), kSubblock, [&](const Rect& tile) {
    const auto part = [&](int list) {
      return FlowInput<Pixel>{inputs[list].block.offset(tile.origin()), inputs[list].nearest.offset(tile.origin())};
    };
    kernels_.optical_flow(target.offset(tile.origin()), {part(0), part(1)}, tile.size(), jobs[0].bit_depth);
  });
}

template <class Pixel>
void RefinedPredictor<Pixel>::predict_luma(const Slice& slice, const CodingUnit& cu, RefinementTools tools,
                                           View<Pixel> target, Refinement& refinement) {
  const Motion& motion = cu.inter.motion;
  const Sources sources = sources_of(slice, cu, kLuma);
  if (!tools.dmvr) {
    return for_each_tile(cu.area.size(), {kMaxBlockSide, kMaxBlockSide}, [&](const Rect& block) {
      predict_block(sources, block, motion.mv, motion.alt_half_pel, tools.bdof, target);
    });
  }
  for_each_tile(cu.area.size(), kSubblock, [&](const Rect& block) {
    const DmvrResult found = search(sources, block);
    refinement.set(block.origin(), found.offset);
    predict_block(sources, block, refinement.refined(motion, block.origin()), motion.alt_half_pel,
                  tools.bdof && found.cost >= 2 * block.area(), target);
  });
}

template <class Pixel>
void RefinedPredictor<Pixel>::predict_chroma(const Slice& slice, const CodingUnit& cu, int component,
                                             View<Pixel> target, const Refinement& refinement) {
  const Sources sources = sources_of(slice, cu, component);
  const Size size = refined_block_size(cu.area.size());
  for (int y = 0; y < cu.area.height; y += size.height) {
    for (int x = 0; x < cu.area.width;) {
      // Subblocks that were not moved are predicted together.
      Rect run{x, y, size.width, size.height};
      const auto unmoved = [&](int column) {
        return column < cu.area.width && refinement.offset({column, y}).is_zero();
      };
      while (unmoved(x) && unmoved(run.right())) run.width += size.width;
      predict_block(sources, sources[0].reference.block_of(run), refinement.refined(cu.inter.motion, {x, y}), false,
                    false, target);
      x = run.right();
    }
  }
}

template class RefinedPredictor<uint8_t>;
template class RefinedPredictor<uint16_t>;

}  // namespace quintet
