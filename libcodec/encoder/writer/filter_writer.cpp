#include "encoder/writer/filter_writer.h"

#include <cstdlib>

#include "encoder/writer/binarisation.h"
#include "entropy/presence.h"
#include "entropy/unit_contexts.h"

namespace quintet {
namespace {

void write_sao_component(CabacEncoder& sink, const SaoComponent& sao, int component, int bit_depth) {
  if (component != kCr) put_index(sink, ctx::kSaoTypeIdx, static_cast<int>(sao.type), 2);
  if (sao.type == SaoType::Off) return;
  for (const int8_t offset : sao.offsets) {
    // These codes can be longer than one call may be.
    const int magnitude = std::abs(offset);
    put_unary_bypass(sink, magnitude / 2, magnitude / 2);
    put_unary_bypass(sink, magnitude - magnitude / 2, max_sao_offset(bit_depth) - magnitude / 2);
  }
  if (sao.type == SaoType::Band) {
    for (const int8_t offset : sao.offsets) {
      if (offset != 0) sink.put_bypass(static_cast<uint32_t>(offset < 0), 1);
    }
    sink.put_bypass(sao.position, 5);
  } else if (component != kCr) {
    sink.put_bypass(sao.position, 2);
  }
}

void write_sao(CabacEncoder& sink, const Slice& slice, const Ctu& ctu) {
  const SliceHeader& header = slice.header;
  if (!header.sao_luma_used_flag && !header.sao_chroma_used_flag) return;
  const SaoMerge merge = ctu.sao.merge;
  if (ctu.neighbours.has_left()) sink.put(ctx::kSaoMergeFlag, merge == SaoMerge::Left);
  if (ctu.neighbours.has_above() && merge != SaoMerge::Left) sink.put(ctx::kSaoMergeFlag, merge == SaoMerge::Above);
  if (merge != SaoMerge::None) return;
  for (int component = 0; component < kMaxComponents; ++component) {
    if (component == kLuma ? header.sao_luma_used_flag : header.sao_chroma_used_flag) {
      write_sao_component(sink, ctu.sao.components[component], component, slice.sps->bit_depth());
    }
  }
}

void write_luma_filter_set(CabacEncoder& sink, int set, int aps_count) {
  const bool from_aps = set >= kAlfFixedFilterSets;
  if (aps_count > 0) sink.put(ctx::kAlfUseApsFlag, from_aps);
  if (from_aps) {
    put_truncated_binary(sink, set - kAlfFixedFilterSets, aps_count - 1);
  } else {
    put_truncated_binary(sink, set, kAlfFixedFilterSets - 1);
  }
}

void write_alf(CabacEncoder& sink, const Slice& slice, const AlfChoice& choice, const AlfChoice& left,
               const AlfChoice& above) {
  const AlfParameters& alf = slice.header.alf;
  sink.put(alf_context(left, above, kLuma), choice.enabled[kLuma]);
  if (choice.enabled[kLuma]) write_luma_filter_set(sink, choice.luma_filter_set, alf.aps_id_luma.size());
  for (int i = 0; i < 2; ++i) {
    if (!alf.chroma_enabled_flag[i]) continue;
    sink.put(alf_context(left, above, kCb + i), choice.enabled[kCb + i]);
    if (!choice.enabled[kCb + i]) continue;
    put_unary(sink, choice.chroma_alternative[i], slice.alf_chroma->chroma.size() - 1,
              [i](int /*bin*/) { return ctx::kAlfCtbFilterAltIdx + i; });
  }
  for (int i = 0; i < 2; ++i) {
    if (!alf.cc_enabled_flag[i]) continue;
    put_index(sink, cross_component_alf_context(left, above, kCb + i), choice.cross_component[i],
              slice.alf_cross_component[i]->cross_component[i].size());
  }
}

}  // namespace

void write_filter_choices(CabacEncoder& sink, const CodedPicture& picture, const Ctu& ctu) {
  const Slice& slice = picture.slice_of(ctu);
  write_sao(sink, slice, ctu);
  if (!slice.header.alf.enabled_flag) return;
  const int column = ctu.area.x >> slice.sps->log2_ctu_size();
  const int row = ctu.area.y >> slice.sps->log2_ctu_size();
  write_alf(sink, slice, ctu.alf, ctu.neighbours.has_left() ? picture.ctu(column - 1, row).alf : AlfChoice{},
            ctu.neighbours.has_above() ? picture.ctu(column, row - 1).alf : AlfChoice{});
}

}  // namespace quintet
