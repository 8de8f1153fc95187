#include "encoder/writer/random_picture.h"

#include <gtest/gtest.h>

#include "coding/intra/chroma_mode.h"
#include "coding/intra/intra_predictor.h"
#include "coding/residual/qp_prediction.h"
#include "coding/residual/residual.h"
#include "encoder/quantisation/block_scale.h"
#include "encoder/quantisation/quantiser.h"
#include "encoder/writer/ctu_writer.h"
#include "encoder/writer/syntax_writer.h"
#include "entropy/presence.h"

namespace quintet::testing {
namespace {

class Filler {
 public:
  Filler(CodedPicture& picture, uint64_t seed)
      : picture_(picture),
        slice_(picture.slices[0]),
        sps_(*picture.sps),
        random_(seed),
        qp_(slice_.qp),
        previous_qp_(qp_) {
    rates_.refresh(initial_contexts(slice_));
  }

  void fill(Ctu& ctu) {
    ctu_ = &ctu;
    choose_sao();
    if (slice_.header.alf.enabled_flag) choose_alf();
    start_group({ctu.area, ctu.neighbours});
    for (const TreeNode& root : tree_roots(slice_.tree_rules, ctu.area.origin(), ctu.neighbours)) fill_node(root);
  }

 private:
  bool coin() { return random_.one_in(2); }
  uint8_t below(int count) { return static_cast<uint8_t>(random_.between(0, count - 1)); }

  void choose_sao() {
    SaoParameters& sao = ctu_->sao;
    const SliceHeader& header = slice_.header;
    if (!header.sao_luma_used_flag && !header.sao_chroma_used_flag) return;
    const bool left = coin();
    if (coin() && (left ? ctu_->neighbours.has_left() : ctu_->neighbours.has_above())) {
      sao = {left ? SaoMerge::Left : SaoMerge::Above, (ctu_ - (left ? 1 : picture_.ctu_columns))->sao.components};
      return;
    }
    for (int c = header.sao_luma_used_flag ? kLuma : kCb; c <= (header.sao_chroma_used_flag ? kCr : kLuma); ++c) {
      SaoComponent& own = sao.components[c];
      own.type = c == kCr ? sao.components[kCb].type : static_cast<SaoType>(below(3));
      if (own.type == SaoType::Off) continue;
      const bool band = own.type == SaoType::Band;
      own.position = c == kCr && !band ? sao.components[kCb].position : below(band ? 32 : 4);
      for (int i = 0; i < 4; ++i) {
        own.offsets[i] =
            static_cast<int8_t>(below(max_sao_offset(sps_.bit_depth()) + 1) * ((band ? coin() : i < 2) ? 1 : -1));
      }
    }
  }

  void choose_alf() {
    const AlfParameters& alf = slice_.header.alf;
    AlfChoice& choice = ctu_->alf;
    choice.enabled = {coin(), alf.chroma_enabled_flag[0] && coin(), alf.chroma_enabled_flag[1] && coin()};
    if (choice.enabled[kLuma]) choice.luma_filter_set = below(kAlfFixedFilterSets + alf.aps_id_luma.size());
    for (int i = 0; i < 2; ++i) {
      if (choice.enabled[kCb + i]) choice.chroma_alternative[i] = below(slice_.alf_chroma->chroma.size());
      if (alf.cc_enabled_flag[i]) {
        choice.cross_component[i] = below(slice_.alf_cross_component[i]->cross_component[i].size() + 1);
      }
    }
  }

  void start_group(const TreeNode& node) {
    if (!slice_.pps->cu_qp_delta_enabled_flag || !node.starts_qp_group(slice_.tree_rules)) return;
    qp_ = predict_qp(picture_.blocks, node.area.origin(), node.neighbours, sps_.ctu_size(), previous_qp_);
    awaits_delta_ = true;
  }

  void fill_node(const TreeNode& node) {
    const TreeRules& rules = slice_.tree_rules;
    const SplitSet allowed = allowed_splits(rules, node);
    Split split = Split::None;
    while (!allowed.has(split = static_cast<Split>(below(kSplitCount)))) {
    }
    if (random_.one_in(5) && allowed.has(Split::None)) split = Split::None;
    ctu_->splits.push_back(split);
    start_group(node);
    if (split == Split::None) return fill_unit(node);
    ModeType parts = node.mode_type;
    if (const ModeLimit limit = mode_limit(rules, node, split); limit != ModeLimit::None) {
      parts = limit == ModeLimit::IntraOnly || coin() ? ModeType::Intra : ModeType::Inter;
    }
    for (const TreeNode& part : split_node(rules, node, split, parts)) fill_node(part);
    if (starts_local_dual_tree(node, parts)) fill_unit(local_chroma_node(node));
  }

  void fill_unit(const TreeNode& node) {
    CodingUnit cu = node.make_unit();
    cu.qp = static_cast<int8_t>(cu.has_luma() ? qp_ : collocated_luma_qp(picture_.blocks, cu.area));
    if (inter_allowed(slice_, cu) && (cu.mode_type == ModeType::Inter || !random_.one_in(3))) {
      cu.mode = PredMode::Inter;
    } else if (block_copy_allowed(slice_, cu) && random_.one_in(4)) {
      cu.mode = PredMode::BlockCopy;
    }
    if (cu.mode == PredMode::Intra) {
      if (cu.has_luma()) choose_luma_mode(cu);
      if (cu.has_chroma(sps_.chroma_format())) choose_chroma_mode(cu, node);
      cu.has_residual = true;
    } else {
      choose_motion(cu);
    }
    if (cu.has_residual) fill_residual(cu);
    if (awaits_delta_ && carries_qp_delta(cu, ctu_->transform_units_of(cu))) {
      if (coin()) qp_ = random_.between(-sps_.qp_bd_offset(), kMaxQp);
      cu.qp = static_cast<int8_t>(qp_);
      awaits_delta_ = false;
    }
    if (cu.has_luma()) previous_qp_ = qp_;
    picture_.blocks.store(cu);
    ctu_->units.push_back(cu);
  }

  void choose_luma_mode(CodingUnit& cu) {
    IntraModes& modes = cu.intra;
    const auto candidates = ModeCandidates::of(picture_.blocks, cu.area, cu.neighbours, sps_.ctu_size());
    if (bdpcm_allowed(slice_, cu, kLuma) && random_.one_in(6)) {
      modes.luma_bdpcm = true;
      modes.luma_mode = coin() ? kVerticalMode : kHorizontalMode;
    } else if (sps_.mip_enabled_flag && random_.one_in(5)) {
      modes.mip = true;
      modes.mip_transposed = coin();
      modes.mip_mode = below(mip_mode_count(cu.area.size()));
    } else {
      if (reference_line_allowed(slice_, cu) && coin()) modes.reference_line = below(3);
      if (isp_allowed(slice_, cu) && coin()) modes.isp = static_cast<IspSplit>(below(3));
      const bool listed = modes.reference_line > 0 || coin();
      modes.luma_mode = listed ? candidates.modes[below(ModeCandidates::kCount)] : below(coin() ? kIntraModeCount : 2);
    }
  }

  void choose_chroma_mode(CodingUnit& cu, const TreeNode& node) {
    IntraModes& modes = cu.intra;
    if (bdpcm_allowed(slice_, cu, kCb) && random_.one_in(6)) {
      modes.chroma_bdpcm = true;
      modes.chroma_mode = coin() ? kVerticalMode : kHorizontalMode;
      return;
    }
    const bool cclm = sps_.cclm_enabled_flag && cclm_allowed(slice_.tree_rules, picture_.blocks, node);
    modes.chroma_choice = static_cast<ChromaChoice>(below(cclm ? 8 : 5));
    modes.chroma_mode = derive_chroma_mode(picture_.blocks, cu, sps_.chroma_format());
  }

  Mv random_difference() {
    const auto part = [&] {
      const int limit = 1 << (coin() ? 1 : below(18));
      return random_.one_in(50) ? -(1 << 17) : random_.between(-limit, limit - 1);
    };
    return random_.one_in(4) ? Mv{} : Mv{part(), part()};
  }

  void choose_motion(CodingUnit& cu) {
    InterSyntax& syntax = cu.syntax;
    const bool merge = coin();
    cu.skip = merge && coin();
    cu.has_residual = merge ? !cu.skip : coin();
    if (cu.mode == PredMode::Inter) return merge ? choose_merge(cu) : choose_amvp(cu);
    if (merge) {
      syntax.kind = InterKind::Merge;
      syntax.merge_index = below(sps_.max_ibc_merge_candidates());
      return;
    }
    syntax.mvd[0][0] = random_difference();
    syntax.mvp_index[0] = below(std::min(sps_.max_ibc_merge_candidates(), 2));
    syntax.amvr_shift = kBlockCopyAmvrShifts[sends_amvr(slice_, cu) ? below(2) : 0];
  }

  void choose_merge(CodingUnit& cu) {
    InterSyntax& syntax = cu.syntax;
    const auto take = [&](InterKind kind, int candidates) {
      syntax.kind = kind;
      syntax.merge_index = below(candidates);
    };
    if (subblock_merge_allowed(slice_, cu) && random_.one_in(5)) {
      take(InterKind::SubblockMerge, slice_.max_subblock_merge_candidates);
    } else if (gpm_allowed(slice_, cu) && random_.one_in(4)) {
      const int count = sps_.max_gpm_candidates();
      take(InterKind::Gpm, count);
      syntax.second_merge_index = (syntax.merge_index + 1 + below(count - 1)) % count;
      syntax.gpm_partition = below(64);
    } else if (ciip_allowed(slice_, cu) && random_.one_in(3)) {
      take(InterKind::Ciip, sps_.max_merge_candidates());
    } else if (sps_.mmvd_enabled_flag && coin()) {
      take(InterKind::Mmvd, std::min(sps_.max_merge_candidates(), 2));
      syntax.mmvd_distance = below(8);
      syntax.mmvd_direction = below(4);
    } else {
      take(InterKind::Merge, sps_.max_merge_candidates());
    }
  }

  void choose_amvp(CodingUnit& cu) {
    InterSyntax& syntax = cu.syntax;
    Motion& motion = cu.inter.motion;
    const bool both = bi_prediction_allowed(slice_, cu) && coin();
    const int only_list = below(slice_.is_b() ? 2 : 1);
    if (affine_allowed(slice_, cu)) {
      cu.inter.model = static_cast<MotionModel>(below(sps_.six_param_affine_enabled_flag ? 3 : 2));
    }
    syntax.symmetric = both && symmetric_allowed(slice_, cu) && coin();
    for (int list = 0; list < 2; ++list) {
      if (!both && list != only_list) continue;
      motion.set(list, syntax.symmetric ? slice_.symmetric_ref_idx[list] : below(slice_.references[list].size()), {});
      syntax.mvp_index[list] = below(2);
      if (!sends_difference(slice_, cu, list)) continue;
      for (int i = 0; i < control_point_count(cu.inter.model); ++i) syntax.mvd[list][i] = random_difference();
    }
    if (sends_amvr(slice_, cu) && coin()) {
      syntax.amvr_shift = cu.is_affine() ? kAffineAmvrShifts[below(2)] : kAmvrShifts[below(3)];
    }
    if (bcw_allowed(slice_, cu)) motion.bcw_idx = below(max_bcw_index(slice_) + 1);
  }

  void choose_sbt(CodingUnit& cu) {
    const bool quarter = cu.area.longer_side() >= min_sbt_side(true) && coin();
    const int side = min_sbt_side(quarter);
    cu.sbt = {true, quarter, cu.area.height >= side && (cu.area.width < side || coin()), coin()};
  }

  void fill_residual(CodingUnit& cu) {
    if (sbt_allowed(slice_, cu) && random_.one_in(3)) choose_sbt(cu);
    if (lfnst_allowed(slice_, cu)) cu.lfnst_idx = below(3);
    if (mts_allowed(slice_, cu) && cu.lfnst_idx == 0) cu.mts_idx = below(5);
    cu.first_tu = static_cast<uint16_t>(ctu_->transform_units.size());
    TransformUnits units = transform_layout(cu, sps_.max_transform_size());
    bool any_luma = false;
    for (int i = 0; i < units.size(); ++i) {
      const bool needs_luma = uses_isp(cu) && i + 1 == units.size() && !any_luma;
      if (!cu.sbt.used || cu.sbt.second_part == (i == 1)) fill_transform_unit(cu, units[i], needs_luma);
      any_luma = any_luma || units[i].coded[kLuma];
      ctu_->transform_units.push_back(units[i]);
      ++cu.tu_count;
    }
    if (!can_signal_transforms(slice_, cu, {ctu_->transform_units_of(cu), ctu_->levels.data()})) {
      cu.lfnst_idx = cu.mts_idx = 0;
    }
  }

  void fill_transform_unit(const CodingUnit& cu, TransformUnit& tu, bool needs_luma) {
    if (carries_chroma(cu, tu, sps_.chroma_format())) tu.coded = {false, random_.one_in(3), random_.one_in(3)};
    tu.coded[kLuma] = cu.has_luma() && (needs_luma || !sends_luma_coded_flag(slice_, cu, tu) || coin());
    tu.joint_chroma = joint_chroma_allowed(slice_, cu, tu) && coin();
    for (int c = 0; c < kMaxComponents; ++c) {
      if (!sends_levels(tu, c)) continue;
      const Size size = transform_block(cu, tu, sps_.chroma_format(), c).size();
      tu.transform_skip[c] = sends_transform_skip(slice_, cu, c, size) ? random_.one_in(4) : cu.intra.bdpcm(c);
      fill_block(cu, tu, c);
    }
  }

  // From a single small level to a block full of the largest.
  CoefficientBuffer random_coefficients(const TransformBlock& block, float step) {
    CoefficientBuffer coefficients{};
    const Size kept = block.skip ? block.size : block.kept_size();
    const int reach = random_.one_in(4) ? 64 : random_.between(1, 8);
    const int sparseness = 1 << below(6);
    const int limit = std::min(static_cast<int>(step * static_cast<float>(2 << below(coin() ? 2 : 14))) + 2,
                               block.skip ? 1023 : 2000);
    for (int y = 0; y < kept.height; ++y) {
      for (int x = 0; x < kept.width && x + y < reach; ++x) {
        const bool allowed = block.lfnst.index == 0 || x + y < 3;
        if (allowed && random_.one_in(sparseness)) {
          coefficients[y * block.coded_size().width + x] = static_cast<int16_t>(random_.between(-limit, limit));
        }
      }
    }
    if (!block.skip && random_.one_in(20)) coefficients[0] = coin() ? INT16_MIN : INT16_MAX;
    return coefficients;
  }

  void fill_block(const CodingUnit& cu, TransformUnit& tu, int component) {
    TransformBlock block = TransformBlock::of(picture_, slice_, cu, tu, component);
    block.matrix = {};  // The quantiser knows no scaling lists, and any levels will do.
    QuantiserSettings settings;
    settings.sign_hiding = slice_.header.sign_data_hiding_used_flag;
    settings.sbt_zero_out = sbt_zero_out(slice_, cu, component, block.size);
    CoefficientBuffer levels;
    Quantised result;
    while (!result.coded()) {
      block.qp = random_.between(block.skip ? 4 : 0, 30);
      const BlockScale scale(block, 1);
      settings.method = coin() ? QuantisationMethod::DeadZone : QuantisationMethod::RateDistortion;
      settings.lambda = 0.07F * scale.first_level * scale.first_level * scale.sample_error;
      result =
          quantiser_.quantise(block, random_coefficients(block, scale.first_level).data(), settings, levels.data());
    }
    tu.levels[component] = {static_cast<uint32_t>(ctu_->levels.size()), result.box.width, result.box.height};
    ctu_->levels.insert(ctu_->levels.end(), levels.begin(), levels.begin() + result.box.count());

    BinCounter counter(rates_);
    SyntaxCounter(counter, slice_, picture_.blocks, kernels_).residual_block(cu, tu, component, ctu_->levels.data());
    EXPECT_EQ(counter.take(), result.rate);
  }

  CodedPicture& picture_;
  const Slice& slice_;
  const Sps& sps_;
  Random random_;
  RateTable rates_;
  LevelKernels kernels_ = LevelKernels::for_level(default_cpu_level());
  Quantiser quantiser_{rates_, default_cpu_level()};
  Ctu* ctu_ = nullptr;
  int qp_;
  int previous_qp_;
  bool awaits_delta_ = false;
};

}  // namespace

void fill_randomly(CodedPicture& picture, uint64_t seed) {
  Filler filler(picture, seed);
  for (Ctu& ctu : picture.ctus) filler.fill(ctu);
}

std::unique_ptr<CodedPicture> random_picture(uint64_t seed) {
  std::unique_ptr<CodedPicture> picture = empty_random_picture(seed);
  fill_randomly(*picture, ~seed);
  return picture;
}

}  // namespace quintet::testing
