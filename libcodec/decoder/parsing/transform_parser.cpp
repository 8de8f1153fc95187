// The transform units of a coding unit (clause 7.3.11.10), and the transform indices that follow them.
#include "decoder/parsing/parse_state.h"
#include "entropy/presence.h"

namespace quintet {
namespace {

class TransformTreeParser {
 public:
  TransformTreeParser(ParseState& state, CodingUnit& cu)
      : state_(state), slice_(state.slice), reader_(state.reader), cu_(cu) {}

  void parse() {
    const std::span<TransformUnit> units = append_units();
    if (cu_.sbt.used) {
      parse_unit(units[cu_.sbt.second_part ? 1 : 0], true);
    } else {
      for (TransformUnit& tu : units) parse_unit(tu, &tu == &units.back());
    }
    if (sends_lfnst_index(slice_, cu_, units, extent_)) {
      cu_.lfnst_idx = reader_.context_unary("lfnst_idx", 2, lfnst_context(cu_.tree), kSecondLfnstContext);
    }
    if (sends_mts_index(slice_, cu_, units, extent_)) cu_.mts_idx = reader_.unary("mts_idx", 4, ctx::kMtsIdx, 4);
  }

 private:
  std::span<TransformUnit> append_units() {
    std::vector<TransformUnit>& all = state_.ctu->transform_units;
    cu_.has_residual = true;
    cu_.first_tu = static_cast<uint16_t>(all.size());
    const int max_size = state_.sps.max_transform_size();
    if (cu_.sbt.used || uses_isp(cu_) || cu_.area.longer_side() > max_size) {
      for (const TransformUnit& tu : transform_layout(cu_, max_size)) all.push_back(tu);
    } else {
      all.push_back({cu_.area, cu_.neighbours});
    }
    cu_.tu_count = static_cast<uint8_t>(all.size() - cu_.first_tu);
    return std::span(all).subspan(cu_.first_tu);
  }

  void parse_unit(TransformUnit& tu, bool last) {
    if (carries_chroma(cu_, tu, state_.sps.chroma_format())) {
      tu.coded[kCb] = reader_.flag("tu_cb_coded_flag", cb_coded_context(cu_.intra.chroma_bdpcm));
      tu.coded[kCr] = reader_.flag("tu_cr_coded_flag", cr_coded_context(cu_.intra.chroma_bdpcm, tu.coded[kCb]));
    }
    if (cu_.has_luma()) tu.coded[kLuma] = parse_luma_flag(tu, last);
    if (state_.groups.awaits_delta && carries_qp_delta(cu_, tu)) parse_qp_delta(state_, cu_);
    if (state_.groups.awaits_chroma_offset && carries_chroma_qp_offset(cu_, tu)) parse_chroma_qp_offset(state_, cu_);
    tu.joint_chroma =
        joint_chroma_allowed(slice_, cu_, tu) && reader_.flag("tu_joint_cbcr_residual_flag", joint_chroma_context(tu));
    for (int component = 0; component < kMaxComponents; ++component) {
      if (sends_levels(tu, component)) parse_block(tu, component);
    }
  }

  bool parse_luma_flag(const TransformUnit& tu, bool last) {
    const bool isp = uses_isp(cu_);
    const bool sent = isp ? !last || any_luma_coded_ : sends_luma_coded_flag(slice_, cu_, tu);
    previous_luma_coded_ =
        !sent || reader_.flag("tu_y_coded_flag", luma_coded_context(cu_.intra.luma_bdpcm, isp, previous_luma_coded_));
    any_luma_coded_ |= previous_luma_coded_;
    return previous_luma_coded_;
  }

  void parse_block(TransformUnit& tu, int component) {
    const SliceHeader& header = slice_.header;
    const Size size = transform_block(cu_, tu, state_.sps.chroma_format(), component).size();
    const bool bdpcm = cu_.intra.bdpcm(component);
    const bool skip = bdpcm || (sends_transform_skip(slice_, cu_, component, size) &&
                                reader_.flag("transform_skip_flag", transform_skip_context(component)));
    tu.transform_skip[component] = skip;
    trace("residual", component, size.width, size.height);
    if (skip && !header.ts_residual_coding_disabled_flag) {
      tu.levels[component] = parse_transform_skip_residual(reader_, size, bdpcm, state_.ctu->levels);
      return;
    }
    const ResidualBlock block{.size = size,
                              .chroma = component != kLuma,
                              .transform_skip = skip,
                              .mts_zero_out = sbt_zero_out(slice_, cu_, component, size),
                              .dependent_quantisation = header.dep_quant_used_flag,
                              .sign_hiding = header.sign_data_hiding_used_flag};
    tu.levels[component] = parse_residual(reader_, block, state_.residual, extent_, state_.ctu->levels);
  }

  ParseState& state_;
  const Slice& slice_;
  ElementReader& reader_;
  CodingUnit& cu_;
  ResidualExtent extent_;
  bool previous_luma_coded_ = false;
  bool any_luma_coded_ = false;
};

}  // namespace

void parse_transform_tree(ParseState& state, CodingUnit& cu) {
  TransformTreeParser(state, cu).parse();
}

}  // namespace quintet
