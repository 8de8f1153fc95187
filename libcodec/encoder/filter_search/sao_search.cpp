#include "encoder/filter_search/sao_search.h"

#include <algorithm>
#include <cstdlib>

#include "coding/coded_picture.h"
#include "coding/filter/boundaries.h"
#include "encoder/filter_search/effort.h"
#include "entropy/presence.h"

namespace quintet {
namespace {

// Rough prices in bits. Where SAO is rare its flags cost next to nothing, and a CTU that breaks the run pays for its
// own flags and for those with which its neighbours return to none.
constexpr double kMergeBits = 1;
constexpr double kOwnParametersBits = 3;
constexpr double kBreakingRunBits = 8;
constexpr double kTypeBits = 2;
constexpr double kEdgeClassBits = 2;
constexpr double kBandPositionBits = 5;

// One component of a CTU. Costs are changes of the weighted squared error, in bits.
class ComponentStatistics {
 public:
  template <class Pixel>
  void gather(const CodedPicture& picture, const Ctu& ctu, int component, const FilterSearchTask& task, double weight,
              const FilterStatisticsKernels<Pixel>& kernels) {
    const FrameFormat& format = picture.frame().format;
    const FilterEffortRules rules = rules_of(task.effort);
    const Rect whole = in_component(ctu.area, format.chroma, component);
    const Size plane = format.plane_size(component);
    // The last rows are not fully deblocked yet, and samples at the picture's edges lack neighbours.
    const int left = std::max(whole.x, 1);
    const int top = std::max(whole.y, 1);
    const int width = std::min(whole.right(), plane.width - 1) - left;
    const int height = whole.bottom() - rows_below_line(component) - top;
    const View<const Pixel> original = task.source.view<Pixel>(component).offset(left, top);
    const View<const Pixel> deblocked = picture.frame().view<Pixel>(component).offset(left, top);
    const auto scale_of = [&](RowSampling rows) { return weight / task.lambda * whole.height / rows.count(); };

    largest_offset_ = max_sao_offset(format.bit_depth);
    const RowSampling edge_rows{0, height, rules.sao_edge_row_step};
    edge_scale_ = scale_of(edge_rows);
    for (int i = 0; i < kSaoEdgeClasses; ++i) edges_[i] = kernels.sao_edges(original, deblocked, width, edge_rows, i);
    if (rules.sao_band_row_step == 0) return;
    const RowSampling band_rows{0, height, rules.sao_band_row_step};
    band_scale_ = scale_of(band_rows);
    bands_ = kernels.sao_bands(original, deblocked, width, band_rows, format.bit_depth);
  }

  double error_cost(const SaoComponent& sao) const {
    double cost = 0;
    for (int i = 0; i < 4 && sao.type != SaoType::Off; ++i) {
      cost += sao.type == SaoType::Edge
                  ? edge_scale_ * error_change(edges_[sao.position][i], sao.offsets[i])
                  : band_scale_ * error_change(bands_[(sao.position + i) % kSaoBands], sao.offsets[i]);
    }
    return cost;
  }

  struct Proposal {
    SaoComponent sao;
    double cost = 0;  // With the bits of the offsets and the band position.
  };

  Proposal best_edge_offsets(int edge_class) const {
    Proposal proposal{{SaoType::Edge, static_cast<uint8_t>(edge_class)}};
    for (int i = 0; i < 4; ++i) {
      const Offset offset = best_offset(edges_[edge_class][i], edge_scale_, i < 2 ? 1 : -1, 0);
      proposal.sao.offsets[i] = offset.value;
      proposal.cost += offset.cost;
    }
    return proposal;
  }

  Proposal best_band_offsets() const {
    std::array<Offset, kSaoBands> offsets;
    for (int i = 0; i < kSaoBands; ++i) offsets[i] = best_offset(bands_[i], band_scale_, sign(bands_[i].error), 1);
    Proposal best;
    for (int first = 0; first < kSaoBands; ++first) {
      Proposal proposal{{SaoType::Band, static_cast<uint8_t>(first)}, kBandPositionBits};
      for (int i = 0; i < 4; ++i) {
        proposal.sao.offsets[i] = offsets[(first + i) % kSaoBands].value;
        proposal.cost += offsets[(first + i) % kSaoBands].cost;
      }
      if (first == 0 || proposal.cost < best.cost) best = proposal;
    }
    return best;
  }

 private:
  struct Offset {
    int8_t value = 0;
    double cost = 1;
  };

  static double error_change(SaoTally tally, int offset) { return offset * (offset * tally.count - 2.0 * tally.error); }

  Offset best_offset(SaoTally tally, double scale, int direction, int sign_bits) const {
    Offset best;
    for (int size = 1; size <= largest_offset_ && (2 * size - 1) * tally.count < 2 * direction * tally.error; ++size) {
      const double cost =
          scale * error_change(tally, direction * size) + std::min(size + 1, largest_offset_) + sign_bits;
      if (cost < best.cost) best = {static_cast<int8_t>(direction * size), cost};
    }
    return best;
  }

  std::array<SaoEdgeTallies, kSaoEdgeClasses> edges_{};
  SaoBandTallies bands_{};
  double edge_scale_ = 0;
  double band_scale_ = 0;
  int largest_offset_ = 0;
};

// Chooses for components that share their type and edge class, and returns the cost beside that of leaving them off.
double choose_jointly(std::span<SaoComponent> chosen, std::span<const ComponentStatistics> statistics, bool try_bands) {
  double best_cost = 0;
  for (int kind = 0; kind < kSaoEdgeClasses + (try_bands ? 1 : 0); ++kind) {
    const bool edges = kind < kSaoEdgeClasses;
    std::array<SaoComponent, 2> components;
    double cost = kTypeBits + (edges ? kEdgeClassBits : 0);
    for (size_t i = 0; i < chosen.size(); ++i) {
      const auto proposal = edges ? statistics[i].best_edge_offsets(kind) : statistics[i].best_band_offsets();
      components[i] = proposal.sao;
      cost += proposal.cost;
    }
    if (cost < best_cost) {
      best_cost = cost;
      std::copy_n(components.begin(), chosen.size(), chosen.begin());
    }
  }
  return best_cost;
}

bool is_used(const SaoComponent& sao) {
  return sao.type != SaoType::Off;
}

bool is_used(const SaoParameters& sao) {
  return is_used(sao.components[kLuma]) || is_used(sao.components[kCb]);
}

}  // namespace

template <class Pixel>
void choose_sao(CodedPicture& picture, int ctu_address, const FilterSearchTask& task,
                const FilterStatisticsKernels<Pixel>& kernels) {
  Ctu& ctu = picture.ctus[ctu_address];
  const int components = picture.frame().format.components();
  std::array<ComponentStatistics, kMaxComponents> statistics;
  for (int c = 0; c < components; ++c) {
    statistics[c].gather(picture, ctu, c, task, error_weight(task, ctu_address, c), kernels);
  }

  const SaoParameters* left = ctu.neighbours.has_left() ? &picture.ctus[ctu_address - 1].sao : nullptr;
  const SaoParameters* above =
      ctu.neighbours.has_above() ? &picture.ctus[ctu_address - picture.ctu_columns].sao : nullptr;
  const bool used_nearby = (left != nullptr && is_used(*left)) || (above != nullptr && is_used(*above));

  SaoParameters best;
  const bool try_bands = rules_of(task.effort).sao_band_row_step > 0;
  double best_cost = choose_jointly(std::span(best.components).first(1), statistics, try_bands);
  if (components > 1) {
    best_cost += choose_jointly(std::span(best.components).last(2), std::span(statistics).last(2), try_bands);
  }
  if (!used_nearby) best_cost += kBreakingRunBits;
  if (best_cost >= 0) best = {};
  best_cost = std::min(best_cost, 0.0) + kOwnParametersBits;

  const auto try_merging = [&](const SaoParameters* neighbour, SaoMerge merge, double cost) {
    if (neighbour == nullptr) return;
    for (int c = 0; c < components; ++c) cost += statistics[c].error_cost(neighbour->components[c]);
    if (cost >= best_cost) return;
    best_cost = cost;
    best = {merge, neighbour->components};
  };
  try_merging(left, SaoMerge::Left, kMergeBits);
  try_merging(above, SaoMerge::Above, 2 * kMergeBits);
  ctu.sao = best;
}

void set_sao_flags(CodedPicture& picture) {
  for (Slice& slice : picture.slices) slice.header.sao_luma_used_flag = slice.header.sao_chroma_used_flag = false;
  for (const Ctu& ctu : picture.ctus) {
    SliceHeader& header = picture.slices[ctu.slice_index].header;
    header.sao_luma_used_flag |= is_used(ctu.sao.components[kLuma]);
    header.sao_chroma_used_flag |= is_used(ctu.sao.components[kCb]);
  }
}

template void choose_sao(CodedPicture&, int, const FilterSearchTask&, const FilterStatisticsKernels<uint8_t>&);
template void choose_sao(CodedPicture&, int, const FilterSearchTask&, const FilterStatisticsKernels<uint16_t>&);

}  // namespace quintet
