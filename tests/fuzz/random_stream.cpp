#include "fuzz/random_stream.h"

#include <algorithm>

#include "bitstream/sei.h"
#include "fuzz/random_sets.h"
#include "fuzz/slice_data.h"

namespace quintet::testing {
namespace {

bool can_scale(const Rect& reference, const Rect& current) {
  const auto in_range = [](int from, int to) { return from <= 2 * to && to <= 8 * from; };
  return in_range(reference.width, current.width) && in_range(reference.height, current.height);
}

// Writes all but the slice data.
class HeaderWriter {
 public:
  HeaderWriter(Dice& dice, StreamFormat format, bool plain, std::optional<Size> size)
      : dice_(dice), plain_(plain), sps_(random_sps(dice, format, plain, size)) {
    add(NalType::Sps, write_sps(sps_));
    add_pps();
    if (sps_.alf_enabled_flag) add_aps(random_alf(dice));
    if (sps_.lmcs_enabled_flag) add_aps(random_luma_mapping(dice, sps_.bit_depth()));
    if (sps_.explicit_scaling_list_enabled_flag) add_aps(random_scaling_lists(dice));
  }

  void add_picture() {
    if (dice_.one_in(5)) add(NalType::Delimiter, write_delimiter(false));
    if (dice_.one_in(3)) add_pps();
    if (dice_.one_in(8)) add_messages();
    const PictureLayout layout(sps_, pps_);
    choose_type();
    std::erase_if(stored_, [&](const Stored& picture) { return !can_scale(picture.window, layout.scaling_window); });
    const auto is_alike = [&](const Stored& s) { return s.size == layout.size && s.window == layout.scaling_window; };
    choose_picture_header(std::all_of(stored_.begin(), stored_.end(), is_alike));
    add_slices(layout);
    if (sps_.alf_enabled_flag && dice_.one_in(8)) add_aps(random_alf(dice_), NalType::SuffixAps);
    if (!header_.non_ref_pic_flag) stored_.push_back({poc_, layout.size, layout.scaling_window});
  }

  NalUnits units;

 private:
  struct Stored {
    int poc;
    Size size;
    Rect window;
  };

  void add(NalType type, Bytes rbsp) { units.push_back({{type}, std::move(rbsp)}); }
  void add_aps(Aps aps, NalType type = NalType::PrefixAps) { add(type, write_aps(aps)); }

  void add_pps() {
    pps_ = random_pps(dice_, sps_, plain_);
    pps_.pic_parameter_set_id = dice_.in(0, 2);
    add(NalType::Pps, write_pps(pps_));
  }

  void add_messages() {
    const std::array<SeiMessage, 4> all{MasteringDisplay{}, ContentLight{}, Captions{Bytes(6, 1)},
                                        UnregisteredData{Bytes(UnregisteredData::kUuidSize, 2)}};
    add(NalType::PrefixSei, write_sei({&dice_.pick(all), 1}));
  }

  // Order counts rise, or fill the latest gap.
  void choose_type() {
    constexpr std::array kStarts{NalType::IdrWithRadl, NalType::IdrNoLeading, NalType::Cra, NalType::Gdr};
    const bool fills_gap = gap_ > 0 && dice_.mostly();
    const bool starts = highest_poc_ < 0 || (!fills_gap && dice_.one_in(8));
    type_ = starts ? kStarts[dice_.below(sps_.gdr_enabled_flag ? 4 : 3)] : NalType::Trail;
    if (fills_gap) {
      poc_ = std::exchange(gap_, 0);
    } else {
      const int step = dice_.in(1, 3);
      poc_ = highest_poc_ += step;
      gap_ = step > 1 && !starts ? poc_ - 1 : 0;
    }
    if (is_irap(type_)) stored_.clear();
  }

  // Both lists hold all stored pictures, from any of them on.
  RefPicLists reference_lists() {
    RefPicLists lists;
    const bool only_previous = stored_.size() == 1 && stored_[0].poc == poc_ - 1;
    for (RefPicList& list : lists) {
      list.rpl_sps_flag = only_previous;
      int previous = poc_;
      for (size_t i = 0, first = dice_.below(kMaxDpbSize); i < stored_.size(); ++i) {
        const int poc = stored_[(first + i) % stored_.size()].poc;
        const bool long_term = sps_.long_term_ref_pics_flag && poc % 3 == 0;
        list.entries.push_back(long_term ? RefEntry{RefKind::LongTerm, 0, poc, dice_.coin()}
                                         : RefEntry{.delta_poc = poc - std::exchange(previous, poc)});
      }
    }
    return lists;
  }

  AlfParameters alf_parameters() {
    AlfParameters alf{dice_.mostly(), {}, {dice_.coin(), dice_.coin()}, 0, {dice_.coin(), dice_.coin()}};
    resize(alf.aps_id_luma, dice_.in(0, 7));
    return alf;
  }

  PredWeightTable weights() {
    const int count = count_of(stored_);
    PredWeightTable table{dice_.in(0, 7), dice_.in(0, 7), {count, count}};
    for (auto& list : table.weights) {
      for (PredWeight& weight : std::span(list).first(count)) {
        dice_.toss({&weight.luma_weight_flag, &weight.chroma_weight_flag});
        for (int c = 0; c < kMaxComponents; ++c) {
          // A chroma offset is sent relative to one that follows from the weight, and has to stay within reach of it.
          const int unit = 1 << table.log2_denominator(c);
          const int reach = c == kLuma ? 127 : std::min(127, 2 * unit);
          weight.weight[c] = unit + dice_.in(-reach - (c == kLuma ? 1 : 0), reach);
          weight.offset[c] = dice_.in(-128, 127);
        }
      }
    }
    return table;
  }

  int qp_delta() { return dice_.in(-sps_.qp_bd_offset(), kMaxQp) - 26 - pps_.init_qp_minus26; }

  void choose_partitioning() {
    PictureHeader& h = header_;
    h.partition_constraints_override_flag = sps_.partition_constraints_override_enabled_flag && dice_.coin();
    const auto limits = [&](const PartitionLimits& inherited, TreeKind kind) {
      return h.partition_constraints_override_flag ? random_limits(dice_, sps_, kind) : inherited;
    };
    h.intra_slice_luma = limits(sps_.intra_slice_luma, TreeKind::IntraLuma);
    h.intra_slice_chroma = limits(sps_.intra_slice_chroma, TreeKind::IntraChroma);
    h.inter_slice = limits(sps_.inter_slice, TreeKind::Inter);
    const auto subdivision = [&](const PartitionLimits& tree) {
      const int quad_depth = sps_.log2_ctu_size() - sps_.log2_min_cb_size() - tree.log2_diff_min_qt_min_cb;
      return dice_.in(0, 2 * (quad_depth + tree.max_mtt_hierarchy_depth));
    };
    h.cu_qp_delta_subdiv_intra_slice = subdivision(h.intra_slice_luma);
    h.cu_chroma_qp_offset_subdiv_intra_slice = subdivision(h.intra_slice_luma);
    h.cu_qp_delta_subdiv_inter_slice = subdivision(h.inter_slice);
    h.cu_chroma_qp_offset_subdiv_inter_slice = subdivision(h.inter_slice);
  }

  void choose_picture_header(bool allows_temporal_motion) {
    PictureHeader& h = header_ = {};
    dice_.toss({&h.poc_msb_cycle_present_flag, &h.lmcs_enabled_flag, &h.chroma_residual_scale_flag,
                &h.explicit_scaling_list_enabled_flag, &h.virtual_boundaries_present_flag, &h.collocated_from_l0_flag,
                &h.mmvd_fullpel_only_flag, &h.mvd_l1_zero_flag, &h.bdof_disabled_flag, &h.dmvr_disabled_flag,
                &h.prof_disabled_flag, &h.joint_cbcr_sign_flag, &h.sao_luma_enabled_flag, &h.sao_chroma_enabled_flag});
    h.gdr_or_irap_pic_flag = is_irap_or_gdr(type_);
    h.gdr_pic_flag = type_ == NalType::Gdr;
    h.recovery_poc_cnt = dice_.in(0, 2);
    h.non_ref_pic_flag = !h.gdr_or_irap_pic_flag && dice_.one_in(6);
    h.pic_output_flag = !dice_.one_in(10);
    h.inter_slice_allowed_flag = !stored_.empty();
    h.pic_parameter_set_id = pps_.pic_parameter_set_id;
    h.pic_order_cnt_lsb = poc_;
    h.temporal_mvp_enabled_flag = allows_temporal_motion && dice_.mostly();
    h.alf = alf_parameters();
    h.virtual_boundaries = random_boundaries(dice_, pps_.picture_size());
    h.ref_pic_lists = reference_lists();
    h.pred_weight_table = weights();
    h.qp_delta = qp_delta();
    h.deblocking = random_deblocking(dice_);
    choose_partitioning();
  }

  SliceHeader slice_header() {
    SliceHeader h;
    dice_.toss({&h.lmcs_used_flag, &h.explicit_scaling_list_used_flag, &h.cabac_init_flag, &h.collocated_from_l0_flag,
                &h.cu_chroma_qp_offset_enabled_flag, &h.sao_luma_used_flag, &h.sao_chroma_used_flag,
                &h.dep_quant_used_flag, &h.sign_data_hiding_used_flag});
    h.ts_residual_coding_disabled_flag = !plain_ && dice_.coin();
    h.no_output_of_prior_pics_flag = dice_.one_in(8);
    if (!stored_.empty() && !dice_.one_in(8)) h.slice_type = dice_.mostly() ? SliceType::B : SliceType::P;
    h.ref_pic_lists = reference_lists();
    for (int& active : h.num_ref_idx_active) active = dice_.in(1, std::max(count_of(stored_), 1));
    h.alf = alf_parameters();
    h.pred_weight_table = weights();
    h.qp_delta = qp_delta();
    for (int i = 0; i < 3; ++i) {
      h.chroma_qp_offsets[i] = pps_.chroma_qp_offsets[i] > 0 ? -dice_.in(0, 12) : dice_.in(0, 12);
    }
    h.deblocking = random_deblocking(dice_);
    return h;
  }

  std::vector<SliceHeader> slice_headers(const PictureLayout& layout) {
    std::vector<SliceHeader> slices;
    for (const SubpictureLayout& subpicture : layout.subpictures) {
      const int addresses = pps_.rect_slice_flag ? count_of(subpicture.slices) : layout.tile_count();
      for (int address = 0; address < addresses; address += slices.back().num_tiles_in_slice_minus1 + 1) {
        SliceHeader& slice = slices.emplace_back(slice_header());
        slice.subpic_id = subpicture.id;
        slice.slice_address = address;
        if (!pps_.rect_slice_flag) slice.num_tiles_in_slice_minus1 = dice_.below(addresses - address);
      }
    }
    return slices;
  }

  void add_slices(const PictureLayout& layout) {
    std::vector<SliceHeader> slices = slice_headers(layout);
    const bool embeds_header = slices.size() == 1 && dice_.coin();
    if (!embeds_header) add(NalType::PictureHeader, write_picture_header(header_, sps_, pps_));
    for (SliceHeader& slice : slices) {
      slice.picture_header_in_slice_header_flag = embeds_header;
      add(type_, write_slice_header(slice, {sps_, pps_, layout, type_}, header_));
    }
  }

  Dice& dice_;
  bool plain_;
  Sps sps_;
  Pps pps_;
  std::vector<Stored> stored_;
  int highest_poc_ = -1;
  int gap_ = 0;  // An order count that was passed over; 0 if there is none.

  NalType type_ = NalType::Trail;
  int poc_ = 0;
  PictureHeader header_;
};

}  // namespace

NalUnits random_stream(uint64_t seed, StreamFormat format, std::optional<Size> size) {
  Dice dice(seed);
  const bool plain = dice.one_in(4);
  HeaderWriter writer(dice, format, plain, size);
  for (int count = dice.between(2, 5); count > 0; --count) writer.add_picture();
  const DecoderSettings settings{.format = format};
  renew_slice_data(writer.units, settings, dice, plain ? write_random_blocks : complete_by_parsing);
  return std::move(writer.units);
}

}  // namespace quintet::testing
