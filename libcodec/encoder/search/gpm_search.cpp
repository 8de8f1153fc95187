#include "encoder/search/gpm_search.h"

#include "entropy/presence.h"

namespace quintet {
namespace {

constexpr int kMinLog2Side = 3;
// A pair must promise at least this gain over its better part alone.
constexpr float kWorthBlending = 0.98F;

}  // namespace

template <class Pixel>
GpmSearch<Pixel>::GpmSearch(SearchContext<Pixel>& context, Shortlist<Pixel>& shortlist)
    : context_(context), shortlist_(shortlist) {
  for (int i = 0; i < kSides * kSides; ++i) {
    shares_.push_back(shares_for({1 << (kMinLog2Side + i / kSides), 1 << (kMinLog2Side + i % kSides)}));
  }
}

template <class Pixel>
auto GpmSearch<Pixel>::shares_for(Size block) -> Shares {
  constexpr int kSamplesPerSide = 4;
  const Size cell = cell_size(block);
  const int columns = block.width / cell.width;
  Shares shares{};
  for (int partition = 0; partition < kGpmPartitions; ++partition) {
    const WeightRamp ramp = gpm_ramp(partition, block);
    for (int y = cell.height / 8; y < block.height; y += cell.height / kSamplesPerSide) {
      for (int x = cell.width / 8; x < block.width; x += cell.width / kSamplesPerSide) {
        shares[y / cell.height * columns + x / cell.width][partition] +=
            static_cast<float>(ramp.weight(x, y)) / (8 * kSamplesPerSide * kSamplesPerSide);
      }
    }
  }
  return shares;
}

template <class Pixel>
void GpmSearch<Pixel>::measure(Part& part) {
  const Rect& area = context_.area;
  const int list = part.motion.first_list();
  const View<Intermediate> samples{part.samples.data(), area.width};
  const View<Pixel> rounded = rounded_.view(area.width);
  context_.predictor.interpolate(*context_.slice, list, part.motion.ref_idx[list], area, part.motion.mv[list], false,
                                 samples);
  context_.predictor.weighting().round(rounded, samples, area.size(), context_.format.bit_depth);

  const Shares& shares = shares_[(area.log2_width() - kMinLog2Side) * kSides + area.log2_height() - kMinLog2Side];
  const Size cell = cell_size(area.size());
  const auto index_bits = static_cast<Cost>(part.index);
  PartitionValues first{};
  Cost whole = 0;
  int i = 0;
  for (int y = 0; y < area.height; y += cell.height) {
    for (int x = 0; x < area.width; x += cell.width, ++i) {
      const uint32_t sad = context_.distortion.sad(context_.source[kLuma].offset(x, y), rounded.offset(x, y), cell);
      const Cost error = static_cast<Cost>(sad) * context_.rough_weight;
      whole += error;
      for (int p = 0; p < kGpmPartitions; ++p) first[p] += error * shares[i][p];
    }
  }
  for (int p = 0; p < kGpmPartitions; ++p) {
    part.as_first[p] = first[p] + index_bits;
    part.as_second[p] = whole - first[p] + index_bits;
  }
}

template <class Pixel>
void GpmSearch<Pixel>::try_pairing(const Pairing& pairing) {
  const Rect& area = context_.area;
  CodingUnit cu = merged_unit(context_.blank_unit, InterKind::Gpm, pairing.first->index);
  cu.syntax.second_merge_index = static_cast<uint8_t>(pairing.second->index);
  cu.syntax.gpm_partition = static_cast<uint8_t>(pairing.partition);
  cu.inter.motion = pairing.first->motion;
  cu.inter.second = pairing.second->motion;
  Prediction<Pixel>& candidate = shortlist_.draft(cu);
  context_.predictor.weighting().blend(candidate.samples[kLuma], {pairing.first->samples.data(), area.width},
                                       {pairing.second->samples.data(), area.width}, area.size(),
                                       gpm_ramp(pairing.partition, area.size()), context_.format.bit_depth);
  shortlist_.submit(candidate, context_.prediction_bits(cu));
}

template <class Pixel>
void GpmSearch<Pixel>::search(const MergeList& candidates) {
  if (!gpm_allowed(*context_.slice, context_.blank_unit)) return;
  int count = 0;
  for (int i = 0; i < context_.sps->max_gpm_candidates(); ++i) {
    const Motion motion = gpm_candidate(candidates, i);
    if (std::any_of(&parts_[0], &parts_[count], [&](const Part& part) { return part.motion == motion; })) continue;
    parts_[count].index = i;
    parts_[count++].motion = motion;
  }
  if (count < 2) return;

  const std::span parts(parts_.data(), count);
  Cost best_alone = kImpossible;
  for (Part& part : parts) {
    measure(part);
    best_alone = std::min(best_alone, part.as_first[0] + part.as_second[0]);
  }
  Ranking<Pairing, 16> pairings(context_.effort->inter.gpm_blends);
  for (int p = 0; p < kGpmPartitions; ++p) {
    Pairing best{p, &parts[0], &parts[0]};
    for (Part& part : parts) {
      if (part.as_first[p] < best.first->as_first[p]) best.first = &part;
      if (part.as_second[p] < best.second->as_second[p]) best.second = &part;
    }
    if (best.first != best.second) pairings.offer(best, best.first->as_first[p] + best.second->as_second[p]);
  }
  pairings.drop_above(best_alone * kWorthBlending);
  for (const auto& entry : pairings) try_pairing(entry.item);
}

template class GpmSearch<uint8_t>;
template class GpmSearch<uint16_t>;

}  // namespace quintet
