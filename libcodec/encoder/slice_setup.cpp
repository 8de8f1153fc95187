#include "encoder/slice_setup.h"

#include <algorithm>

#include "bitstream/header_syntax.h"
#include "encoder/weight_table.h"

namespace quintet {
namespace {

// Whether Cb and Cr mostly change in opposite directions, by their gradients in every fourth row.
bool chroma_is_opposed(const Frame& frame) {
  return with_sample_type(frame.format.bit_depth, [&]<class Pixel>(Pixel) {
    const Plane<Pixel> cb = frame.plane<Pixel>(kCb);
    const Plane<Pixel> cr = frame.plane<Pixel>(kCr);
    int64_t correlation = 0;
    for (int y = 0; y < cb.height; y += 4) {
      for (int x = 2; x < cb.width; x += 2) {
        correlation += (cb.at(x, y) - cb.at(x - 2, y)) * (cr.at(x, y) - cr.at(x - 2, y));
      }
    }
    return correlation <= 0;
  });
}

int qp_subdivision(const Sps& sps, const PartitionLimits& limits, int group_size) {
  const int quad_depth = sps.log2_ctu_size() - sps.log2_min_cb_size() - limits.log2_diff_min_qt_min_cb;
  return 2 * std::min(sps.log2_ctu_size() - floor_log2(group_size), quad_depth + limits.max_mtt_hierarchy_depth);
}

PictureHeader picture_header(const PictureInputs& inputs, const Sps& sps, const Pps& pps, int group_size) {
  const PicturePlace& place = inputs.place();
  PictureHeader header;
  header.gdr_or_irap_pic_flag = header.intra_slice_allowed_flag = place.is_key();
  header.inter_slice_allowed_flag = !place.is_key();
  header.non_ref_pic_flag = !place.referenced;
  header.pic_parameter_set_id = pps.pic_parameter_set_id;
  header.pic_order_cnt_lsb = inputs.picture->poc & (sps.max_poc_lsb() - 1);
  header.cu_qp_delta_subdiv_intra_slice = qp_subdivision(sps, sps.intra_slice_luma, group_size);
  header.cu_qp_delta_subdiv_inter_slice = qp_subdivision(sps, sps.inter_slice, group_size);
  header.temporal_mvp_enabled_flag = sps.temporal_mvp_enabled_flag;
  // A free second vector pays even in anchors, whose lists hold the same pictures. The search relies on it.
  header.mvd_l1_zero_flag = false;
  header.joint_cbcr_sign_flag = sps.joint_cbcr_enabled_flag && chroma_is_opposed(inputs.source->frame());
  return header;
}

SliceHeader slice_header(const PictureInputs& inputs, const Sps& sps, const Pps& pps, int qp) {
  const ReferenceChoice& choice = inputs.choice;
  SliceHeader header;
  header.picture_header_in_slice_header_flag = true;
  header.slice_type = choice.active[1] > 0 ? SliceType::B : (choice.active[0] > 0 ? SliceType::P : SliceType::I);
  header.ref_pic_lists = signalled_lists(choice, inputs.place().number, sps);
  header.num_ref_idx_active = choice.active;
  header.collocated_from_l0_flag = choice.collocated_list == 0;
  // The lowest layers have many coefficients, as the contexts of P slices expect.
  header.cabac_init_flag = header.slice_type == SliceType::B && inputs.place().layer < 2;
  header.qp_delta = qp - 26 - pps.init_qp_minus26;
  header.dep_quant_used_flag = sps.dep_quant_enabled_flag;
  header.sign_data_hiding_used_flag = sps.sign_data_hiding_enabled_flag;
  return header;
}

SliceHeaderContext header_context(const CodedPicture& coded, const PicturePlace& place) {
  return {*coded.sps, *coded.pps, *coded.layout, slice_nal_header(place).type};
}

}  // namespace

NalHeader slice_nal_header(const PicturePlace& place) {
  if (place.is_key()) return {place.kind == PictureKind::Idr ? NalType::IdrNoLeading : NalType::Cra};
  return {place.leading ? NalType::Rasl : NalType::Trail, place.layer};
}

void set_up_picture(CodedPicture& coded, const PictureInputs& inputs, const Settings& settings, QpChoice qp) {
  coded.sps = inputs.sequence->sps;
  const std::optional<PredWeightTable> weights = choose_weights(inputs);
  coded.pps = weights ? inputs.sequence->weighted_pps : inputs.sequence->pps[qp.uses_deltas ? 1 : 0];
  coded.layout = inputs.sequence->layout;
  coded.header = picture_header(inputs, *coded.sps, *coded.pps, settings.qg_size);
  coded.picture = inputs.picture;
  coded.prepare();

  coded.slices.clear();
  Slice& slice = coded.slices.emplace_back();
  slice.sps = coded.sps.get();
  slice.pps = coded.pps.get();
  slice.picture_header = &coded.header;
  slice.header = slice_header(inputs, *coded.sps, *coded.pps, qp.slice_qp);
  if (weights) slice.header.pred_weight_table = *weights;
  slice.poc = inputs.picture->poc;
  for (int list = 0; list < 2; ++list) {
    for (const auto& reference : inputs.references[list]) slice.references[list].push_back({reference, reference->poc});
  }
  complete_headers(coded, inputs.place());
  slice.derive();
  coded.assign_ctus(0);
}

void complete_headers(CodedPicture& coded, const PicturePlace& place) {
  write_slice_header(coded.slices[0].header, header_context(coded, place), coded.header);
}

// Writing stores every field again, so it gets copies.
Bytes write_headers(const CodedPicture& coded, const PicturePlace& place) {
  SliceHeader slice = coded.slices[0].header;
  PictureHeader picture = coded.header;
  return write_slice_header(slice, header_context(coded, place), picture);
}

}  // namespace quintet
