#include "coding/residual/transform_block.h"

#include "coding/coded_picture.h"
#include "coding/intra/chroma_mode.h"
#include "coding/intra/wide_angle.h"
#include "coding/partition/transform_layout.h"
#include "coding/residual/block_qp.h"

namespace quintet {
namespace {

TransformType implicit_type(int length) {
  return length >= 4 && length <= 16 ? TransformType::Dst7 : TransformType::Dct2;
}

// Clause 8.7.4.1, for luma without LFNST.
void choose_types(PrimaryTransform& transform, const Sps& sps, const CodingUnit& cu) {
  if (!sps.mts_enabled_flag) return;
  const Size size = transform.size;
  if (cu.sbt.used) {
    if (std::max(size.width, size.height) > 32) return;
    transform.horizontal = transform.vertical = TransformType::Dst7;
    if (!cu.sbt.second_part) (cu.sbt.horizontal ? transform.vertical : transform.horizontal) = TransformType::Dct8;
  } else if (uses_isp(cu) || (cu.mode == PredMode::Intra && !cu.intra.mip && !sps.explicit_mts_intra_enabled_flag)) {
    transform.horizontal = implicit_type(size.width);
    transform.vertical = implicit_type(size.height);
  } else {
    set_explicit_transform(transform, cu.mts_idx);
  }
}

Lfnst lfnst_of(const BlockMaps& maps, const CodingUnit& cu, int component, Size size) {
  if (component == kLuma) {
    return Lfnst::for_mode(cu.lfnst_idx, wide_angle_mode(cu.intra.luma_mode, uses_isp(cu) ? cu.area.size() : size));
  }
  if (cu.tree != Tree::Chroma) return {};
  const int mode = is_cclm(cu.intra.chroma_mode) ? collocated_luma_mode(maps, cu) : cu.intra.chroma_mode;
  return Lfnst::for_mode(cu.lfnst_idx, wide_angle_mode(mode, size));
}

bool uses_scaling_list(const Slice& slice, const CodingUnit& cu, const TransformBlock& block) {
  const Sps& sps = *slice.sps;
  if (!slice.header.explicit_scaling_list_used_flag || block.skip) return false;
  if (sps.scaling_matrix_for_lfnst_disabled_flag && block.lfnst.index != 0) return false;
  return !sps.scaling_matrix_for_alternative_colour_space_disabled_flag ||
         sps.scaling_matrix_designated_colour_space_flag != cu.colour_transform;
}

// Table 38.
int scaling_matrix_id(bool intra, int component, Size size) {
  const int log2_side = floor_log2(std::max(size.width, size.height));
  if (log2_side == 1) return component == kCr ? 1 : 0;
  if (log2_side == 6 && component == kLuma) return intra ? 26 : 27;
  return 2 + 6 * (std::min(log2_side, 5) - 2) + (intra ? 0 : 3) + component;
}

ScalingWeights weights_of(const ScalingListAps& list, int id) {
  const ScalingMatrix& matrix = list.matrices[id];
  return {matrix.values.data(), static_cast<uint8_t>(floor_log2(ScalingListAps::side(id))), matrix.dc};
}

}  // namespace

Lfnst Lfnst::for_mode(int index, int wide_mode) {
  // The sets are symmetric about the diagonal.
  const bool transposed = wide_mode > kDiagonalMode;
  const int mirrored = transposed ? 2 * kDiagonalMode - wide_mode : wide_mode;
  int set = 1 + static_cast<int>(mirrored > 12) + static_cast<int>(mirrored > 23);
  if (wide_mode == kPlanarMode || wide_mode == kDcMode) set = 0;
  return {static_cast<uint8_t>(index), static_cast<uint8_t>(set), transposed};
}

void set_explicit_transform(PrimaryTransform& transform, int mts_idx) {
  using enum TransformType;
  constexpr std::array kHorizontal{Dct2, Dst7, Dct8, Dst7, Dct8};
  constexpr std::array kVertical{Dct2, Dst7, Dst7, Dct8, Dct8};
  transform.horizontal = kHorizontal[mts_idx];
  transform.vertical = kVertical[mts_idx];
}

TransformBlock TransformBlock::of(const CodedPicture& picture, const Slice& slice, const CodingUnit& cu,
                                  const TransformUnit& tu, int component) {
  const Sps& sps = *slice.sps;
  const bool intra = cu.mode == PredMode::Intra;
  TransformBlock block;
  block.size = transform_block(cu, tu, sps.chroma_format(), component).size();
  block.bit_depth = static_cast<uint8_t>(sps.bit_depth());
  block.component = static_cast<Component>(component);
  block.skip = tu.transform_skip[component];
  block.qp = block_qp(slice, cu, tu, component);
  if (block.skip) {
    const int mode = component == kLuma ? cu.intra.luma_mode : cu.intra.chroma_mode;
    if (intra && cu.intra.bdpcm(component)) block.bdpcm = mode == kVerticalMode ? Bdpcm::Vertical : Bdpcm::Horizontal;
    return block;
  }
  block.dependent_quantisation = slice.header.dep_quant_used_flag;
  if (cu.lfnst_idx != 0) {
    block.lfnst = lfnst_of(picture.blocks, cu, component, block.size);
  } else if (component == kLuma) {
    choose_types(block, sps, cu);
  }
  if (picture.scaling_list != nullptr && uses_scaling_list(slice, cu, block)) {
    block.matrix = weights_of(*picture.scaling_list, scaling_matrix_id(intra, component, block.size));
  }
  return block;
}

}  // namespace quintet
