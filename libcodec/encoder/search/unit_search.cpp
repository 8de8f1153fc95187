#include "encoder/search/unit_search.h"

namespace quintet {
namespace {

constexpr Cost kCheapestIntra = 8;

}  // namespace

// The unit arrives with the bits of its levels.
template <class Pixel>
void UnitSearch<Pixel>::price_intra(CodedUnit& unit) {
  unit.bits += context_.prediction_bits(unit.cu) + context_.residual_flag_bits(unit);
  unit.error = context_.final_error(context_.reconstruction);
}

template <class Pixel>
auto UnitSearch<Pixel>::search_chroma_tree() -> Outcome {
  chroma_unit_.start(context_.blank_unit, context_.max_transform_size());
  chroma_unit_.cu.has_residual = true;
  chroma_unit_.bits = 0;
  chroma_.code_chroma(chroma_unit_);
  price_intra(chroma_unit_);
  return {&chroma_unit_, chroma_.prediction()};
}

template <class Pixel>
auto UnitSearch<Pixel>::search_intra(Cost rough_limit) -> Outcome {
  if (context_.area.longer_side() > context_.max_transform_size()) return {};
  if (context_.node->tree == Tree::Chroma) return search_chroma_tree();
  if (luma_.rank_modes(rough_limit) > rough_limit) return {};
  // Levels of chroma can take away the index of the secondary transform, and the luma must then do without it.
  for (bool allow_lfnst = true;; allow_lfnst = false) {
    CodedUnit& unit = luma_.code_luma(allow_lfnst);
    if (context_.end_component() > kCb) chroma_.code_chroma(unit);
    if (unit.cu.lfnst_idx != 0 && !can_signal_transforms(*context_.slice, unit.cu, unit.residual())) continue;
    price_intra(unit);
    return {&unit, luma_.prediction()};
  }
}

template <class Pixel>
auto UnitSearch<Pixel>::search_all_modes() -> Outcome {
  const CodedUnit& inter = inter_.search();
  const bool has_inter = inter.error < kImpossible;
  if (context_.node->mode_type != ModeType::Inter && inter.cost() > kCheapestIntra &&
      inter_.is_promising(ModeFamily::Intra)) {
    const Outcome intra =
        search_intra(has_inter ? inter_.rough_cost() * context_.effort->intra.inter_margin : kImpossible);
    if (intra.unit != nullptr && intra.unit->cost() < inter.cost()) return intra;
  }
  if (!has_inter) return {};
  for (int c = 0; c < context_.end_component(); ++c) {
    copy_block(context_.reconstruction[c], inter_.reconstruction()[c], context_.size_of(c));
  }
  return {&inter, inter_.prediction()};
}

template <class Pixel>
auto UnitSearch<Pixel>::search() -> Outcome {
  if (context_.node->tree == Tree::Chroma || (context_.slice->is_intra() && !context_.plan->hashes)) {
    return search_intra(kImpossible);
  }
  const Outcome outcome = search_all_modes();
  if (const auto& merged = inter_.merged(); kWritesGainSamples && merged) {
    samples_.add(merged->features, merged->cost, outcome.unit->cu, outcome.unit->cost());
  }
  return outcome;
}

template class UnitSearch<uint8_t>;
template class UnitSearch<uint16_t>;

}  // namespace quintet
