#include "encoder/search/chroma_search.h"

#include <cmath>

#include "coding/intra/chroma_mode.h"
#include "entropy/presence.h"

namespace quintet {

template <class Pixel>
void ChromaSearch<Pixel>::predict(const CodingUnit& cu) {
  const IntraModes& modes = cu.intra;
  for (const int c : {kCb, kCr}) {
    IntraPredictor<Pixel>& predictor = *predictors_[c - kCb];
    if (modes.chroma_bdpcm) {
      predictor.predict_bdpcm(prediction_[c], modes.chroma_mode);
    } else if (is_cclm(modes.chroma_mode)) {
      cclm_->predict(prediction_[c], context_.reconstruction[c], modes.chroma_mode);
    } else if (chroma_uses_mip(cu, context_.format.chroma)) {
      predictor.predict_mip(prediction_[c], modes.mip_mode, modes.mip_transposed);
    } else {
      predictor.predict(prediction_[c], modes.chroma_mode);
    }
  }
}

template <class Pixel>
Cost ChromaSearch<Pixel>::mode_bits(const CodingUnit& cu) {
  return context_.bits([&](SyntaxCounter& syntax) { syntax.intra_chroma_mode(cu, cclm_.has_value()); });
}

template <class Pixel>
auto ChromaSearch<Pixel>::rank_modes(CodingUnit& cu) -> Shortlist {
  const IntraEffort& effort = context_.effort->intra;
  const float weight = std::sqrt(context_.plan->chroma_weight[0]);
  Shortlist shortlist(effort.chroma_estimated);
  for (const ChromaChoice choice :
       {ChromaChoice::AsLuma, ChromaChoice::Cclm, ChromaChoice::Planar, ChromaChoice::CclmLeft, ChromaChoice::CclmTop,
        ChromaChoice::Vertical, ChromaChoice::Horizontal, ChromaChoice::Dc}) {
    if (choice >= ChromaChoice::Cclm && !cclm_) continue;
    cu.intra.chroma_choice = choice;
    cu.intra.chroma_mode =
        static_cast<uint8_t>(derive_chroma_mode(context_.picture->blocks, cu, context_.format.chroma));
    const Cost bits = mode_bits(cu);
    if (bits >= shortlist.bar()) continue;
    predict(cu);
    const Cost error = context_.rough_error(kCb, prediction_[kCb]) + context_.rough_error(kCr, prediction_[kCr]);
    shortlist.offer(cu.intra, bits + error * weight);
  }
  shortlist.keep_within(effort.rough_margin);
  return shortlist;
}

template <class Pixel>
Cost ChromaSearch<Pixel>::estimate(const CodingUnit& cu, const TransformUnit& tu) {
  Cost cost = 0;
  for (const int c : {kCb, kCr}) {
    cost += residuals_.load(cu, tu, c, prediction_[c]);
    cost -= residuals_.estimate(cu, tu, c);
  }
  return cost;
}

// Estimates are made for quantised levels, so lossless ones are counted.
template <class Pixel>
Cost ChromaSearch<Pixel>::lossless_bits(CodedUnit& unit) {
  const int level_count = unit.level_count;
  TransformUnit tu = unit.tus.back();
  for (const int c : {kCb, kCr}) residuals_.load(unit.cu, tu, c, prediction_[c]);
  const Cost bits = residuals_.code_chroma(unit, tu).bits;
  unit.level_count = level_count;
  return bits;
}

template <class Pixel>
void ChromaSearch<Pixel>::code_chroma(CodedUnit& unit) {
  const Sps& sps = *context_.sps;
  const SearchPlan& plan = *context_.plan;
  CodingUnit& cu = unit.cu;
  TransformUnit& tu = unit.tus.back();
  const IntraBlock block = IntraBlock::at(context_.format, cu.area, cu.neighbours, kCb);
  for (const int c : {kCb, kCr}) {
    predictors_[c - kCb].emplace(context_.intra_kernels, context_.reconstruction[c], block);
  }
  cclm_.reset();
  if (sps.cclm_enabled_flag && cclm_allowed(context_.slice->tree_rules, context_.picture->blocks, *context_.node)) {
    cclm_.emplace(context_.intra_kernels, CclmRules::of(sps), context_.reconstruction[kLuma], block);
  }
  prediction_ = storage_.views(cu.area.size(), context_.format.chroma);

  FixedVector<IntraModes, 8> finalists;
  for (const auto& entry : rank_modes(cu)) finalists.push_back(entry.item);
  if (bdpcm_allowed(*context_.slice, cu, kCb) && (plan.screen_content || plan.lossless) && cu.lfnst_idx == 0) {
    for (const int mode : {kHorizontalMode, kVerticalMode}) {
      IntraModes& modes = finalists.push_back(finalists[0]);
      modes.chroma_choice = ChromaChoice::AsLuma;
      modes.chroma_mode = static_cast<uint8_t>(mode);
      modes.chroma_bdpcm = true;
    }
  }
  Ranking<IntraModes, 1> best;
  for (const IntraModes& modes : finalists) {
    cu.intra = modes;
    predict(cu);
    best.offer(modes,
               finalists.size() == 1 ? 0 : mode_bits(cu) + (plan.lossless ? lossless_bits(unit) : estimate(cu, tu)));
  }
  if (cu.intra != best[0]) {
    cu.intra = best[0];
    predict(cu);
  }

  for (const int c : {kCb, kCr}) residuals_.load(cu, tu, c, prediction_[c]);
  unit.bits += residuals_.code_chroma(unit, tu).bits;
  residuals_.reconstruct_chroma(unit, tu, prediction_, context_.reconstruction);
}

template class ChromaSearch<uint8_t>;
template class ChromaSearch<uint16_t>;

}  // namespace quintet
