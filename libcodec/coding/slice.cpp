#include "coding/slice.h"

#include <algorithm>

#include "base/error.h"
#include "bitstream/picture_layout.h"
#include "coding/inter/subblock_merge.h"

namespace quintet {
namespace {

TreeLimits tree_limits(const Sps& sps, const PartitionLimits& limits) {
  const int min_quad_size = sps.min_cb_size() << limits.log2_diff_min_qt_min_cb;
  return {min_quad_size, min_quad_size << limits.log2_diff_max_bt_min_qt,
          min_quad_size << limits.log2_diff_max_tt_min_qt, limits.max_mtt_hierarchy_depth};
}

TreeRules tree_rules_of(const Slice& slice) {
  const Sps& sps = *slice.sps;
  const PictureHeader& ph = *slice.picture_header;
  const bool intra = slice.header.slice_type == SliceType::I;
  return {
      .picture = slice.pps->picture_size(),
      .chroma_format = sps.chroma_format(),
      .ctu_size = sps.ctu_size(),
      .min_block_size = sps.min_cb_size(),
      .intra_slice = intra,
      .dual_tree = intra && sps.qtbtt_dual_tree_intra_flag,
      .luma = tree_limits(sps, intra ? ph.intra_slice_luma : ph.inter_slice),
      .chroma = tree_limits(sps, intra ? ph.intra_slice_chroma : ph.inter_slice),
      .qp_subdivision = intra ? ph.cu_qp_delta_subdiv_intra_slice : ph.cu_qp_delta_subdiv_inter_slice,
      .chroma_qp_subdivision =
          intra ? ph.cu_chroma_qp_offset_subdiv_intra_slice : ph.cu_chroma_qp_offset_subdiv_inter_slice,
  };
}

Rect motion_region_of(const Slice& slice) {
  const Size picture = slice.pps->picture_size();
  const Subpicture& subpicture = slice.sps->subpictures[slice.header.subpicture_index];
  if (slice.sps->subpicture_count() == 1 || !subpicture.treated_as_pic_flag) {
    return {0, 0, picture.width, picture.height};
  }
  return slice.sps->luma_area(subpicture.ctus).clipped_to(picture);
}

int scale_between(int reference, int current) {
  if (reference > 2 * current || current > 8 * reference) {
    fail(Fault::BadStream, "a reference picture of size ", reference, " cannot be scaled to ", current);
  }
  return static_cast<int>((int64_t{reference} * kUnscaled + current / 2) / current);
}

ReferenceScale scale_of(const Slice& slice, const Rect& window, const DecodedPicture& reference) {
  const FrameFormat& format = reference.frame.format;
  return {scale_between(reference.scaling_window.width, window.width),
          scale_between(reference.scaling_window.height, window.height),
          format.size != slice.pps->picture_size() || reference.scaling_window != window ||
              reference.subpicture_count != slice.sps->subpicture_count()};
}

const DecodedPicture* collocated_picture(const Slice& slice) {
  if (slice.is_intra() || !slice.picture_header->temporal_mvp_enabled_flag) return nullptr;
  const int list = slice.header.collocated_from_l0_flag ? 0 : 1;
  const int index = slice.header.collocated_ref_idx;
  if (index >= slice.references[list].size()) {
    fail(Fault::BadStream, "the collocated picture is not an active reference");
  }
  if (slice.scales[list][index].resampled) fail(Fault::BadStream, "the collocated picture has another size or window");
  return slice.references[list][index].picture.get();
}

// The nearest short-term reference before (`direction` 1) or after (-1) the picture, or -1.
int8_t nearest_reference(const Slice& slice, int list, int direction) {
  int nearest = -1;
  for (int i = 0; i < slice.references[list].size(); ++i) {
    if (slice.references[list][i].long_term) continue;
    const int distance = direction * slice.poc_distance(list, i);
    if (distance > 0 && (nearest < 0 || distance < direction * slice.poc_distance(list, nearest))) nearest = i;
  }
  return static_cast<int8_t>(nearest);
}

// Clause 8.3.5, and the conditions of sym_mvd_flag that hold for a whole slice.
std::array<int8_t, 2> symmetric_references(const Slice& slice) {
  if (slice.sps->smvd_enabled_flag && !slice.picture_header->mvd_l1_zero_flag) {
    for (const int direction : {1, -1}) {
      const std::array pair = {nearest_reference(slice, 0, direction), nearest_reference(slice, 1, -direction)};
      if (pair[0] >= 0 && pair[1] >= 0) return pair;
    }
  }
  return {-1, -1};
}

}  // namespace

void Slice::derive() {
  qp = 26 + pps->init_qp_minus26 + header.qp_delta;
  tree_rules = tree_rules_of(*this);
  motion_region = motion_region_of(*this);

  scaling_window = scaling_window_of(*sps, *pps);
  no_backward_prediction = true;
  for (int list = 0; list < 2; ++list) {
    for (int i = 0; i < references[list].size(); ++i) {
      scales[list][i] = scale_of(*this, scaling_window, *references[list][i].picture);
      if (references[list][i].poc > poc) no_backward_prediction = false;
    }
  }
  collocated = collocated_picture(*this);
  symmetric_ref_idx = symmetric_references(*this);
  max_subblock_merge_candidates = subblock_merge_list_length(*sps, *picture_header);
}

}  // namespace quintet
