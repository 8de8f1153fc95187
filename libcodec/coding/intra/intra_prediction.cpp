#include "coding/intra/intra_prediction.h"

#include "coding/intra/cclm.h"
#include "coding/intra/chroma_mode.h"
#include "coding/intra/intra_predictor.h"

namespace quintet {
namespace {

template <class Pixel>
View<const Pixel> samples_at(const Frame& frame, int component, const IntraBlock& block) {
  return frame.view<Pixel>(component).offset(block.area.origin());
}

template <class Pixel>
void predict_component(const IntraKernels<Pixel>& kernels, const Frame& frame, const CodingUnit& cu,
                       const IntraBlock& block, int component, View<Pixel> target) {
  IntraPredictor<Pixel> predictor(kernels, samples_at<Pixel>(frame, component, block), block);
  const int mode = block.luma ? cu.intra.luma_mode : cu.intra.chroma_mode;
  if (cu.intra.bdpcm(component)) {
    predictor.predict_bdpcm(target, mode);
  } else if (block.luma ? cu.intra.mip : chroma_uses_mip(cu, frame.format.chroma)) {
    predictor.predict_mip(target, cu.intra.mip_mode, cu.intra.mip_transposed);
  } else {
    predictor.predict(target, mode);
  }
}

}  // namespace

template <class Pixel>
void predict_intra_luma(const IntraKernels<Pixel>& kernels, const Frame& frame, const CodingUnit& cu,
                        const TransformUnit& tu, View<Pixel> target) {
  if (!starts_prediction(tu)) return;
  predict_component(kernels, frame, cu, IntraBlock::of(frame.format, cu, tu, kLuma), kLuma, target);
}

template <class Pixel>
void predict_intra_chroma(const IntraKernels<Pixel>& kernels, const Sps& sps, const Frame& frame, const CodingUnit& cu,
                          const TransformUnit& tu, View<Pixel> cb_target, View<Pixel> cr_target) {
  const IntraBlock block = IntraBlock::of(frame.format, cu, tu, kCb);
  if (!is_cclm(cu.intra.chroma_mode)) {
    predict_component(kernels, frame, cu, block, kCb, cb_target);
    predict_component(kernels, frame, cu, block, kCr, cr_target);
    return;
  }
  const Point luma_origin = (uses_isp(cu) ? cu.area : tu.area).origin();
  const CclmPredictor<Pixel> predictor(kernels, CclmRules::of(sps), frame.at_luma<Pixel>(kLuma, luma_origin), block);
  predictor.predict(cb_target, samples_at<Pixel>(frame, kCb, block), cu.intra.chroma_mode);
  predictor.predict(cr_target, samples_at<Pixel>(frame, kCr, block), cu.intra.chroma_mode);
}

template <class Pixel>
void predict_ciip_planar(const IntraKernels<Pixel>& kernels, const Frame& frame, const CodingUnit& cu, int component,
                         View<Pixel> target) {
  const IntraBlock block = IntraBlock::at(frame.format, cu.area, cu.neighbours, component);
  IntraPredictor<Pixel>(kernels, samples_at<Pixel>(frame, component, block), block).predict(target, kPlanarMode);
}

template void predict_intra_luma(const IntraKernels<uint8_t>&, const Frame&, const CodingUnit&, const TransformUnit&,
                                 View<uint8_t>);
template void predict_intra_luma(const IntraKernels<uint16_t>&, const Frame&, const CodingUnit&, const TransformUnit&,
                                 View<uint16_t>);
template void predict_intra_chroma(const IntraKernels<uint8_t>&, const Sps&, const Frame&, const CodingUnit&,
                                   const TransformUnit&, View<uint8_t>, View<uint8_t>);
template void predict_intra_chroma(const IntraKernels<uint16_t>&, const Sps&, const Frame&, const CodingUnit&,
                                   const TransformUnit&, View<uint16_t>, View<uint16_t>);
template void predict_ciip_planar(const IntraKernels<uint8_t>&, const Frame&, const CodingUnit&, int, View<uint8_t>);
template void predict_ciip_planar(const IntraKernels<uint16_t>&, const Frame&, const CodingUnit&, int, View<uint16_t>);

}  // namespace quintet
