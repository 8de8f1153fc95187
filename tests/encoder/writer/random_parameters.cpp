#include <algorithm>

#include "encoder/writer/random_picture.h"

namespace quintet::testing {
namespace {

Sps random_sps(Random& random) {
  Sps sps;
  sps.chroma_format_idc = random.one_in(2) ? 1 : random.between(0, 3);
  sps.log2_ctu_size_minus5 = random.between(0, 2);
  sps.bitdepth_minus8 = 2 * random.between(0, 1);
  sps.pic_width_max_in_luma_samples = 8 * random.between(8, 22);
  sps.pic_height_max_in_luma_samples = 8 * random.between(8, 20);
  for (bool* flag : {&sps.transform_skip_enabled_flag, &sps.mts_enabled_flag, &sps.lfnst_enabled_flag,
                     &sps.amvr_enabled_flag, &sps.smvd_enabled_flag, &sps.mmvd_enabled_flag, &sps.sbt_enabled_flag,
                     &sps.affine_enabled_flag, &sps.six_param_affine_enabled_flag, &sps.affine_amvr_enabled_flag,
                     &sps.bcw_enabled_flag, &sps.ciip_enabled_flag, &sps.isp_enabled_flag, &sps.mrl_enabled_flag,
                     &sps.mip_enabled_flag, &sps.cclm_enabled_flag, &sps.ibc_enabled_flag}) {
    *flag = !random.one_in(4);
  }
  sps.qtbtt_dual_tree_intra_flag = sps.has_chroma() && random.one_in(2);
  sps.joint_cbcr_enabled_flag = sps.has_chroma() && !random.one_in(4);
  sps.max_luma_transform_size_64_flag = sps.ctu_size() > 32 && !random.one_in(3);
  sps.log2_transform_skip_max_size_minus2 = random.between(0, 3);
  sps.bdpcm_enabled_flag = sps.transform_skip_enabled_flag && !random.one_in(4);
  sps.explicit_mts_intra_enabled_flag = sps.mts_enabled_flag && !random.one_in(4);
  sps.explicit_mts_inter_enabled_flag = sps.mts_enabled_flag && !random.one_in(4);
  sps.six_minus_max_num_merge_cand = random.between(0, 5);
  sps.six_minus_max_num_ibc_merge_cand = random.between(0, 5);
  sps.five_minus_max_num_subblock_merge_cand = random.between(0, 5);
  sps.gpm_enabled_flag = sps.max_merge_candidates() >= 2 && !random.one_in(4);
  sps.max_num_merge_cand_minus_max_num_gpm_cand = random.between(0, std::max(sps.max_merge_candidates() - 2, 0));
  sps.derive_chroma_qp_tables();
  return sps;
}

PictureHeader random_header(Random& random, const Sps& sps) {
  PictureHeader header;
  const int doublings = sps.log2_ctu_size() - 3;
  header.inter_slice = {1, random.between(0, 3), doublings, std::min(doublings, 3)};
  header.intra_slice_luma = {1, random.between(0, 3), std::min(doublings, 3), 2};
  header.intra_slice_chroma = {1, random.between(0, 3), std::min(doublings, 3), 2};
  header.cu_qp_delta_subdiv_intra_slice = header.cu_qp_delta_subdiv_inter_slice = random.between(0, 6);
  header.mvd_l1_zero_flag = random.one_in(4);
  return header;
}

void add_references(Random& random, Slice& slice) {
  const auto reference = std::make_shared<DecodedPicture>();
  reference->scaling_window = scaling_window_of(*slice.sps, *slice.pps);
  const int lists = 2 - static_cast<int>(slice.header.slice_type);
  const int direction = random.one_in(3) ? -1 : 1;
  for (int list = 0; list < lists; ++list) {
    slice.header.num_ref_idx_active[list] = random.between(1, 5);
    for (int i = 1; i <= slice.header.num_ref_idx_active[list]; ++i) {
      slice.references[list].push_back({reference, list == 0 ? -i : direction * i});
    }
  }
}

void add_filters(Random& random, Slice& slice) {
  const auto for_chroma = [&] { return slice.sps->has_chroma() && !random.one_in(3); };
  SliceHeader& header = slice.header;
  header.sao_luma_used_flag = !random.one_in(3);
  header.sao_chroma_used_flag = for_chroma();
  header.alf.enabled_flag = !random.one_in(4);
  if (!header.alf.enabled_flag) return;
  const auto aps = std::make_shared<AlfAps>();
  for (int i = random.between(0, 7); i > 0; --i) {
    header.alf.aps_id_luma.push_back(i);
    slice.alf_luma.push_back(aps);
  }
  for (int i = random.between(1, 8); i > 0; --i) aps->chroma.push_back({});
  for (int k = 0; k < 2; ++k) {
    header.alf.chroma_enabled_flag[k] = for_chroma();
    header.alf.cc_enabled_flag[k] = for_chroma();
    for (int i = random.between(1, 4); i > 0; --i) aps->cross_component[k].push_back({});
  }
  slice.alf_chroma = aps;
  slice.alf_cross_component = {aps, aps};
}

}  // namespace

std::unique_ptr<CodedPicture> empty_random_picture(uint64_t seed) {
  Random random(seed);
  auto picture = std::make_unique<CodedPicture>();
  const auto sps = std::make_shared<Sps>(random_sps(random));
  const auto pps = std::make_shared<Pps>();
  pps->pic_width_in_luma_samples = sps->pic_width_max_in_luma_samples;
  pps->pic_height_in_luma_samples = sps->pic_height_max_in_luma_samples;
  pps->log2_ctu_size_minus5 = sps->log2_ctu_size_minus5;
  pps->cu_qp_delta_enabled_flag = !random.one_in(3);
  picture->sps = sps;
  picture->pps = pps;
  picture->layout = std::make_shared<PictureLayout>(*sps, *pps);
  picture->header = random_header(random, *sps);
  picture->prepare();

  Slice& slice = picture->slices.emplace_back();
  slice.sps = sps.get();
  slice.pps = pps.get();
  slice.picture_header = &picture->header;
  SliceHeader& header = slice.header;
  header.slice_type = static_cast<SliceType>(random.one_in(3) ? 0 : random.between(0, 2));
  header.cabac_init_flag = header.slice_type != SliceType::I && random.one_in(2);
  header.qp_delta = random.between(-20, 20);
  header.dep_quant_used_flag = random.one_in(2);
  header.sign_data_hiding_used_flag = !header.dep_quant_used_flag && random.one_in(2);
  picture->layout->append_ctu_addresses(picture->layout->tile(0), header.ctu_addresses);
  add_references(random, slice);
  add_filters(random, slice);
  slice.derive();
  picture->assign_ctus(0);
  return picture;
}

}  // namespace quintet::testing
