// The SAO and ALF syntax of a CTU (clauses 7.3.11.2 and 7.3.11.3).
#include "decoder/parsing/parse_state.h"
#include "entropy/presence.h"

namespace quintet {
namespace {

// `cb` lends its type and class to Cr, and is null for the other components.
SaoComponent parse_sao_component(ElementReader& reader, int bit_depth, const SaoComponent* cb) {
  SaoComponent sao;
  sao.type = cb != nullptr ? cb->type : static_cast<SaoType>(reader.unary("sao_type_idx", 2, ctx::kSaoTypeIdx));
  if (sao.type == SaoType::Off) return sao;

  for (int8_t& offset : sao.offsets) {
    offset = static_cast<int8_t>(reader.bypass_unary("sao_offset_abs", max_sao_offset(bit_depth)));
  }
  for (int i = 0; i < 4; ++i) {
    int8_t& offset = sao.offsets[i];
    const bool negative =
        sao.type == SaoType::Edge ? i >= 2 : offset != 0 && reader.bypass_flag("sao_offset_sign_flag");
    if (negative) offset = static_cast<int8_t>(-offset);
  }
  if (sao.type == SaoType::Band) {
    sao.position = reader.fixed_length("sao_band_position", 5);
  } else {
    sao.position = cb != nullptr ? cb->position : reader.fixed_length("sao_eo_class", 2);
  }
  return sao;
}

SaoParameters parse_sao(ParseState& state, const Ctu* left, const Ctu* above) {
  const SliceHeader& header = state.slice.header;
  ElementReader& reader = state.reader;
  SaoParameters sao;
  if (!header.sao_luma_used_flag && !header.sao_chroma_used_flag) return sao;
  if (left != nullptr && reader.flag("sao_merge_left_flag", ctx::kSaoMergeFlag)) {
    return {SaoMerge::Left, left->sao.components};
  }
  if (above != nullptr && reader.flag("sao_merge_up_flag", ctx::kSaoMergeFlag)) {
    return {SaoMerge::Above, above->sao.components};
  }
  const int bit_depth = state.sps.bit_depth();
  if (header.sao_luma_used_flag) sao.components[kLuma] = parse_sao_component(reader, bit_depth, nullptr);
  if (header.sao_chroma_used_flag) {
    sao.components[kCb] = parse_sao_component(reader, bit_depth, nullptr);
    sao.components[kCr] = parse_sao_component(reader, bit_depth, &sao.components[kCb]);
  }
  return sao;
}

int parse_luma_filter_set(ElementReader& reader, int aps_count) {
  if (aps_count > 0 && reader.flag("alf_use_aps_flag", ctx::kAlfUseApsFlag)) {
    return kAlfFixedFilterSets + reader.truncated_binary("alf_luma_prev_filter_idx", aps_count - 1);
  }
  return reader.truncated_binary("alf_luma_fixed_filter_idx", kAlfFixedFilterSets - 1);
}

AlfChoice parse_alf(ParseState& state, const AlfChoice& left, const AlfChoice& above) {
  const Slice& slice = state.slice;
  const AlfParameters& parameters = slice.header.alf;
  ElementReader& reader = state.reader;
  AlfChoice alf;
  if (!parameters.enabled_flag) return alf;

  alf.enabled[kLuma] = reader.flag("alf_ctb_flag", alf_context(left, above, kLuma));
  if (alf.enabled[kLuma]) alf.luma_filter_set = parse_luma_filter_set(reader, slice.alf_luma.size());
  for (int i = 0; i < 2; ++i) {
    alf.enabled[kCb + i] =
        parameters.chroma_enabled_flag[i] && reader.flag("alf_ctb_flag", alf_context(left, above, kCb + i));
    if (!alf.enabled[kCb + i]) continue;
    const int context = ctx::kAlfCtbFilterAltIdx + i;
    alf.chroma_alternative[i] =
        reader.context_unary("alf_ctb_filter_alt_idx", slice.alf_chroma->chroma.size() - 1, context, context);
  }
  for (int i = 0; i < 2; ++i) {
    if (!parameters.cc_enabled_flag[i]) continue;
    alf.cross_component[i] = reader.unary("alf_ctb_cc_idc", slice.alf_cross_component[i]->cross_component[i].size(),
                                          cross_component_alf_context(left, above, kCb + i));
  }
  return alf;
}

}  // namespace

void parse_filter_choices(ParseState& state, const Ctu* left, const Ctu* above) {
  state.ctu->sao = parse_sao(state, left, above);
  state.ctu->alf =
      parse_alf(state, left != nullptr ? left->alf : AlfChoice{}, above != nullptr ? above->alf : AlfChoice{});
}

}  // namespace quintet
