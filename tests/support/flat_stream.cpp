#include "flat_stream.h"

#include "encoder/writer/ctu_writer.h"

namespace quintet::testing {
namespace {

constexpr int kSide = 32;
constexpr int kMiddleLevel = 128;
// At this QP a DC coefficient of 1 adds 1 to every sample of the block.
constexpr int kQp = 34;

PictureHeader header_of(const FlatPicture& picture, const Sps& sps) {
  PictureHeader header;
  header.gdr_or_irap_pic_flag = is_irap_or_gdr(picture.type);
  header.gdr_pic_flag = picture.type == NalType::Gdr;
  header.recovery_poc_cnt = picture.recovery_count;
  header.non_ref_pic_flag = picture.non_reference;
  header.inter_slice_allowed_flag = !picture.references.empty();
  header.pic_order_cnt_lsb = picture.poc & (sps.max_poc_lsb() - 1);
  header.pic_output_flag = picture.output;
  return header;
}

RefPicList list_of(const FlatPicture& picture, const Sps& sps) {
  RefPicList list;
  int previous = picture.poc;
  for (const std::vector<int>& pocs : {picture.references, picture.kept}) {
    for (const int poc : pocs) {
      if (picture.long_term && list.entries.empty()) {
        list.entries.push_back({.kind = RefKind::LongTerm, .poc_lsb_lt = poc & (sps.max_poc_lsb() - 1)});
      } else {
        list.entries.push_back({.delta_poc = poc - std::exchange(previous, poc)});
      }
    }
  }
  return list;
}

Slice slice_of(const FlatPicture& picture, const CodedPicture& coded) {
  const auto stand_in = std::make_shared<DecodedPicture>();
  stand_in->scaling_window = coded.layout->scaling_window;
  Slice slice;
  slice.sps = coded.sps.get();
  slice.pps = coded.pps.get();
  slice.picture_header = &coded.header;
  slice.poc = picture.poc;
  SliceHeader& header = slice.header;
  header.picture_header_in_slice_header_flag = true;
  header.slice_type = picture.references.empty() ? SliceType::I : (picture.is_b ? SliceType::B : SliceType::P);
  header.no_output_of_prior_pics_flag = picture.no_output_of_prior_pics;
  for (int list = 0; list < (picture.is_b ? 2 : 1); ++list) {
    header.ref_pic_lists[list] = list_of(picture, *coded.sps);
    for (const int poc : picture.references) slice.references[list].push_back({stand_in, poc});
    header.num_ref_idx_active[list] = slice.references[list].size();
  }
  return slice;
}

void add_unit(CodedPicture& coded, const FlatPicture& picture) {
  Ctu& ctu = coded.ctus[0];
  CodingUnit cu;
  cu.area = ctu.area;
  cu.qp = kQp;
  if (picture.references.empty() && !picture.block_copy) {
    cu.has_residual = true;
    cu.tu_count = 1;
    TransformUnit& tu = ctu.transform_units.emplace_back();
    tu.area = cu.area;
    tu.coded[kLuma] = picture.level != kMiddleLevel;
    tu.levels[kLuma] = {0, 4, 4};
    ctu.levels.resize(kSide * kSide);
    ctu.levels[0] = static_cast<int16_t>(picture.level - kMiddleLevel);
  } else {
    cu.mode = picture.block_copy ? PredMode::BlockCopy : PredMode::Inter;
    cu.skip = true;
    cu.syntax.kind = InterKind::Merge;
  }
  ctu.splits.push_back(Split::None);
  ctu.units.push_back(cu);
  coded.blocks.store(cu);
}

}  // namespace

FlatStream::FlatStream(int reorder_depth) {
  sps.chroma_format_idc = 0;
  sps.pic_width_max_in_luma_samples = sps.pic_height_max_in_luma_samples = kSide;
  sps.gdr_enabled_flag = true;
  sps.long_term_ref_pics_flag = true;
  sps.dpb = {6, reorder_depth, 0};
  pps.pic_width_in_luma_samples = pps.pic_height_in_luma_samples = kSide;
  pps.output_flag_present_flag = true;
  pps.init_qp_minus26 = kQp - 26;
}

Bytes FlatStream::parameter_sets(int layer) {
  Bytes stream;
  append_nal_unit(stream, {NalType::Sps, 0, layer}, write_sps(sps));
  append_nal_unit(stream, {NalType::Pps, 0, layer}, write_pps(pps));
  return stream;
}

Bytes FlatStream::packet(const FlatPicture& picture) {
  Bytes stream = parameter_sets(picture.layer);
  if (!is_irap_or_gdr(picture.type)) stream.clear();

  CodedPicture coded;
  coded.sps = std::make_shared<Sps>(sps);
  coded.pps = std::make_shared<Pps>(pps);
  coded.layout = std::make_shared<PictureLayout>(sps, pps);
  coded.header = header_of(picture, sps);
  Slice& slice = coded.slices.emplace_back(slice_of(picture, coded));
  Bytes rbsp = write_slice_header(slice.header, {sps, pps, *coded.layout, picture.type}, coded.header);
  slice.derive();
  coded.prepare();
  coded.assign_ctus(0);
  add_unit(coded, picture);
  write_slice_data(coded, LevelKernels::for_level(CpuLevel::Scalar), rbsp);
  append_nal_unit(stream, {picture.type, 0, picture.layer}, rbsp);
  return stream;
}

std::vector<Bytes> FlatStream::packets(const std::vector<FlatPicture>& pictures) {
  std::vector<Bytes> list;
  for (const FlatPicture& picture : pictures) list.push_back(packet(picture));
  return list;
}

Bytes nal_unit(NalType type, ByteSpan rbsp) {
  Bytes stream;
  append_nal_unit(stream, {type}, rbsp);
  return stream;
}

Bytes sei_unit(const SeiMessage& message) {
  return nal_unit(std::holds_alternative<PictureHash>(message) ? NalType::SuffixSei : NalType::PrefixSei,
                  write_sei({&message, 1}));
}

Bytes joined(const std::vector<Bytes>& parts) {
  Bytes whole;
  for (const Bytes& part : parts) whole.insert(whole.end(), part.begin(), part.end());
  return whole;
}

}  // namespace quintet::testing
