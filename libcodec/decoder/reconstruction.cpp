#include "decoder/reconstruction.h"

#include <algorithm>

#include "coding/block_copy/block_copy.h"
#include "coding/inter/ciip.h"
#include "coding/inter/temporal_motion.h"
#include "coding/intra/intra_prediction.h"
#include "coding/partition/transform_layout.h"
#include "coding/residual/colour_transform.h"
#include "coding/residual/joint_chroma.h"

namespace quintet {
namespace {

// The first component of a unit, and the first beyond it.
int first_component(const CodingUnit& cu) {
  return cu.has_luma() ? kLuma : kCb;
}
int end_component(const CodingUnit& cu, ChromaFormat format) {
  return cu.has_chroma(format) ? kMaxComponents : 1;
}

}  // namespace

template <class Pixel>
CtuReconstructor<Pixel>::CtuReconstructor(CpuLevel level)
    : intra_kernels_(IntraKernels<Pixel>::for_level(level)),
      transform_kernels_(TransformKernels::for_level(level)),
      residual_kernels_(ResidualKernels<Pixel>::for_level(level)),
      mapping_kernels_(LumaMappingKernels<Pixel>::for_level(level)),
      inter_(level) {}

template <class Pixel>
void CtuReconstructor<Pixel>::reconstruct(const CodedPicture& picture, const Ctu& ctu, const LumaMapping& mapping) {
  picture_ = &picture;
  frame_ = &picture.frame();
  slice_ = &picture.slice_of(ctu);
  ctu_ = &ctu;
  mapping_ = &mapping;
  scales_chroma_ = slice_->header.lmcs_used_flag && picture.header.chroma_residual_scale_flag;
  chroma_scales_ = {};

  Grid<TemporalMotion, 3>* const temporal_motion = picture.picture->temporal_motion.get();
  for (const CodingUnit& cu : ctu.units) {
    reconstruct_unit(cu);
    if (temporal_motion != nullptr) store_temporal_motion(*temporal_motion, *slice_, cu, picture.motion, refinement_);
  }
}

template <class Pixel>
void CtuReconstructor<Pixel>::reconstruct_unit(const CodingUnit& cu) {
  switch (cu.mode) {
    case PredMode::Inter: predict_inter(cu); break;
    case PredMode::BlockCopy: copy_block_of_picture(cu); break;
    case PredMode::Palette: copy_palette_samples(cu); break;
    case PredMode::Intra: break;  // Predicted with each transform block.
  }
  for (const TransformUnit& tu : ctu_->transform_units_of(cu)) reconstruct_transform_unit(cu, tu);
}

template <class Pixel>
void CtuReconstructor<Pixel>::predict_inter(const CodingUnit& cu) {
  std::array<View<Pixel>, kMaxComponents> targets{};
  for (int component = 0; component < frame_->format.components(); ++component) {
    targets[component] = samples(component, cu.area.origin());
  }
  inter_.predict(*slice_, cu, targets, refinement_);
  if (slice_->header.lmcs_used_flag) {
    mapping_kernels_.map(targets[kLuma], cu.area.size(), mapping_->forward(), frame_->format.bit_depth);
  }
  if (cu.syntax.kind == InterKind::Ciip) blend_with_planar(cu);
}

template <class Pixel>
void CtuReconstructor<Pixel>::blend_with_planar(const CodingUnit& cu) {
  const int weight = ciip_intra_weight(picture_->blocks, cu.area, cu.neighbours);
  const View<Pixel> planar{planar_.data(), kMaxTransformSize};
  for (int component = 0; component < frame_->format.components(); ++component) {
    const Size size = in_component(cu.area, frame_->format.chroma, component).size();
    if (!ciip_blends(size)) return;
    const View<Pixel> target = samples(component, cu.area.origin());
    predict_ciip_planar(intra_kernels_, *frame_, cu, component, planar);
    inter_.weighting().mix(target, planar, target, size, weight);
  }
}

template <class Pixel>
void CtuReconstructor<Pixel>::copy_block_of_picture(const CodingUnit& cu) {
  for (int component = 0; component < end_component(cu, frame_->format.chroma); ++component) {
    predict_block_copy(*frame_, *slice_->sps, cu.area, cu.inter.motion.mv[0], component,
                       samples(component, cu.area.origin()));
  }
}

template <class Pixel>
void CtuReconstructor<Pixel>::copy_palette_samples(const CodingUnit& cu) {
  const ChromaFormat format = frame_->format.chroma;
  for (int component = first_component(cu); component < end_component(cu, format); ++component) {
    const Size size = in_component(cu.area, format, component).size();
    const View<const int16_t> source{&ctu_->levels[ctu_->palette_blocks[cu.palette].offset[component]], size.width};
    const View<Pixel> target = samples(component, cu.area.origin());
    for (int y = 0; y < size.height; ++y) std::copy_n(source.row(y), size.width, target.row(y));
  }
}

template <class Pixel>
void CtuReconstructor<Pixel>::reconstruct_transform_unit(const CodingUnit& cu, const TransformUnit& tu) {
  const bool intra = cu.mode == PredMode::Intra;
  if (intra && cu.has_luma()) predict_intra_luma(intra_kernels_, *frame_, cu, tu, samples(kLuma, tu.area.origin()));
  if (tu.coded[kLuma] && !cu.colour_transform) {
    decode_residual(cu, tu, kLuma);
    add_residual(kLuma, tu.area);
  }
  if (!carries_chroma(cu, tu, frame_->format.chroma)) return;

  const Rect& area = uses_isp(cu) ? cu.area : tu.area;
  if (intra) {
    predict_intra_chroma(intra_kernels_, *slice_->sps, *frame_, cu, tu, samples(kCb, area.origin()),
                         samples(kCr, area.origin()));
  }
  if (cu.colour_transform) {
    add_colour_transformed(cu, tu);
    return;
  }
  decode_chroma_residuals(cu, tu, in_component(area, frame_->format.chroma, kCb).area());
  for (const int component : {kCb, kCr}) {
    if (tu.coded[component] || tu.joint_chroma) add_residual(component, area);
  }
}

template <class Pixel>
void CtuReconstructor<Pixel>::decode_residual(const CodingUnit& cu, const TransformUnit& tu, int component) {
  const LevelBox& box = tu.levels[component];
  reconstruct_residual(transform_kernels_, TransformBlock::of(*picture_, *slice_, cu, tu, component),
                       &ctu_->levels[box.offset], {box.width, box.height}, residuals_[component].data());
}

// Leaves the buffer of a component without residual as it is.
template <class Pixel>
void CtuReconstructor<Pixel>::decode_chroma_residuals(const CodingUnit& cu, const TransformUnit& tu, int count) {
  if (tu.joint_chroma) {
    decode_residual(cu, tu, joint_carrier(tu.joint_mode()));
    split_joint_chroma(tu.joint_mode(), picture_->header.joint_cbcr_sign_flag, residuals_[kCb].data(),
                       residuals_[kCr].data(), count);
    return;
  }
  if (tu.coded[kCb]) decode_residual(cu, tu, kCb);
  if (tu.coded[kCr]) decode_residual(cu, tu, kCr);
}

template <class Pixel>
void CtuReconstructor<Pixel>::add_colour_transformed(const CodingUnit& cu, const TransformUnit& tu) {
  if (!tu.any_coded()) return;
  const int count = tu.area.area();
  for (int component = 0; component < kMaxComponents; ++component) {
    if (!tu.coded[component]) std::fill_n(residuals_[component].data(), count, 0);
  }
  if (tu.coded[kLuma]) decode_residual(cu, tu, kLuma);
  decode_chroma_residuals(cu, tu, count);
  inverse_colour_transform({residuals_[kLuma].data(), residuals_[kCb].data(), residuals_[kCr].data()}, count,
                           frame_->format.bit_depth);
  for (int component = 0; component < kMaxComponents; ++component) add_residual(component, tu.area);
}

template <class Pixel>
void CtuReconstructor<Pixel>::add_residual(int component, const Rect& luma_area) {
  const Size size = in_component(luma_area, frame_->format.chroma, component).size();
  const int bit_depth = frame_->format.bit_depth;
  int16_t* const residual = residuals_[component].data();
  if (component != kLuma && scales_chroma_ && size.area() > 4) {
    mapping_kernels_.scale_residual({residual, size.width}, size, chroma_scale(luma_area.origin()), bit_depth);
  }
  const View<Pixel> target = samples(component, luma_area.origin());
  residual_kernels_.add(target, target, residual, size, bit_depth);
}

template <class Pixel>
int CtuReconstructor<Pixel>::chroma_scale(Point luma) {
  int& scale = chroma_scales_[(luma.y >> 6 & 1) * 2 + (luma.x >> 6 & 1)];
  if (scale == 0) scale = mapping_->chroma_scale<Pixel>(*picture_, *ctu_, luma);
  return scale;
}

template class CtuReconstructor<uint8_t>;
template class CtuReconstructor<uint16_t>;

}  // namespace quintet
