#include "encoder/parameter_sets.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/error.h"
#include "bitstream/header_syntax.h"
#include "bitstream/levels.h"
#include "coding/coding_unit.h"

namespace quintet {
namespace {

// Without and with QP deltas: the first is mostly for the highest layers. They are the same at every quality, so that
// streams of one preset can be joined under one header.
constexpr std::array kInitialQps{42, 35};
constexpr int kFirstWeightedPpsId = 4;
constexpr int kLog2MinBlockSize = 2;
constexpr int kLowestChromaQpOffset = -12;

struct QpKnot {
  int luma;
  int chroma;
};

// Chroma falls behind luma at high QPs, where it would otherwise lose its colour altogether.
constexpr std::array<QpKnot, 4> kChromaQps{{{17, 17}, {22, 22}, {34, 33}, {42, 38}}};

ChromaQpMapping chroma_qp_mapping() {
  ChromaQpMapping mapping{kChromaQps[0].luma - 26, {}};
  for (size_t i = 1; i < kChromaQps.size(); ++i) {
    const int run = kChromaQps[i].luma - kChromaQps[i - 1].luma - 1;
    mapping.steps.push_back({run, run ^ (kChromaQps[i].chroma - kChromaQps[i - 1].chroma)});
  }
  return mapping;
}

RefPicListStruct list_struct(const ReferenceChoice::List& list, int64_t picture) {
  RefPicListStruct structure;
  for (const int64_t number : list) {
    structure.entries.push_back({.delta_poc = static_cast<int>(number - picture)});
    picture = number;
  }
  return structure;
}

int index_in_sps(const RefPicLists& lists, const Sps& sps) {
  const auto equal = [&](int list, size_t index) {
    const auto& own = lists[list].entries;
    const auto& stored = sps.ref_pic_lists[list][index].entries;
    return std::equal(own.begin(), own.end(), stored.begin(), stored.end(),
                      [](const RefEntry& a, const RefEntry& b) { return a.delta_poc == b.delta_poc; });
  };
  for (size_t index = 0; index < sps.ref_pic_lists[0].size(); ++index) {
    if (equal(0, index) && equal(1, index)) return static_cast<int>(index);
  }
  return -1;
}

// Stores the lists of a steady run of full mini-GOPs, so that their pictures need only name them.
void add_regular_lists(Sps& sps, const Settings& settings) {
  const int length = settings.mini_gop_length();
  ReferencePlanner planner(settings.tools.references, settings.bframes > 0);
  planner.choose({});
  for (int64_t anchor = 0; anchor < 4 * kMaxMiniGopLength; anchor += length) {
    for (const PicturePlace& place : lay_out_mini_gop(anchor, length, PictureKind::Anchor, length)) {
      const RefPicLists lists = signalled_lists(planner.choose(place), place.number, sps);
      if (anchor + length <= 3 * kMaxMiniGopLength || lists[0].rpl_sps_flag) continue;
      for (int list = 0; list < 2; ++list) sps.ref_pic_lists[list].push_back(lists[list]);
    }
  }
}

DpbParameters dpb_parameters(const Settings& settings) {
  const int depth = pyramid_depth(settings.mini_gop_length());
  const int kept = kept_pictures(settings.mini_gop_length(), settings.tools.references);
  return {.max_dec_pic_buffering_minus1 = settings.keyint == 1 ? 0 : kept, .max_num_reorder_pics = depth};
}

ProfileTierLevel profile_tier_level(const Settings& settings, const Video& video, const DpbParameters& dpb) {
  const LevelDemands demands{
      .general_profile_idc = video.format.chroma > ChromaFormat::Yuv420 ? kProfileMain10_444 : kProfileMain10,
      .picture = video.coded_format().size,
      .frame_rate = video.frame_rate.value(),
      .dpb_size = dpb.max_dec_pic_buffering_minus1 + 1,
      .bit_rate = std::llround(1000 * std::max(settings.rate.bitrate, settings.rate.max_rate)),
      .cpb_size = std::llround(1000 * settings.rate.buffer_size)};
  // No level's least compression ratio can be promised without loss.
  const int level = settings.level == kAutomatic && settings.rate.lossless ? kUnlimitedLevel : settings.level;
  if (level == kAutomatic) return choose_level(demands);
  if (level == kUnlimitedLevel) return {demands.general_profile_idc, true, level};
  for (const bool high_tier : {false, true}) {
    if (exceeded_limit(demands, level, high_tier).empty()) return {demands.general_profile_idc, high_tier, level};
  }
  fail(Fault::BadArgument, "level ", level_name(level), " is too low for the ", exceeded_limit(demands, level, false),
       "; the lowest that fits is ", level_name(choose_level(demands).general_level_idc));
}

AspectRatio aspect_ratio_of(Ratio ratio) {
  const int divisor = std::gcd(ratio.numerator, ratio.denominator);
  const double excess = std::max(1.0, std::max(ratio.numerator, ratio.denominator) / (divisor * double{UINT16_MAX}));
  const auto reduced = [&](int part) { return std::max(1, static_cast<int>(std::lround(part / (divisor * excess)))); };
  return {reduced(ratio.numerator), reduced(ratio.denominator)};
}

void describe_video(Sps& sps, const Video& video) {
  const ChromaFormat chroma = video.format.chroma;
  const Size coded = video.coded_format().size;
  const Size output = video.output_format().size;
  sps.chroma_format_idc = static_cast<int>(chroma);
  sps.bitdepth_minus8 = video.format.bit_depth - 8;
  sps.pic_width_max_in_luma_samples = coded.width;
  sps.pic_height_max_in_luma_samples = coded.height;
  sps.conformance_window.right = (coded.width - output.width) >> shift_x(chroma, kCb);
  sps.conformance_window.bottom = (coded.height - output.height) >> shift_y(chroma, kCb);

  TimingHrd& timing = sps.timing.emplace();
  timing.num_units_in_tick = video.frame_rate.denominator;
  timing.time_scale = video.frame_rate.numerator;

  Vui& vui = sps.vui.emplace();
  if (video.sample_aspect) vui.sample_aspect_ratio = aspect_ratio_of(*video.sample_aspect);
  vui.colour_primaries = video.colour.primaries;
  vui.transfer_characteristics = video.colour.transfer;
  vui.matrix_coeffs = video.colour.matrix;
  vui.full_range_flag = video.colour.full_range;
  if (chroma != ChromaFormat::Yuv420) return;
  vui.chroma_sample_loc_type = video.colour.chroma_location.value_or(Vui::kUnspecifiedChromaLocation);
  const int location = video.colour.chroma_location.value_or(0);
  sps.chroma_horizontal_collocated_flag = location % 2 == 0;
  sps.chroma_vertical_collocated_flag = location / 2 == 1;
}

PartitionLimits partition_limits(int min_quad_size, int depth, int max_mtt_size, int max_binary_size, int ctu_size) {
  const int log2_quad = floor_log2(std::min({min_quad_size, ctu_size, kMaxTransformSize}));
  const auto above_quad = [&](int limit) {
    return std::max(0, floor_log2(std::min({max_mtt_size, ctu_size, limit})) - log2_quad);
  };
  return {log2_quad - kLog2MinBlockSize, depth, above_quad(max_binary_size), above_quad(kMaxTransformSize)};
}

void enable_block_tools(Sps& sps, const Tools& tools) {
  sps.log2_ctu_size_minus5 = floor_log2(tools.ctu_size) - 5;
  sps.qtbtt_dual_tree_intra_flag = tools.dual_tree;
  sps.intra_slice_luma = sps.intra_slice_chroma = partition_limits(
      tools.intra_min_quad_size, tools.intra_mtt_depth, tools.intra_max_mtt_size, kMaxTransformSize, tools.ctu_size);
  sps.inter_slice = partition_limits(tools.inter_min_quad_size, tools.inter_mtt_depth, tools.inter_max_mtt_size,
                                     kMaxCtuSize, tools.ctu_size);
  sps.max_luma_transform_size_64_flag = tools.ctu_size > 32;
  sps.mts_enabled_flag = tools.implicit_mts || tools.explicit_mts;
  sps.explicit_mts_intra_enabled_flag = tools.explicit_mts;
  sps.lfnst_enabled_flag = tools.lfnst;
  sps.sbt_enabled_flag = tools.sbt;
  sps.joint_cbcr_enabled_flag = tools.joint_chroma;
  sps.dep_quant_enabled_flag = tools.quantisation == Quantisation::Dependent;
  sps.sign_data_hiding_enabled_flag = tools.sign_hiding;
  sps.isp_enabled_flag = tools.isp;
  sps.mrl_enabled_flag = tools.mrl;
  sps.mip_enabled_flag = tools.mip;
  sps.cclm_enabled_flag = tools.cclm;
  sps.sao_enabled_flag = tools.sao;
  sps.alf_enabled_flag = tools.alf;
  sps.ccalf_enabled_flag = tools.cross_component_alf;
}

void enable_inter_tools(Sps& sps, const Tools& tools) {
  sps.temporal_mvp_enabled_flag = tools.tmvp;
  sps.sbtmvp_enabled_flag = tools.sbtmvp;
  sps.amvr_enabled_flag = tools.amvr;
  sps.bdof_enabled_flag = tools.bdof;
  sps.smvd_enabled_flag = tools.smvd;
  sps.dmvr_enabled_flag = tools.dmvr;
  sps.mmvd_enabled_flag = tools.mmvd;
  sps.six_minus_max_num_merge_cand = 6 - tools.merge_candidates;
  sps.affine_enabled_flag = sps.six_param_affine_enabled_flag = tools.affine;
  sps.five_minus_max_num_subblock_merge_cand =
      length_code_of(sps.extensions, tools.sbtmvp).longest - tools.subblock_merge_candidates;
  sps.affine_prof_enabled_flag = tools.prof;
  sps.bcw_enabled_flag = tools.bcw;
  sps.ciip_enabled_flag = tools.ciip;
  sps.gpm_enabled_flag = tools.gpm;
}

Sps make_sps(const Settings& settings, const Video& video, bool screen) {
  Sps sps;
  sps.format = settings.format;
  sps.extensions = settings.extensions;
  describe_video(sps, video);
  sps.max_sublayers_minus1 = pyramid_depth(settings.mini_gop_length());
  sps.log2_max_pic_order_cnt_lsb_minus4 = 4;
  sps.dpb = dpb_parameters(settings);
  sps.profile_tier_level = profile_tier_level(settings, video, sps.dpb);
  enable_block_tools(sps, settings.tools);
  enable_inter_tools(sps, settings.tools);
  sps.weighted_pred_flag = sps.weighted_bipred_flag = settings.weighted_prediction;
  if (settings.keyint != 1) add_regular_lists(sps, settings);
  if (!settings.rate.lossless && !video.is_rgb()) sps.chroma_qp_mappings.fill(chroma_qp_mapping());
  if (screen || settings.rate.lossless) {
    sps.transform_skip_enabled_flag = sps.bdpcm_enabled_flag = true;
    sps.log2_transform_skip_max_size_minus2 = 3;
  }
  sps.ibc_enabled_flag = screen && settings.block_copy != BlockCopyUse::Never;
  if (settings.rate.lossless) sps.max_luma_transform_size_64_flag = false;
  return sps;
}

// Subsampled chroma has few samples and small errors, so that PSNR, which weighs each plane's decibels, is bought
// more cheaply there than in luma.
int chroma_qp_offset(const Settings& settings, const Sps& sps) {
  constexpr int kOffsetForPsnr = -3;
  const bool favoured =
      settings.tune == Tune::Psnr && sps.chroma_format() == ChromaFormat::Yuv420 && !settings.rate.lossless;
  return std::max(kLowestChromaQpOffset, settings.chroma_qp_offset + (favoured ? kOffsetForPsnr : 0));
}

// FFmpeg 7.1's own decoder keeps an earlier picture's weights where a slice has no table, and then goes wrong in the
// tools that weights switch off. An empty table costs about a byte.
bool needs_weight_table_in_every_b_slice(const Sps& sps) {
  return sps.weighted_bipred_flag && (sps.dmvr_enabled_flag || sps.bdof_enabled_flag || sps.bcw_enabled_flag);
}

Pps make_pps(const Settings& settings, const Sps& sps, bool qp_deltas) {
  Pps pps;
  pps.seq_parameter_set_id = sps.seq_parameter_set_id;
  pps.pic_parameter_set_id = 2 * sps.seq_parameter_set_id + static_cast<int>(qp_deltas);
  pps.pic_width_in_luma_samples = sps.pic_width_max_in_luma_samples;
  pps.pic_height_in_luma_samples = sps.pic_height_max_in_luma_samples;
  pps.num_ref_idx_default_active_minus1.fill(settings.tools.references - 1);
  pps.cabac_init_present_flag = settings.bframes > 0;
  pps.weighted_bipred_flag = needs_weight_table_in_every_b_slice(sps);
  pps.init_qp_minus26 = kInitialQps[qp_deltas ? 1 : 0] - 26;
  pps.cu_qp_delta_enabled_flag = qp_deltas;
  if (const int offset = chroma_qp_offset(settings, sps);
      sps.has_chroma() && (offset != 0 || sps.joint_cbcr_enabled_flag)) {
    pps.chroma_tool_offsets_present_flag = true;
    pps.joint_cbcr_qp_offset_present_flag = sps.joint_cbcr_enabled_flag;
    // One residual that serves both components is worth a finer step.
    pps.chroma_qp_offsets = {offset, offset, std::max(kLowestChromaQpOffset, offset - 1)};
  }
  pps.deblocking.params_present_flag = pps.deblocking.filter_disabled_flag = !settings.tools.deblocking;
  return pps;
}

// Fades are rare, so one PPS serves them whether or not their QPs vary.
Pps make_weighted_pps(const Settings& settings, const Sps& sps) {
  Pps pps = make_pps(settings, sps, !settings.rate.lossless);
  pps.pic_parameter_set_id = kFirstWeightedPpsId + sps.seq_parameter_set_id;
  pps.weighted_pred_flag = pps.weighted_bipred_flag = true;
  return pps;
}

Sequence make_sequence(const Settings& settings, const Video& video, bool screen, int id) {
  Sequence sequence;
  Sps sps = make_sps(settings, video, screen);
  sps.seq_parameter_set_id = id;
  append_nal_unit(sequence.units, {NalType::Sps}, write_sps(sps));
  const auto add = [&](Pps pps) {
    append_nal_unit(sequence.units, {NalType::Pps}, write_pps(pps));
    return std::make_shared<Pps>(std::move(pps));
  };
  sequence.pps = {add(make_pps(settings, sps, false)), add(make_pps(settings, sps, true))};
  if (settings.weighted_prediction) sequence.weighted_pps = add(make_weighted_pps(settings, sps));
  sequence.layout = std::make_shared<PictureLayout>(sps, *sequence.pps[0]);
  sequence.sps = std::make_shared<Sps>(std::move(sps));
  return sequence;
}

}  // namespace

ParameterSets::ParameterSets(const Settings& settings, const Video& video) {
  if (settings.block_copy != BlockCopyUse::Always) sequences_.push_back(make_sequence(settings, video, false, 0));
  sequences_.push_back(make_sequence(settings, video, true, static_cast<int>(sequences_.size())));
}

Bytes ParameterSets::units() const {
  Bytes all;
  for (const Sequence& sequence : sequences_) all.insert(all.end(), sequence.units.begin(), sequence.units.end());
  convert_start_codes(all, sequences_.front().sps->format);
  return all;
}

RefPicLists signalled_lists(const ReferenceChoice& choice, int64_t picture, const Sps& sps) {
  RefPicLists lists{RefPicList{list_struct(choice.lists[0], picture)},
                    RefPicList{list_struct(choice.lists[1], picture)}};
  const int index = index_in_sps(lists, sps);
  for (RefPicList& list : lists) {
    list.rpl_sps_flag = index >= 0;
    list.rpl_idx = std::max(0, index);
  }
  return lists;
}

}  // namespace quintet
