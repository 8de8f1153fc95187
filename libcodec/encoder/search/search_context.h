// What all parts of the search share: the picture, the block at hand, and the means to price a choice.
#pragma once

#include <optional>

#include "coding/coded_picture.h"
#include "coding/inter/history.h"
#include "coding/inter/inter_predictor.h"
#include "coding/inter/motion_context.h"
#include "dsp/distortion.h"
#include "dsp/intra.h"
#include "dsp/levels.h"
#include "dsp/residual.h"
#include "dsp/transform.h"
#include "encoder/search/block_weights.h"
#include "encoder/search/candidates.h"
#include "encoder/search/effort.h"
#include "encoder/search/gain_model.h"

namespace quintet {

// Constant while a picture is searched.
struct SearchedPicture {
  CodedPicture* coded = nullptr;
  const SearchPlan* plan = nullptr;
  const Tools* tools = nullptr;
  Effort effort{};
  BlockWeights weights;
};

// The quantisation group that is being coded. Its delta travels with the first unit that has a residual; those before
// that one keep the predicted QP.
struct QpGroup {
  int wanted = 0;
  int predicted = 0;
  bool delta_pending = false;
  int last_unit_qp = 0;

  int current_qp() const { return delta_pending ? predicted : wanted; }
};

// What each unit hands on to the next, and a split that loses must hand back.
struct CodingState {
  MotionHistory history;
  QpGroup qp;
};

// How the node fared whole, of which the block at hand is a part.
struct ParentOutcome {
  Cost cost_per_sample = kImpossible;    // kImpossible if it could not be one unit.
  Cost budget_per_sample = kImpossible;  // What the remaining parts may cost if the split is to win.
  float forecast = 0;                    // Of that split.
  bool intra = false;
  bool sent_motion = false;
  bool subblock_motion = false;
  bool skip = false;
};

template <class Pixel>
class SearchContext {
 public:
  explicit SearchContext(CpuLevel level);

  void bind(const SearchedPicture& searched);
  // Makes a leaf the block at hand. It must outlive the search of that block.
  void enter(const TreeNode& leaf);

  MotionContext motion_context() const {
    return {*slice, picture->blocks, picture->motion, state.history, area, node->neighbours};
  }
  Size size_of(int component) const { return in_component(area, format.chroma, component).size(); }
  int max_transform_size() const { return sps->max_transform_size(); }
  int first_component() const { return node->tree == Tree::Chroma ? kCb : kLuma; }
  int end_component() const { return node->tree == Tree::Luma ? kCb : format.components(); }

  // `bits([&](SyntaxCounter& syntax) { ... })` is what those elements cost.
  template <class Elements>
  Cost bits(Elements elements) {
    elements(*syntax_);
    return bits_of(counter_.take());
  }
  Cost prediction_bits(const CodingUnit& cu) {
    return bits([&](SyntaxCounter& syntax) { syntax.prediction(*node, cu); });
  }
  // The residual syntax without the levels, whose rate the quantiser reports.
  Cost residual_flag_bits(const CodedUnit& unit) {
    return bits([&](SyntaxCounter& syntax) { syntax.residual(unit.cu, unit.residual(), {qp_delta_, false}); });
  }

  // A forecast of what the residual of a prediction will cost.
  Cost rough_error(int component, View<const Pixel> prediction) const {
    const auto measure = plan->lossless ? distortion.sad : distortion.satd;
    return static_cast<Cost>(measure(source[component], prediction, size_of(component))) * rough_weight;
  }
  Cost squared_error(int component, View<const Pixel> samples) const {
    return static_cast<Cost>(distortion.sse(source[component], samples, size_of(component))) * error_weight[component];
  }
  // The error that decides between block sizes: each part of a large block at its own weight, and with lost texture.
  Cost final_error(const Views<Pixel>& samples) const;
  Cost lost_texture(View<const Pixel> luma) const;

  const DistortionKernels<Pixel> distortion;
  const IntraKernels<Pixel> intra_kernels;
  const ResidualKernels<Pixel> residual_kernels;
  const TransformKernels transforms;
  const LevelKernels level_kernels;
  const GainModel gains;
  InterPredictor<Pixel> predictor;
  RateTable rates;

  // The picture.
  CodedPicture* picture = nullptr;
  const Slice* slice = nullptr;
  const Sps* sps = nullptr;
  const SearchPlan* plan = nullptr;
  const Tools* tools = nullptr;
  const Effort* effort = nullptr;
  const BlockWeights* weights = nullptr;
  FrameFormat format;

  CodingState state;

  // The block at hand.
  const TreeNode* node = nullptr;
  Rect area;
  ParentOutcome parent;
  CodingUnit blank_unit;  // With its place and QP.
  Views<const Pixel> source;
  Views<Pixel> reconstruction;                       // In the picture's frame.
  std::array<float, kMaxComponents> error_weight{};  // Bits for each unit of squared error.
  float rough_weight = 0;                            // Bits for each unit of SAD or SATD.

 private:
  Cost luma_error_by_tiles(View<const Pixel> samples) const;
  int texture_of(View<const Pixel> samples, Size size) const;

  BinCounter counter_{rates};
  std::optional<SyntaxCounter> syntax_;
  std::optional<int> qp_delta_;
};

}  // namespace quintet
