#include "encoder/search/inter_search.h"

#include "encoder/search/mode_features.h"
#include "entropy/presence.h"

namespace quintet {
namespace {

// The coded flags and QP delta of a unit, roughly.
constexpr Cost kResidualFlagBits = 1.5F;
// An estimate may be this many bits too gloomy.
constexpr Cost kEstimateSlack = 3;
constexpr float kFinalistMargin = 1.05F;
// A sub-block transform is tried where the part that it leaves out has at most this share of an even spread of the
// error.
constexpr float kSbtImbalance = 0.7F;

// A merge that costs less leaves nothing for any other mode to gain.
constexpr Cost kCheapestRival = 7;
// Log2 of the time of each ModeFamily, relative to that of the motion search.
constexpr Gains kLog2Times{-2, 0, -0.5F, -2, -1.5F, -0.5F};

CodingUnit with_residual(CodingUnit cu, bool coded) {
  cu.has_residual = coded;
  cu.skip = !coded && cu.syntax.is_merge();
  return cu;
}

}  // namespace

template <class Pixel>
InterSearch<Pixel>::InterSearch(SearchContext<Pixel>& context, ResidualSearch<Pixel>& residuals, CpuLevel level)
    : context_(context),
      residuals_(residuals),
      shortlist_(context),
      probe_(context),
      merge_(context, shortlist_, probe_),
      gpm_(context, shortlist_),
      motion_(context, shortlist_, probe_),
      affine_(context, shortlist_, probe_, level),
      block_copy_(context, shortlist_) {}

// A block beyond the largest transform is left to its parts if it needs one: they can merge with each other for a few
// bits.
template <class Pixel>
bool InterSearch<Pixel>::may_have_residual() const {
  return context_.area.longer_side() <= context_.max_transform_size();
}

template <class Pixel>
void InterSearch<Pixel>::predict_chroma(Candidate& candidate) {
  if (context_.end_component() == kCb) return;
  if (candidate.cu.mode == PredMode::BlockCopy) {
    for (const int c : {kCb, kCr}) block_copy_.predict(candidate, c);
    return;
  }
  context_.predictor.predict_chroma(*context_.slice, candidate.cu, candidate.samples[kCb], candidate.samples[kCr],
                                    candidate.refinement);
  if (!candidate.cu.is_inter(InterKind::Ciip)) return;
  for (const int c : {kCb, kCr}) merge_.blend_with_intra(candidate, c);
}

template <class Pixel>
void InterSearch<Pixel>::estimate(Candidate& candidate) {
  predict_chroma(candidate);
  const CodingUnit coded = with_residual(candidate.cu, true);
  const TransformUnit tu{coded.area, coded.neighbours};
  const bool estimates = may_have_residual() && !context_.plan->lossless;
  Cost gain = 0;
  candidate.error = 0;
  for (int c = 0; c < context_.end_component(); ++c) {
    if (estimates) {
      candidate.error += residuals_.load(coded, tu, c, candidate.samples[c]);
      gain += residuals_.estimate(coded, tu, c);
    } else {
      candidate.error += context_.squared_error(c, candidate.samples[c]);
    }
  }

  candidate.uncoded_cost = kImpossible;
  if (!candidate.cu.is_inter(InterKind::Ciip) && !(context_.plan->lossless && candidate.error > 0)) {
    const CodingUnit uncoded = with_residual(candidate.cu, false);
    candidate.uncoded_cost = candidate.error + context_.bits([&](SyntaxCounter& syntax) {
      syntax.coding_unit(*context_.node, uncoded, {});
    });
  }
  candidate.coded_estimate = kImpossible;
  if (gain > 0) candidate.coded_estimate = candidate.error - gain + context_.prediction_bits(coded) + kResidualFlagBits;
  if (context_.plan->lossless && may_have_residual() && candidate.error > 0) {
    candidate.coded_estimate = candidate.rough_cost;
  }
}

template <class Pixel>
void InterSearch<Pixel>::judge_drafts() {
  shortlist_.drafts.drop_above(shortlist_.rough_limit());
  for (const auto& entry : shortlist_.drafts) {
    Candidate& candidate = *entry.item;
    estimate(candidate);
    shortlist_.finalists.offer(&candidate, std::min(candidate.uncoded_cost, candidate.coded_estimate));
  }
  shortlist_.drafts.reset(context_.effort->inter.estimated);
}

template <class Pixel>
void InterSearch<Pixel>::try_uncoded(Candidate& candidate) {
  if (candidate.uncoded_cost >= contest_.best().cost()) return;
  CodedUnit& trial = contest_.trial();
  trial.cu = with_residual(candidate.cu, false);
  trial.tus.clear();
  trial.level_count = 0;
  trial.error = candidate.error;
  trial.bits = candidate.uncoded_cost - candidate.error;
  if (contest_.judge()) winner_ = &candidate;
}

template <class Pixel>
void InterSearch<Pixel>::try_coded(Candidate& candidate, Sbt sbt) {
  CodingUnit cu = with_residual(candidate.cu, true);
  cu.sbt = sbt;
  CodedUnit& trial = contest_.trial();
  trial.start(cu, context_.max_transform_size());
  TransformUnit& tu = trial.tus[sbt.second_part ? 1 : 0];
  for (int c = 0; c < context_.end_component(); ++c) residuals_.load(cu, tu, c, candidate.samples[c]);
  ResidualGain gain = residuals_.code_luma(trial, tu);
  if (context_.end_component() > kCb) gain += residuals_.code_chroma(trial, tu);
  if (!tu.any_coded()) return;
  trial.bits = gain.bits + context_.prediction_bits(cu) + context_.residual_flag_bits(trial);
  trial.error = context_.plan->lossless ? 0 : candidate.error - gain.error;
  if (contest_.judge()) winner_ = &candidate;
}

template <class Pixel>
std::optional<Sbt> InterSearch<Pixel>::best_sub_block(const Candidate& candidate) const {
  const Rect& area = context_.area;
  Ranking<Sbt, 1> best;
  for (const bool horizontal : {false, true}) {
    const int length = horizontal ? area.height : area.width;
    if (length < 8) continue;
    const int count = length >= 16 ? 4 : 2;
    const Size strip = horizontal ? Size{area.width, length / count} : Size{length / count, area.height};
    std::array<float, 5> before{};  // The error of the strips before each.
    for (int i = 0; i < count; ++i) {
      const Point origin = horizontal ? Point{0, i * strip.height} : Point{i * strip.width, 0};
      before[i + 1] =
          before[i] + static_cast<float>(context_.distortion.sse(context_.source[kLuma].offset(origin),
                                                                 candidate.samples[kLuma].offset(origin), strip));
    }
    const float whole = before[count] + 1;
    best.offer({true, false, horizontal, false}, (whole - before[count / 2]) / whole * 2);
    best.offer({true, false, horizontal, true}, before[count / 2] / whole * 2);
    if (count < 4) continue;
    best.offer({true, true, horizontal, false}, (whole - before[1]) / whole * 4 / 3);
    best.offer({true, true, horizontal, true}, before[3] / whole * 4 / 3);
  }
  return best.best_cost() < kSbtImbalance ? std::optional(best[0]) : std::nullopt;
}

template <class Pixel>
void InterSearch<Pixel>::reconstruct() {
  CodedUnit& best = contest_.best();
  reconstruction_ =
      best.cu.has_residual ? storage_.views(context_.area.size(), context_.format.chroma) : winner_->samples;
  for (const TransformUnit& tu : best.tus) {
    residuals_.reconstruct_luma(best, tu, winner_->samples[kLuma], reconstruction_[kLuma]);
    if (context_.end_component() > kCb) residuals_.reconstruct_chroma(best, tu, winner_->samples, reconstruction_);
  }
  best.error = context_.final_error(reconstruction_);
}

template <class Pixel>
bool InterSearch<Pixel>::is_promising(ModeFamily family) const {
  const auto i = static_cast<size_t>(family);
  return !merged_ ||
         merged_->forecast[i] >= context_.effort->mode_threshold + log2_time_of(context_.area) + kLog2Times[i];
}

// Returns whether anything else is still worth a try.
template <class Pixel>
bool InterSearch<Pixel>::try_inter_modes() {
  merge_.try_regular();
  judge_drafts();
  const Cost merged_cost = shortlist_.finalists.best_cost();
  if (merged_cost < kCheapestRival) return false;
  if (!context_.plan->lossless) {
    const ModeFeatures features = describe_merged_block(context_, *shortlist_.finalists[0], merge_.rough_costs());
    merged_ = {features, merged_cost, context_.gains.of_modes(features)};
  }

  if (is_promising(ModeFamily::SubblockMerge)) merge_.try_subblock_merge();
  const bool tries_affine = affine_.may_search() && is_promising(ModeFamily::Affine);
  const Cost limit = shortlist_.best_rough_cost() * context_.effort->inter.motion_margin;
  Cost moved_cost = 0;
  // Exact matches on a screen are beyond what the model knows of.
  if (tries_affine || is_promising(ModeFamily::Motion) || context_.plan->hashes) {
    moved_cost = motion_.search(merge_.candidates());
  }
  if (moved_cost < limit && is_promising(ModeFamily::Mmvd)) merge_.try_mmvd();
  if (moved_cost < limit && tries_affine) affine_.search(motion_.lists());
  if (is_promising(ModeFamily::Gpm)) gpm_.search(merge_.candidates());
  if (is_promising(ModeFamily::Motion)) merge_.try_ciip();
  return true;
}

template <class Pixel>
CodedUnit& InterSearch<Pixel>::search() {
  shortlist_.reset();
  merged_.reset();
  const bool is_open = !inter_allowed(*context_.slice, context_.blank_unit) || try_inter_modes();
  if (is_open && context_.plan->hashes && block_copy_allowed(*context_.slice, context_.blank_unit)) {
    block_copy_.search();
  }
  judge_drafts();

  contest_.reset();
  shortlist_.finalists.keep_within(kFinalistMargin, kEstimateSlack);
  for (const auto& entry : shortlist_.finalists) try_uncoded(*entry.item);
  for (const auto& entry : shortlist_.finalists) {
    if (entry.item->coded_estimate < contest_.best().cost() * kFinalistMargin + kEstimateSlack) {
      try_coded(*entry.item, {});
    }
  }
  if (contest_.best().error == kImpossible) return contest_.best();
  if (sbt_allowed(*context_.slice, winner_->cu) && !context_.plan->lossless && winner_->coded_estimate < kImpossible) {
    if (const std::optional<Sbt> sbt = best_sub_block(*winner_)) try_coded(*winner_, *sbt);
  }
  reconstruct();
  return contest_.best();
}

template class InterSearch<uint8_t>;
template class InterSearch<uint16_t>;

}  // namespace quintet
