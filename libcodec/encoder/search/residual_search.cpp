#include "encoder/search/residual_search.h"

#include "coding/residual/joint_chroma.h"
#include "entropy/presence.h"

namespace quintet {
namespace {

// No block has levels for fewer bits than this, so a smaller error is not worth a transform.
constexpr Cost kCheapestLevels = 5;

ResidualGain gain_of(const ResidualCost& cost, float weight) {
  return cost.coded() ? ResidualGain{cost.gain() * weight, bits_of(cost.rate)} : ResidualGain{};
}

}  // namespace

template <class Pixel>
Rect ResidualSearch<Pixel>::block_in_unit(const CodingUnit& cu, const TransformUnit& tu, int component) const {
  Rect block = transform_block(cu, tu, context_.format.chroma, component);
  const Rect whole = in_component(cu.area, context_.format.chroma, component);
  block.x -= whole.x;
  block.y -= whole.y;
  return block;
}

template <class Pixel>
Cost ResidualSearch<Pixel>::load(const CodingUnit& cu, const TransformUnit& tu, int component,
                                 View<const Pixel> prediction) {
  const Rect block = block_in_unit(cu, tu, component);
  int16_t* residual = residuals_[component].data();
  context_.residual_kernels.subtract(residual, context_.source[component].offset(block.origin()),
                                     prediction.offset(block.origin()), block.size());
  const auto squares = static_cast<Cost>(context_.transforms.sum_of_squares(residual, block.area()));
  return errors_[component] = squares * context_.error_weight[component];
}

template <class Pixel>
auto ResidualSearch<Pixel>::loaded(const CodingUnit& cu, const TransformUnit& tu, int component) const -> Input {
  const RateTable& rates = context_.rates;
  Rate surcharge = 0;  // The luma flag of an inter unit is mostly implied.
  if (component == kCb) surcharge = rates.surcharge(ctx::kTuCbCodedFlag);
  if (component == kCr) surcharge = rates.surcharge(ctx::kTuCrCodedFlag + static_cast<int>(tu.coded[kCb]));
  if (component == kLuma && cu.mode == PredMode::Intra && !uses_isp(cu)) {
    surcharge = rates.surcharge(ctx::kTuYCodedFlag);
  }
  return {residuals_[component].data(), context_.error_weight[component], errors_[component], surcharge};
}

template <class Pixel>
bool ResidualSearch<Pixel>::may_skip_transform(const CodingUnit& cu, const TransformUnit& tu, int component) const {
  if (!context_.plan->screen_content || cu.lfnst_idx != 0 || (component == kLuma && cu.mts_idx != 0)) return false;
  return sends_transform_skip(*context_.slice, cu, component, block_in_unit(cu, tu, component).size());
}

template <class Pixel>
void ResidualSearch<Pixel>::transform(const TransformBlock& block, const int16_t* residual) {
  forward_transform(context_.transforms, block, residual, coefficients_.data());
  if (block.lfnst.index != 0) forward_lfnst(context_.transforms, block, coefficients_.data(), coefficients_.data());
}

template <class Pixel>
Cost ResidualSearch<Pixel>::estimated_gain(const TransformBlock& block, const int16_t* coefficients,
                                           const Input& input) const {
  const ResidualCost cost = quantiser_.estimate(block, coefficients, 1 / input.weight);
  return cost.coded() ? std::max(Cost{0}, gain_of(cost, input.weight).net() - bits_of(input.surcharge)) : 0;
}

template <class Pixel>
Cost ResidualSearch<Pixel>::estimate(const CodingUnit& cu, const TransformUnit& tu, int component) {
  const Input input = loaded(cu, tu, component);
  if (input.error < kCheapestLevels) return 0;
  TransformUnit variant = tu;
  const bool must_skip = cu.mode == PredMode::Intra && cu.intra.bdpcm(component);
  const auto gain_with = [&](bool skip) {
    variant.transform_skip[component] = skip;
    const TransformBlock block = describe(cu, variant, component);
    transform(block, input.residual);
    return estimated_gain(block, coefficients_.data(), input);
  };
  const Cost gain = gain_with(must_skip);
  return !must_skip && may_skip_transform(cu, tu, component) ? std::max(gain, gain_with(true)) : gain;
}

template <class Pixel>
std::array<Cost, 2> ResidualSearch<Pixel>::estimate_lfnst(CodingUnit cu, const TransformUnit& tu) {
  const Input input = loaded(cu, tu, kLuma);
  cu.lfnst_idx = 1;
  TransformBlock block = describe(cu, tu, kLuma);
  forward_transform(context_.transforms, block, input.residual, coefficients_.data());
  std::array<Cost, 2> gains{};
  for (Cost& gain : gains) {
    forward_lfnst(context_.transforms, block, coefficients_.data(), spare_.data());
    gain = estimated_gain(block, spare_.data(), input);
    ++block.lfnst.index;
  }
  return gains;
}

template <class Pixel>
Quantised ResidualSearch<Pixel>::quantise(const CodingUnit& cu, const TransformUnit& tu, int component,
                                          const Input& input, int16_t* levels) {
  const TransformBlock block = describe(cu, tu, component);
  transform(block, input.residual);
  QuantiserSettings settings;
  settings.lambda = 1 / input.weight;
  if (context_.plan->lossless || context_.tools->quantisation == Quantisation::DeadZone) {
    settings.method = QuantisationMethod::DeadZone;
    settings.rounding = cu.mode == PredMode::Intra ? 1.0F / 3 : 1.0F / 5;
  }
  settings.coded_surcharge = input.surcharge;
  settings.sign_hiding = context_.slice->header.sign_data_hiding_used_flag;
  settings.sbt_zero_out = sbt_zero_out(*context_.slice, cu, component, block.size);
  const Quantised result = quantiser_.quantise(block, coefficients_.data(), settings, levels);
  const bool pays = context_.plan->lossless || gain_of(result, input.weight).net() > bits_of(input.surcharge);
  return pays ? result : Quantised{};
}

template <class Pixel>
ResidualGain ResidualSearch<Pixel>::code_block(CodedUnit& unit, TransformUnit& tu, int component, const Input& input) {
  const CodingUnit& cu = unit.cu;
  const bool must_skip = context_.plan->lossless || (cu.mode == PredMode::Intra && cu.intra.bdpcm(component));
  int16_t* levels = unit.levels.data() + unit.level_count;
  tu.transform_skip[component] = must_skip;
  Quantised best;
  if (input.error >= kCheapestLevels) {
    best = quantise(cu, tu, component, input, levels);
    if (!must_skip && may_skip_transform(cu, tu, component)) {
      tu.transform_skip[component] = true;
      const Quantised skipped = quantise(cu, tu, component, input, spare_.data());
      const Cost flag = bits_of(context_.rates.surcharge(ctx::kTransformSkipFlag + (component == kLuma ? 0 : 1)));
      if (skipped.coded() && gain_of(skipped, input.weight).net() - flag > gain_of(best, input.weight).net()) {
        best = skipped;
        std::copy_n(spare_.begin(), best.box.count(), levels);
      } else {
        tu.transform_skip[component] = false;
      }
    }
  }
  tu.coded[component] = best.coded();
  tu.levels[component] = {static_cast<uint32_t>(unit.level_count), best.box.width, best.box.height};
  unit.level_count += best.box.count();
  return gain_of(best, input.weight);
}

template <class Pixel>
ResidualGain ResidualSearch<Pixel>::code_luma(CodedUnit& unit, TransformUnit& tu) {
  return code_block(unit, tu, kLuma, loaded(unit.cu, tu, kLuma));
}

// The mode whose one residual holds most of the two, which it leaves in `input`.
template <class Pixel>
int ResidualSearch<Pixel>::best_joint_mode(const CodingUnit& cu, int count, Input& input) {
  const bool negative = context_.picture->header.joint_cbcr_sign_flag;
  const float weight = (context_.error_weight[kCb] + context_.error_weight[kCr]) / 2;
  const bool lopsided = std::max(errors_[kCb], errors_[kCr]) > 2 * std::min(errors_[kCb], errors_[kCr]);
  const int mode = cu.mode == PredMode::Intra && lopsided ? (errors_[kCb] > errors_[kCr] ? 1 : 3) : 2;
  join_chroma(mode, negative, residuals_[kCb].data(), residuals_[kCr].data(), joint_.data(), count);
  // An error in it appears in one component in full, and in the other in full or halved.
  const float joint_weight = weight * (mode == 2 ? 2.0F : 1.25F);
  const auto squares = static_cast<Cost>(context_.transforms.sum_of_squares(joint_.data(), count));
  input = {joint_.data(), joint_weight, squares * joint_weight, 0};
  return mode;
}

template <class Pixel>
ResidualGain ResidualSearch<Pixel>::code_chroma(CodedUnit& unit, TransformUnit& tu) {
  const int first_level = unit.level_count;
  tu.joint_chroma = false;
  ResidualGain apart = code_block(unit, tu, kCb, loaded(unit.cu, tu, kCb));
  apart += code_block(unit, tu, kCr, loaded(unit.cu, tu, kCr));
  if (!context_.sps->joint_cbcr_enabled_flag || context_.plan->lossless || apart.bits == 0) return apart;

  Input input{};
  const int mode = best_joint_mode(unit.cu, block_in_unit(unit.cu, tu, kCb).area(), input);
  if (input.error - kCheapestLevels < apart.net()) return apart;
  const TransformUnit separate = tu;
  const int separate_end = unit.level_count;
  const Cost separate_flags = context_.residual_flag_bits(unit);
  const Component carrier = joint_carrier(mode);
  tu.joint_chroma = true;
  tu.coded[kCb] = mode != 3;
  tu.coded[kCr] = mode != 1;
  tu.levels[kCb] = tu.levels[kCr] = {};
  tu.transform_skip[kCb] = tu.transform_skip[kCr] = false;
  const ResidualGain joint = code_block(unit, tu, carrier, input);
  if (joint.bits == 0 || joint.net() - context_.residual_flag_bits(unit) <= apart.net() - separate_flags) {
    tu = separate;
    unit.level_count = separate_end;
    return apart;
  }
  std::copy_n(unit.levels.begin() + separate_end, tu.levels[carrier].count(), unit.levels.begin() + first_level);
  tu.levels[carrier].offset = first_level;
  unit.level_count = first_level + tu.levels[carrier].count();
  return joint;
}

template <class Pixel>
void ResidualSearch<Pixel>::decode(const CodedUnit& unit, const TransformUnit& tu, int component) {
  const LevelBox& box = tu.levels[component];
  reconstruct_residual(context_.transforms, describe(unit.cu, tu, component), unit.levels.data() + box.offset,
                       {box.width, box.height}, residuals_[component].data());
}

template <class Pixel>
void ResidualSearch<Pixel>::reconstruct_luma(const CodedUnit& unit, const TransformUnit& tu,
                                             View<const Pixel> prediction, View<Pixel> target) {
  const Rect block = block_in_unit(unit.cu, tu, kLuma);
  const Point origin = block.origin();
  if (!tu.coded[kLuma]) return copy_block(target.offset(origin), prediction.offset(origin), block.size());
  decode(unit, tu, kLuma);
  context_.residual_kernels.add(target.offset(origin), prediction.offset(origin), residuals_[kLuma].data(),
                                block.size(), context_.format.bit_depth);
}

template <class Pixel>
void ResidualSearch<Pixel>::reconstruct_chroma(const CodedUnit& unit, const TransformUnit& tu,
                                               const Views<Pixel>& prediction, const Views<Pixel>& target) {
  const Rect block = block_in_unit(unit.cu, tu, kCb);
  const Point origin = block.origin();
  if (tu.joint_chroma) {
    decode(unit, tu, joint_carrier(tu.joint_mode()));
    split_joint_chroma(tu.joint_mode(), context_.picture->header.joint_cbcr_sign_flag, residuals_[kCb].data(),
                       residuals_[kCr].data(), block.area());
  }
  for (const int c : {kCb, kCr}) {
    if (!tu.coded[c] && !tu.joint_chroma) {
      copy_block(target[c].offset(origin), prediction[c].offset(origin), block.size());
      continue;
    }
    if (!tu.joint_chroma) decode(unit, tu, c);
    context_.residual_kernels.add(target[c].offset(origin), prediction[c].offset(origin), residuals_[c].data(),
                                  block.size(), context_.format.bit_depth);
  }
}

template class ResidualSearch<uint8_t>;
template class ResidualSearch<uint16_t>;

}  // namespace quintet
