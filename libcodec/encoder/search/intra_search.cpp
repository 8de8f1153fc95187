#include "encoder/search/intra_search.h"

#include "coding/intra/intra_prediction.h"
#include "coding/intra/wide_angle.h"
#include "entropy/presence.h"

namespace quintet {
namespace {

// The first round finds a cost within about this factor of the best.
constexpr float kFirstRoundSlack = 1.15F;
// Matrices are smooth, and are of use where planar does well.
constexpr float kMatrixMargin = 1.15F;
constexpr float kFarLineMargin = 1.1F;
// Estimates are good to about this factor.
constexpr float kEstimateMargin = 1.08F;
// Other transforms and sub-partitions need a residual of at least these bits to gain on.
constexpr Cost kWorthOtherTransforms = 4;
constexpr Cost kWorthSubPartitions = 10;
constexpr int kMtsChoices = 4;

IntraModes direction(int mode, int line = 0) {
  IntraModes modes;
  modes.luma_mode = static_cast<uint8_t>(mode);
  modes.reference_line = static_cast<uint8_t>(line);
  return modes;
}

}  // namespace

template <class Pixel>
void IntraSearch<Pixel>::predict(const IntraModes& modes) {
  if (predicted_ == modes) return;
  predicted_ = modes;
  auto& predictor = predictors_[modes.reference_line];
  if (!predictor) {
    IntraBlock block = IntraBlock::at(context_.format, context_.area, unit_.neighbours, kLuma);
    block.line = modes.reference_line;
    predictor.emplace(context_.intra_kernels, context_.reconstruction[kLuma], block);
  }
  const View<Pixel> target = prediction_.view(context_.area.width);
  if (modes.mip) return predictor->predict_mip(target, modes.mip_mode, modes.mip_transposed);
  if (modes.luma_bdpcm) return predictor->predict_bdpcm(target, modes.luma_mode);
  predictor->predict(target, modes.luma_mode);
}

template <class Pixel>
Cost IntraSearch<Pixel>::mode_bits(const IntraModes& modes) {
  unit_.intra = modes;
  return context_.bits([&](SyntaxCounter& syntax) { syntax.intra_luma_mode(unit_, candidates_); });
}

template <class Pixel>
Cost IntraSearch<Pixel>::try_roughly(const IntraModes& modes) {
  Cost cost = mode_bits(modes);
  if (cost >= shortlist_.best_cost() * context_.effort->intra.rough_margin) return std::numeric_limits<Cost>::max();
  predict(modes);
  cost += context_.rough_error(kLuma, prediction());
  shortlist_.offer(modes, cost);
  return cost;
}

template <class Pixel>
void IntraSearch<Pixel>::try_direction(int mode) {
  if (direction_costs_[mode] == kImpossible) direction_costs_[mode] = try_roughly(direction(mode));
}

template <class Pixel>
void IntraSearch<Pixel>::refine_directions() {
  const IntraEffort& effort = context_.effort->intra;
  for (int step = effort.angle_step / 2; step > 0; step /= 2) {
    Ranking<int, 3> best(effort.refined_angles);
    for (int mode = kFirstAngularMode; mode <= kLastAngularMode; ++mode) best.offer(mode, direction_costs_[mode]);
    best.drop_above(shortlist_.best_cost() * kFirstRoundSlack);
    for (const auto& entry : best) {
      if (entry.item - step >= kFirstAngularMode) try_direction(entry.item - step);
      if (entry.item + step <= kLastAngularMode) try_direction(entry.item + step);
    }
  }
}

template <class Pixel>
void IntraSearch<Pixel>::try_far_lines() {
  if (!reference_line_allowed(*context_.slice, context_.blank_unit)) return;
  const Cost limit = shortlist_.best_cost() * kFarLineMargin;
  for (const int mode : candidates_.modes) {
    if (direction_costs_[mode] > limit) continue;
    try_roughly(direction(mode, 1));
    try_roughly(direction(mode, 2));
  }
}

template <class Pixel>
void IntraSearch<Pixel>::try_matrices() {
  if (!context_.sps->mip_enabled_flag || direction_costs_[kPlanarMode] > shortlist_.best_cost() * kMatrixMargin) return;
  IntraModes modes;
  modes.mip = true;
  for (int i = 0; i < 2 * mip_mode_count(context_.area.size()); ++i) {
    modes.mip_mode = static_cast<uint8_t>(i / 2);
    modes.mip_transposed = i % 2 != 0;
    try_roughly(modes);
  }
}

// The rough cost of BDPCM is that of the differences between neighbouring source samples, which is what it sends.
template <class Pixel>
void IntraSearch<Pixel>::try_bdpcm() {
  const Rect& area = context_.area;
  if (!bdpcm_allowed(*context_.slice, context_.blank_unit, kLuma)) return;
  if (!context_.plan->screen_content && !context_.plan->lossless) return;
  for (const int mode : {kHorizontalMode, kVerticalMode}) {
    IntraModes modes = direction(mode);
    modes.luma_bdpcm = true;
    predict(modes);
    predicted_.reset();
    const Point step = mode == kHorizontalMode ? Point{1, 0} : Point{0, 1};
    const View<Pixel> shifted = prediction_.view(area.width);
    copy_block(shifted.offset(step), context_.source[kLuma], {area.width - step.x, area.height - step.y});
    const auto error = static_cast<Cost>(context_.distortion.sad(context_.source[kLuma], shifted, area.size()));
    shortlist_.offer(modes, mode_bits(modes) + error * context_.rough_weight);
  }
}

template <class Pixel>
Cost IntraSearch<Pixel>::rank_modes(Cost limit) {
  const IntraEffort& effort = context_.effort->intra;
  unit_ = context_.blank_unit;
  unit_.has_residual = true;
  candidates_ = ModeCandidates::of(context_.picture->blocks, context_.area, unit_.neighbours, context_.sps->ctu_size());
  for (auto& predictor : predictors_) predictor.reset();
  predicted_.reset();
  direction_costs_.fill(kImpossible);
  shortlist_.reset(effort.estimated);

  for (const int mode : {kPlanarMode, kDcMode, kHorizontalMode, kVerticalMode}) try_direction(mode);
  if (shortlist_.best_cost() > limit * kFirstRoundSlack * kFirstRoundSlack) return kImpossible;
  for (const int mode : candidates_.modes) try_direction(mode);
  for (int mode = kFirstAngularMode; mode <= kLastAngularMode; mode += effort.angle_step) try_direction(mode);
  if (shortlist_.best_cost() > limit * kFirstRoundSlack) return kImpossible;
  refine_directions();
  try_far_lines();
  try_matrices();
  try_bdpcm();
  shortlist_.keep_within(effort.rough_margin);
  return shortlist_.best_cost();
}

// Relative to the default transform.
template <class Pixel>
Cost IntraSearch<Pixel>::transform_bits(const Choice& choice) const {
  const RateTable& rates = context_.rates;
  if (choice.mts_idx != 0) return bits_of(rates.surcharge(ctx::kMtsIdx)) + static_cast<Cost>(choice.mts_idx);
  return bits_of(rates.surcharge(ctx::kLfnstIdx + (unit_.tree == Tree::Single ? 0 : 1)) +
                 rates.of(ctx::kLfnstIdx + 2, choice.lfnst_idx == 2));
}

template <class Pixel>
auto IntraSearch<Pixel>::choose_transforms(bool allow_lfnst) -> Choices {
  const IntraEffort& effort = context_.effort->intra;
  const Sps& sps = *context_.sps;
  const Rect& area = context_.area;
  allow_lfnst = allow_lfnst && sps.lfnst_enabled_flag;
  const bool allow_mts = sps.explicit_mts_intra_enabled_flag && area.longer_side() <= 32;
  Choices choices(effort.quantised);
  if (context_.plan->lossless || (shortlist_.size() == 1 && !allow_lfnst && !allow_mts)) {
    for (const auto& entry : shortlist_) choices.offer({entry.item}, entry.cost);
    return choices;
  }

  const TransformUnit tu{area, unit_.neighbours};
  for (int place = 0; place < shortlist_.size(); ++place) {
    const IntraModes& modes = shortlist_[place];
    predict(modes);
    const Cost uncoded = mode_bits(modes) + residuals_.load(unit_, tu, kLuma, prediction());
    const Cost gain = residuals_.estimate(unit_, tu, kLuma);
    choices.offer({modes}, uncoded - gain);
    const bool promising = place < effort.lfnst_modes && uncoded - gain < choices.best_cost() * kEstimateMargin;
    if (!promising || gain < kWorthOtherTransforms || modes.luma_bdpcm) continue;

    const auto offer = [&](const Choice& choice, Cost other_gain) {
      if (other_gain > 0) choices.offer(choice, uncoded - other_gain + transform_bits(choice));
    };
    if (allow_lfnst && (!modes.mip || area.shorter_side() >= 16)) {
      const std::array<Cost, 2> gains = residuals_.estimate_lfnst(unit_, tu);
      for (uint8_t index = 1; index <= 2; ++index) offer({modes, index}, gains[index - 1]);
    }
    for (uint8_t index = 1; allow_mts && index <= kMtsChoices; ++index) {
      unit_.mts_idx = index;
      offer({modes, 0, index}, residuals_.estimate(unit_, tu, kLuma));
    }
    unit_.mts_idx = 0;
  }
  choices.keep_within(kEstimateMargin);
  return choices;
}

template <class Pixel>
CodedUnit& IntraSearch<Pixel>::start_trial(const Choice& choice) {
  CodedUnit& trial = contest_.trial();
  unit_.intra = choice.modes;
  trial.start(unit_, context_.max_transform_size());
  trial.cu.lfnst_idx = choice.lfnst_idx;
  trial.cu.mts_idx = choice.mts_idx;
  trial.bits = 0;
  return trial;
}

// The side bits count in the contest, and are taken off again when it is over.
template <class Pixel>
void IntraSearch<Pixel>::finish_trial(Cost side_bits) {
  CodedUnit& trial = contest_.trial();
  side_bits += context_.residual_flag_bits(trial);
  trial.bits += side_bits;
  if (contest_.judge()) best_side_bits_ = side_bits;
}

template <class Pixel>
void IntraSearch<Pixel>::try_in_full(const Choice& choice) {
  CodedUnit& trial = start_trial(choice);
  TransformUnit& tu = trial.tus[0];
  predict(choice.modes);
  const Cost uncoded = residuals_.load(trial.cu, tu, kLuma, prediction());
  const ResidualGain gain = residuals_.code_luma(trial, tu);
  if (!can_signal_transforms(*context_.slice, trial.cu, trial.residual())) return try_in_full({choice.modes});
  trial.bits = gain.bits;
  trial.error = context_.plan->lossless ? 0 : uncoded - gain.error;
  finish_trial(mode_bits(choice.modes));
}

// Each part is predicted from the one before, so they are reconstructed in the frame as they go.
template <class Pixel>
void IntraSearch<Pixel>::try_sub_partitions(int mode, IspSplit split) {
  IntraModes modes = direction(mode);
  modes.isp = split;
  CodedUnit& trial = start_trial({modes});
  const Cost side_bits = mode_bits(modes);
  const View<Pixel> predicted = prediction_.view(context_.area.width);
  predicted_.reset();
  trial.error = 0;
  for (TransformUnit& tu : trial.tus) {
    predict_intra_luma(context_.intra_kernels, context_.picture->frame(), trial.cu, tu,
                       predicted.offset(tu.area.x - context_.area.x, tu.area.y - context_.area.y));
    const Cost uncoded = residuals_.load(trial.cu, tu, kLuma, predicted);
    const ResidualGain gain = residuals_.code_luma(trial, tu);
    trial.bits += gain.bits;
    trial.error += uncoded - gain.error;
    if (trial.cost() + side_bits >= contest_.best().cost()) return;
    residuals_.reconstruct_luma(trial, tu, predicted, context_.reconstruction[kLuma]);
  }
  if (trial.level_count > 0) finish_trial(side_bits);
}

template <class Pixel>
CodedUnit& IntraSearch<Pixel>::code_luma(bool allow_lfnst) {
  contest_.reset();
  for (const auto& entry : choose_transforms(allow_lfnst)) try_in_full(entry.item);

  if (isp_allowed(*context_.slice, context_.blank_unit) && !context_.plan->lossless &&
      contest_.best().bits - best_side_bits_ > kWorthSubPartitions) {
    const int mode = contest_.best().cu.intra.luma_mode;
    try_sub_partitions(mode, IspSplit::Horizontal);
    try_sub_partitions(mode, IspSplit::Vertical);
  }

  CodedUnit& best = contest_.best();
  best.bits -= best_side_bits_;
  const View<Pixel> predicted = prediction_.view(context_.area.width);
  for (const TransformUnit& tu : best.tus) {
    if (uses_isp(best.cu)) {
      predict_intra_luma(context_.intra_kernels, context_.picture->frame(), best.cu, tu,
                         predicted.offset(tu.area.x - context_.area.x, tu.area.y - context_.area.y));
    } else {
      predict(best.cu.intra);
    }
    residuals_.reconstruct_luma(best, tu, predicted, context_.reconstruction[kLuma]);
  }
  return best;
}

template class IntraSearch<uint8_t>;
template class IntraSearch<uint16_t>;

}  // namespace quintet
