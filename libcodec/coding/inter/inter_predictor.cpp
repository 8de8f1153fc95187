#include "coding/inter/inter_predictor.h"

#include "coding/inter/block_interpolator.h"
#include "coding/inter/gpm.h"
#include "coding/inter/refined_predictor.h"
#include "coding/inter/sample_weights.h"
#include "coding/inter/subblock_motion.h"

namespace quintet {
namespace {

// The components to predict, and where to.
template <class Pixel>
struct Targets {
  std::array<View<Pixel>, kMaxComponents> views;
  int begin = kLuma;
  int end = kMaxComponents;
};

// Averaging a prediction with itself changes nothing.
bool repeats_itself(const Slice& slice, const Motion& motion) {
  return motion.mv[0] == motion.mv[1] &&
         slice.references[0][motion.ref_idx[0]].picture == slice.references[1][motion.ref_idx[1]].picture;
}

bool is_resampled(const Slice& slice, const Motion& motion) {
  const auto in_list = [&](int list) {
    return motion.uses(list) && slice.scales[list][motion.ref_idx[list]].resampled;
  };
  return in_list(0) || in_list(1);
}

// The largest rectangle of equal motion with its top-left corner at a subblock: first across, then down.
// The bits of `done_in_row` mark the subblocks that earlier rectangles have taken.
Rect equal_subblocks(const SubblockMotion& subblocks, Size count, Point first, uint32_t done_in_row) {
  const Motion& motion = subblocks.at(first.x, first.y);
  Rect run{first.x, first.y, 1, 1};
  while (run.right() < count.width && (done_in_row >> run.right() & 1) == 0 &&
         subblocks.at(run.right(), run.y).moves_like(motion)) {
    ++run.width;
  }
  for (; run.bottom() < count.height; ++run.height) {
    for (int column = run.x; column < run.right(); ++column) {
      if (!subblocks.at(column, run.bottom()).moves_like(motion)) return run;
    }
  }
  return run;
}

}  // namespace

template <class Pixel>
class InterPredictor<Pixel>::Workspace {
 public:
  explicit Workspace(CpuLevel level)
      : interpolator(level), refined(level), weighting(WeightingKernels<Pixel>::for_level(level)) {}

  // All but the components that DMVR or optical flow refine.
  void predict_unrefined(const Slice& slice, const CodingUnit& cu, const Targets<Pixel>& targets) {
    if (cu.syntax.kind == InterKind::SubblockMerge && !cu.is_affine()) return predict_subblocks(slice, cu, targets);
    for (int c = targets.begin; c < targets.end; ++c) {
      if (cu.is_affine()) {
        predict_affine(slice, cu, c, targets.views[c]);
      } else if (cu.syntax.kind == InterKind::Gpm) {
        predict_partitioned(slice, cu, c, targets.views[c]);
      } else {
        predict_block(slice, cu.area, cu.inter.motion, c, cu.syntax.kind == InterKind::Ciip, targets.views[c]);
      }
    }
  }

  void predict_chroma(const Slice& slice, const CodingUnit& cu, bool dmvr, View<Pixel> cb, View<Pixel> cr,
                      const Refinement& refinement) {
    if (!dmvr) return predict_unrefined(slice, cu, {{View<Pixel>{}, cb, cr}, kCb});
    refined.predict_chroma(slice, cu, kCb, cb, refinement);
    refined.predict_chroma(slice, cu, kCr, cr, refinement);
  }

  void predict_one_list(const ReferencePlane<Pixel>& reference, const Rect& area, Mv mv, bool alt_half_pel,
                        View<Pixel> target) {
    if (!reference.scale().resampled) {
      return interpolator.kernels()
          .of(reference.component())
          .to_samples(interpolator.prepare(reference, area, mv, alt_half_pel), target);
    }
    const Size size = reference.block_of(area).size();
    interpolator.translate(reference, area, mv, alt_half_pel, scratch(0, size));
    weighting.round(target, scratch(0, size), size, reference.bit_depth());
  }

  void warp(const Slice& slice, int list, int component, const Rect& area, const InterMotion& inter, bool prof,
            View<Intermediate> target) {
    interpolator.warp({slice, list, inter.motion.ref_idx[list], component}, area,
                      subblock_field(inter, list, area.size()), prof && !slice.picture_header->prof_disabled_flag,
                      target);
  }

  BlockInterpolator<Pixel> interpolator;
  RefinedPredictor<Pixel> refined;
  const WeightingKernels<Pixel> weighting;

 private:
  View<Intermediate> scratch(int index, Size size) { return {intermediates_[index].data(), size.width}; }

  static Size size_in(const Slice& slice, const Rect& area, int component) {
    return in_component(area, slice.sps->chroma_format(), component).size();
  }

  // Calls interpolate(list, intermediates) for each list of the motion, and makes samples of the results.
  template <class Interpolate>
  void combine(const Motion& motion, const std::optional<SampleWeights>& weights, Size size, int bit_depth,
               View<Pixel> target, Interpolate interpolate) {
    const View<Intermediate> first = scratch(0, size);
    const View<Intermediate> second = motion.is_bi() ? scratch(1, size) : first;
    interpolate(motion.first_list(), first);
    if (motion.is_bi()) interpolate(1, second);
    if (weights) return weighting.weight(target, first, second, size, *weights, bit_depth);
    if (motion.is_bi()) return weighting.average(target, first, second, size, bit_depth);
    weighting.round(target, first, size, bit_depth);
  }

  void predict_block(const Slice& slice, const Rect& area, const Motion& motion, int component, bool ciip,
                     View<Pixel> target) {
    const auto reference = [&](int list) {
      return ReferencePlane<Pixel>(slice, list, motion.ref_idx[list], component);
    };
    const auto translate = [&](int list, View<Intermediate> intermediates) {
      interpolator.translate(reference(list), area, motion.mv[list], motion.alt_half_pel, intermediates);
    };
    const std::optional<SampleWeights> weights = sample_weights(slice, motion, component, ciip);
    if (!weights && (!motion.is_bi() || repeats_itself(slice, motion))) {
      const int list = motion.first_list();
      return predict_one_list(reference(list), area, motion.mv[list], motion.alt_half_pel, target);
    }
    const Size size = size_in(slice, area, component);
    if (weights || is_resampled(slice, motion)) {
      return combine(motion, weights, size, slice.sps->bit_depth(), target, translate);
    }
    translate(0, scratch(0, size));
    interpolator.kernels().of(component).to_average(
        interpolator.prepare(reference(1), area, motion.mv[1], motion.alt_half_pel), target, scratch(0, size));
  }

  void predict_affine(const Slice& slice, const CodingUnit& cu, int component, View<Pixel> target) {
    const Motion& motion = cu.inter.motion;
    combine(motion, sample_weights(slice, motion, component, false), size_in(slice, cu.area, component),
            slice.sps->bit_depth(), target, [&](int list, View<Intermediate> intermediates) {
              warp(slice, list, component, cu.area, cu.inter, true, intermediates);
            });
  }

  void predict_partitioned(const Slice& slice, const CodingUnit& cu, int component, View<Pixel> target) {
    const Size size = size_in(slice, cu.area, component);
    const auto translate = [&](const Motion& part, View<Intermediate> intermediates) {
      const int list = part.first_list();
      interpolator.translate({slice, list, part.ref_idx[list], component}, cu.area, part.mv[list], false,
                             intermediates);
    };
    translate(cu.inter.motion, scratch(0, size));
    translate(cu.inter.second, scratch(1, size));
    const ChromaFormat format = slice.sps->chroma_format();
    const WeightRamp ramp = gpm_ramp(cu.syntax.gpm_partition, cu.area.size())
                                .subsampled(shift_x(format, component), shift_y(format, component));
    weighting.blend(target, scratch(0, size), scratch(1, size), size, ramp, slice.sps->bit_depth());
  }

  // Subblocks of equal motion are joined, except with resampling, whose result depends on the block's origin.
  void predict_subblocks(const Slice& slice, const CodingUnit& cu, const Targets<Pixel>& targets) {
    constexpr int kSide = SubblockMotion::kSide;
    const SubblockMotion subblocks(slice, cu);
    const Size count{cu.area.width / kSide, cu.area.height / kSide};
    std::array<uint32_t, kMaxCtuSize / kSide> done{};
    for (int row = 0; row < count.height; ++row) {
      for (int column = 0; (column = std::countr_one(done[row])) < count.width;) {
        const Motion& motion = subblocks.at(column, row);
        const Rect run = is_resampled(slice, motion) ? Rect{column, row, 1, 1}
                                                     : equal_subblocks(subblocks, count, {column, row}, done[row]);
        for (int y = run.y; y < run.bottom(); ++y) done[y] |= ((1U << run.width) - 1) << run.x;
        const Rect part{run.x * kSide, run.y * kSide, run.width * kSide, run.height * kSide};
        const Rect area{cu.area.x + part.x, cu.area.y + part.y, part.width, part.height};
        for (int c = targets.begin; c < targets.end; ++c) {
          predict_block(slice, area, motion, c, false,
                        targets.views[c].offset(in_component(part, slice.sps->chroma_format(), c).origin()));
        }
      }
    }
  }

  alignas(kRowAlignment) std::array<std::array<Intermediate, size_t{kMaxCtuSize} * kMaxCtuSize>, 2> intermediates_{};
};

template <class Pixel>
InterPredictor<Pixel>::InterPredictor(CpuLevel level) : workspace_(std::make_unique<Workspace>(level)) {}
template <class Pixel>
InterPredictor<Pixel>::~InterPredictor() = default;
template <class Pixel>
InterPredictor<Pixel>::InterPredictor(InterPredictor&&) noexcept = default;
template <class Pixel>
InterPredictor<Pixel>& InterPredictor<Pixel>::operator=(InterPredictor&&) noexcept = default;

template <class Pixel>
void InterPredictor<Pixel>::predict_luma(const Slice& slice, const CodingUnit& cu, View<Pixel> target,
                                         Refinement& refinement) {
  const RefinementTools tools = refinement_tools(slice, cu);
  if (tools.dmvr || tools.bdof) return workspace_->refined.predict_luma(slice, cu, tools, target, refinement);
  workspace_->predict_unrefined(slice, cu, {{target}, kLuma, kCb});
}

template <class Pixel>
void InterPredictor<Pixel>::predict_chroma(const Slice& slice, const CodingUnit& cu, View<Pixel> cb, View<Pixel> cr,
                                           const Refinement& refinement) {
  workspace_->predict_chroma(slice, cu, uses_dmvr(slice, cu), cb, cr, refinement);
}

template <class Pixel>
void InterPredictor<Pixel>::predict(const Slice& slice, const CodingUnit& cu,
                                    const std::array<View<Pixel>, kMaxComponents>& targets, Refinement& refinement) {
  const RefinementTools tools = refinement_tools(slice, cu);
  if (!tools.dmvr && !tools.bdof) {
    return workspace_->predict_unrefined(slice, cu, {targets, kLuma, component_count(slice.sps->chroma_format())});
  }
  workspace_->refined.predict_luma(slice, cu, tools, targets[kLuma], refinement);
  if (slice.sps->has_chroma()) {
    workspace_->predict_chroma(slice, cu, tools.dmvr, targets[kCb], targets[kCr], refinement);
  }
}

template <class Pixel>
void InterPredictor<Pixel>::interpolate(const Slice& slice, int list, int ref_idx, const Rect& area, Mv mv,
                                        bool alt_half_pel, View<Pixel> target) {
  workspace_->predict_one_list({slice, list, ref_idx, kLuma}, area, mv, alt_half_pel, target);
}

template <class Pixel>
void InterPredictor<Pixel>::interpolate(const Slice& slice, int list, int ref_idx, const Rect& area, Mv mv,
                                        bool alt_half_pel, View<Intermediate> target) {
  workspace_->interpolator.translate({slice, list, ref_idx, kLuma}, area, mv, alt_half_pel, target);
}

template <class Pixel>
void InterPredictor<Pixel>::interpolate_affine(const Slice& slice, int list, const Rect& area, const InterMotion& inter,
                                               bool prof, View<Intermediate> target) {
  workspace_->warp(slice, list, kLuma, area, inter, prof, target);
}

template <class Pixel>
const WeightingKernels<Pixel>& InterPredictor<Pixel>::weighting() const {
  return workspace_->weighting;
}

template class InterPredictor<uint8_t>;
template class InterPredictor<uint16_t>;

}  // namespace quintet
