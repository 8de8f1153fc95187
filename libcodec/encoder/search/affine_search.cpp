#include "encoder/search/affine_search.h"

#include <cmath>

#include "coding/inter/amvp.h"
#include "coding/inter/vector_arithmetic.h"
#include "entropy/presence.h"

namespace quintet {
namespace {

constexpr int kMaxUnknowns = 6;
// A longer step has left the range in which gradients mean anything.
constexpr float kLongestStep = 8 * kWholeSample;
// A model must come this close to the translation of its list to be taken further.
constexpr float kPromising = 1.01F;

using Unknowns = std::array<float, kMaxUnknowns>;

// The least-squares problem for the changes of the control points, x and y of each in turn.
class NormalEquations {
 public:
  explicit NormalEquations(MotionModel model) : count_(2 * control_point_count(model)) {}

  // `along_x` and `along_y` tell how the tile's vector follows each unknown.
  void add(const FlowMoments& tile, const Unknowns& along_x, const Unknowns& along_y) {
    const auto xx = static_cast<float>(tile.xx);
    const auto xy = static_cast<float>(tile.xy);
    const auto yy = static_cast<float>(tile.yy);
    for (int i = 0; i < count_; ++i) {
      const float a = along_x[i] * xx + along_y[i] * xy;
      const float b = along_x[i] * xy + along_y[i] * yy;
      for (int j = i; j < count_; ++j) matrix_[i][j] += a * along_x[j] + b * along_y[j];
      right_[i] += along_x[i] * static_cast<float>(tile.x_error) + along_y[i] * static_cast<float>(tile.y_error);
    }
  }

  // By elimination in the upper triangle. A little damping holds still what the picture does not determine.
  Unknowns solve() {
    for (int i = 0; i < count_; ++i) matrix_[i][i] = matrix_[i][i] * 1.01F + 16;
    for (int pivot = 0; pivot < count_; ++pivot) {
      for (int i = pivot + 1; i < count_; ++i) {
        const float factor = matrix_[pivot][i] / matrix_[pivot][pivot];
        for (int j = i; j < count_; ++j) matrix_[i][j] -= factor * matrix_[pivot][j];
        right_[i] -= factor * right_[pivot];
      }
    }
    Unknowns solution{};
    for (int i = count_ - 1; i >= 0; --i) {
      for (int j = i + 1; j < count_; ++j) right_[i] -= matrix_[i][j] * solution[j];
      solution[i] = right_[i] / matrix_[i][i];
    }
    return solution;
  }

 private:
  int count_;
  std::array<Unknowns, kMaxUnknowns> matrix_{};
  Unknowns right_{};
};

// The differences as they are sent: those of the later points relative to that of the first.
ControlPoints differences_of(const ControlPoints& points, const ControlPoints& predictor, MotionModel model) {
  ControlPoints differences{};
  for (int i = 0; i < control_point_count(model); ++i) {
    const Mv change = points[i] - predictor[i];
    differences[i] = Mv{change.x >> 2, change.y >> 2} - (i > 0 ? differences[0] : Mv{});
  }
  return differences;
}

Cost bits_for(const ControlPoints& points, const ControlPoints& predictor, MotionModel model) {
  const ControlPoints differences = differences_of(points, predictor, model);
  Cost bits = 0;
  for (int i = 0; i < control_point_count(model); ++i) bits += difference_bits(differences[i]);
  return bits;
}

int nearest_predictor(const ControlPoints& points, const std::array<ControlPoints, 2>& predictors, MotionModel model) {
  return bits_for(points, predictors[1], model) < bits_for(points, predictors[0], model) ? 1 : 0;
}

// Where four parameters put the third point.
ControlPoints with_third_point(ControlPoints points, const Rect& area) {
  const Mv across = (points[1] - points[0]) * area.height;
  points[2] = points[0] + round_to_precision(round_towards_zero(Mv{-across.y, across.x}, area.log2_width()), 2);
  return points;
}

}  // namespace

template <class Pixel>
Cost AffineSearch<Pixel>::measure(const Fit& fit, const ControlPoints& points) {
  constexpr int kLongest = kMaxMvComponent / 4;
  const auto too_long = [](Mv mv) { return std::max(std::abs(mv.x), std::abs(mv.y)) > kLongest; };
  if (std::any_of(points.begin(), points.end(), too_long)) return kImpossible;
  InterMotion inter;
  inter.model = fit.model;
  inter.motion.set(fit.list, fit.ref_idx, {});
  inter.control_points[fit.list] = points;
  context_.predictor.interpolate_affine(*context_.slice, fit.list, context_.area, inter, false, probe_.half(0));
  probe_.finish_one(fit.list, fit.ref_idx, probe_.half(0));
  const ControlPoints& predictor = fit.predictors[nearest_predictor(points, fit.predictors, fit.model)];
  return bits_for(points, predictor, fit.model) + context_.rough_error(kLuma, probe_.samples());
}

// The probe must hold the prediction of the fit's points.
template <class Pixel>
ControlPoints AffineSearch<Pixel>::step_from(const Fit& fit) {
  const Rect& area = context_.area;
  const bool six = fit.model == MotionModel::Affine6;
  NormalEquations equations(fit.model);
  for (int y = 0; y < area.height; y += kFlowTileSize) {
    for (int x = 0; x < area.width; x += kFlowTileSize) {
      const FlowMoments tile = flow_.moments(context_.source[kLuma].offset(x, y), probe_.samples().offset(x, y));
      constexpr int kCentre = kFlowTileSize / 2;
      const float u = static_cast<float>(x + kCentre) / static_cast<float>(area.width);
      const float v = static_cast<float>(y + kCentre) / static_cast<float>(six ? area.height : area.width);
      if (six) {
        equations.add(tile, {1 - u - v, 0, u, 0, v, 0}, {0, 1 - u - v, 0, u, 0, v});
      } else {
        equations.add(tile, {1 - u, v, u, -v}, {-v, 1 - u, v, u});
      }
    }
  }
  const Unknowns change = equations.solve();
  const auto rounded = [](float samples) {
    const float step = samples * kFlowGradientSpan * kWholeSample;
    return std::abs(step) < kLongestStep ? static_cast<int>(std::lround(step / kQuarterSample)) * kQuarterSample : 0;
  };
  ControlPoints points = fit.points;
  for (int i = 0; i < control_point_count(fit.model); ++i) {
    points[i] = points[i] + Mv{rounded(change[2 * i]), rounded(change[2 * i + 1])};
  }
  return points;
}

template <class Pixel>
auto AffineSearch<Pixel>::fit_list(MotionModel model, int list, int ref_idx, const ControlPoints& start) -> Fit {
  Fit fit{model, list, ref_idx, affine_amvp_candidates(context_.motion_context(), list, ref_idx, model, 2)};
  const auto improves = [&](const ControlPoints& points) {
    const Cost cost = measure(fit, points);
    if (cost >= fit.cost) return false;
    fit.points = points;
    fit.cost = cost;
    return true;
  };
  // A predictor that is a mere translation is no better than the one that was searched.
  for (const ControlPoints& predictor : fit.predictors) {
    if (predictor[0] != predictor[1] && predictor != fit.points) improves(predictor);
  }
  if (!improves(start) && (fit.cost == kImpossible || measure(fit, fit.points) == kImpossible)) return fit;
  for (int round = 0; round <= context_.tools->affine_effort * 2; ++round) {
    const ControlPoints next = step_from(fit);
    if (next == fit.points || !improves(next)) break;
  }
  return fit;
}

template <class Pixel>
void AffineSearch<Pixel>::enter(std::span<const Fit> fits) {
  CodingUnit cu = context_.blank_unit;
  cu.mode = PredMode::Inter;
  for (const Fit& fit : fits) {
    if (fit.cost == kImpossible) return;
    const int index = nearest_predictor(fit.points, fit.predictors, fit.model);
    cu.inter.model = fit.model;
    cu.inter.motion.set(fit.list, fit.ref_idx, {});
    cu.inter.control_points[fit.list] = fit.points;
    cu.syntax.mvp_index[fit.list] = static_cast<uint8_t>(index);
    cu.syntax.mvd[fit.list] = differences_of(fit.points, fit.predictors[index], fit.model);
  }
  shortlist_.try_unit(cu);
}

template <class Pixel>
bool AffineSearch<Pixel>::may_search() const {
  return affine_allowed(*context_.slice, context_.blank_unit) && context_.tools->affine_effort > 0;
}

template <class Pixel>
void AffineSearch<Pixel>::search(const Starts& starts) {
  const Rect& area = context_.area;
  const int first = starts[1].probe.cost < starts[0].probe.cost ? 1 : 0;
  const auto fit_from_translation = [&](int list) {
    const Mv mv = starts[list].probe.mv;
    return fit_list(MotionModel::Affine4, list, starts[list].target.ref_idx, {mv, mv, mv});
  };
  const auto fit_six = [&](const Fit& four) {
    return fit_list(MotionModel::Affine6, four.list, four.ref_idx, with_third_point(four.points, area));
  };

  std::array<Fit, 2> fits{fit_from_translation(first)};
  if (fits[0].cost > starts[first].probe.cost * kPromising && context_.tools->affine_effort < 2) return;
  if (context_.sps->six_param_affine_enabled_flag) {
    if (const Fit six = fit_six(fits[0]); six.cost < fits[0].cost) fits[0] = six;
  }
  if (fits[0].cost > starts[first].probe.cost * kPromising) return;
  if (fits[0].cost < shortlist_.rough_limit()) enter(std::span(fits).first(1));
  if (!context_.slice->is_b()) return;
  fits[1] = fit_from_translation(1 - first);
  if (fits[0].model == MotionModel::Affine6) fits[1] = fit_six(fits[1]);
  enter(fits);
}

template class AffineSearch<uint8_t>;
template class AffineSearch<uint16_t>;

}  // namespace quintet
