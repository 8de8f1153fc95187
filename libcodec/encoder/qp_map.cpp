#include "encoder/qp_map.h"

#include <algorithm>
#include <cmath>

#include "encoder/lookahead/activity.h"
#include "encoder/lookahead/cells.h"
#include "encoder/quality_scale.h"

namespace quintet {
namespace {

using QpGrid = Grid<float, 3>;
constexpr int kSide = QpGrid::kCellSize;

constexpr float kLambdaScale = 0.64F;
// Dependent quantisation gets more from the same step, which moves the balance of rate and distortion.
constexpr float kDependentLambdaScale = 1.06F;
// Copies are so cheap that the search takes more error with them. A fixed QP stands for a quality, which this restores.
constexpr float kBlockCopyLambdaScale = 0.6F;
// At one lambda, pictures with few coefficients do better with a coarser step, and those with many with a finer one.
constexpr float kStepBiasPerLayer = 0.5F;
constexpr float kKeyStepBias = 0.5F;
// Chroma errors count a little more than their QP says.
constexpr float kChromaWeightScale = 1.2F;
// QP deltas cost bits, so they are sent only where the QPs stray at least this far from their mean, on average.
constexpr float kLeastSpreadForDeltas = 0.8F;

template <class Value>
float mean_over(const Rect& area, Value value_at) {
  double sum = 0;
  for_each_cell(area, kSide, [&](Point cell) { sum += value_at(cell); });
  return static_cast<float>(sum * kSide * kSide / area.area());
}

void add_regions(QpGrid& qps, const Rect& picture, std::span<const Region> regions) {
  for_each_cell(picture, kSide, [&](Point cell) {
    const auto covers = [&](const Region& region) {
      const Rect& area = region.area;
      return cell.x < area.right() && cell.x + kSide > area.x && cell.y < area.bottom() && cell.y + kSide > area.y;
    };
    if (const auto region = std::find_if(regions.begin(), regions.end(), covers); region != regions.end()) {
      qps.at(cell) += region->qp_offset;
    }
  });
}

// The variant of WO2011/152518 that sends no QP for activity: each CTU takes the QP of its flattest group, and the
// busier ones get the rest as a wider dead zone.
void move_activity_into_dead_zone(QpGrid& qps, QpGrid& dead_zones, const Rect& picture, int ctu_size) {
  for_each_tile(picture.size(), ctu_size, [&](const Rect& ctu) {
    float least = dead_zones.at(ctu.origin());
    for_each_cell(ctu, kSide, [&](Point cell) { least = std::min(least, dead_zones.at(cell)); });
    for_each_cell(ctu, kSide, [&](Point cell) {
      qps.at(cell) += least;
      dead_zones.at(cell) -= least;
    });
  });
}

// Leaves the wanted QP of each cell in the plan's QP offsets.
void gather_qps(SearchPlan& plan, const Session& session, const PictureInputs& inputs, const Rect& picture, float qp) {
  const Settings& settings = session.settings;
  const float shift = qp - mean_over(picture, [&](Point cell) { return inputs.qp_offsets.at(cell); });
  plan.qp_offsets.resize(picture.size());
  plan.dead_zone_offsets.resize(picture.size());
  plan.dead_zone_offsets.fill_all(0);
  for_each_cell(picture, kSide, [&](Point cell) { plan.qp_offsets.at(cell) = inputs.qp_offsets.at(cell) + shift; });
  add_regions(plan.qp_offsets, picture, inputs.source->notes.regions);
  if (settings.aq_mode == AqMode::Off) return;
  const bool dead_zone = settings.aq_mode == AqMode::DeadZone;
  add_activity_offsets(dead_zone ? plan.dead_zone_offsets : plan.qp_offsets,
                       measure_activity(plan.source, session.workshop.cpu), settings.qg_size,
                       static_cast<float>(settings.aq_strength));
  if (dead_zone) {
    move_activity_into_dead_zone(plan.qp_offsets, plan.dead_zone_offsets, picture, settings.tools.ctu_size);
  }
}

QpChoice choose_block_qps(SearchPlan& plan, const Session& session, const PictureInputs& inputs, float qp, float bias) {
  const RateSettings& rate = session.settings.rate;
  const Rect picture{0, 0, plan.source.format.size.width, plan.source.format.size.height};
  gather_qps(plan, session, inputs, picture, qp + bias);
  QpGrid& qps = plan.qp_offsets;
  for_each_cell(picture, kSide, [&](Point cell) {
    qps.at(cell) = std::clamp(qps.at(cell), static_cast<float>(rate.min_qp), static_cast<float>(rate.max_qp));
  });
  const float mean = mean_over(picture, [&](Point cell) { return qps.at(cell); });
  const float spread = mean_over(picture, [&](Point cell) { return std::abs(qps.at(cell) - mean); });
  const bool asked_for = !inputs.source->notes.regions.empty() ||
                         (session.settings.aq_mode == AqMode::Qp && inputs.place().referenced && spread > 0.01F);
  const QpChoice choice{static_cast<int>(std::lround(mean)), asked_for || spread >= kLeastSpreadForDeltas};
  const float beyond_limit = std::max(0.0F, qp - static_cast<float>(rate.max_qp));
  for_each_cell(picture, kSide, [&](Point cell) {
    qps.at(cell) -= static_cast<float>(choice.slice_qp);
    plan.dead_zone_offsets.at(cell) += beyond_limit;
  });
  return choice;
}

// How far the QP lies above the one that lambda stands for.
float step_bias(const PicturePlace& place, const Settings& settings) {
  if (settings.rate.mode() == RateMode::FixedQp) return 0;
  return place.is_key() ? kKeyStepBias : kStepBiasPerLayer * static_cast<float>(place.layer - 1);
}

void weigh_ctus(PictureWorkspace& workspace, int ctu_size) {
  const SearchPlan& plan = workspace.plan;
  const auto offset_at = [&](Point cell) { return plan.qp_offsets.at(cell) + plan.dead_zone_offsets.at(cell); };
  for_each_tile(plan.source.format.size, ctu_size, [&](const Rect& ctu) {
    workspace.ctu_error_weights.push_back(weight_of_qp_offset(mean_over(ctu, offset_at)));
  });
}

}  // namespace

QpChoice plan_search(PictureWorkspace& workspace, const Session& session, const PictureInputs& inputs, float qp) {
  const Settings& settings = session.settings;
  const PicturePlace& place = inputs.place();
  const Sps& sps = *inputs.sequence->sps;
  SearchPlan& plan = workspace.plan;
  plan.source = inputs.filtered->frame;
  plan.referenced = place.referenced;
  plan.screen_content = inputs.source->screen_content || settings.block_copy == BlockCopyUse::Always;
  plan.lossless = settings.rate.lossless;
  plan.texture_bias = static_cast<float>(settings.texture_bias);
  for (int side = 0; side < 2; ++side) {
    plan.hints[side] = {inputs.source->costs.motion[side],
                        place.nearest[side] == kNoPicture ? 0 : static_cast<int>(place.number - place.nearest[side])};
  }

  const float bias = step_bias(place, settings);
  QpChoice choice{sps.min_transform_skip_qp() - sps.qp_bd_offset(), false};
  workspace.ctu_error_weights.clear();
  if (!plan.lossless) {
    choice = choose_block_qps(plan, session, inputs, qp, bias);
    weigh_ctus(workspace, sps.ctu_size());
  }
  plan.lambda = kLambdaScale * (sps.dep_quant_enabled_flag ? kDependentLambdaScale : 1) /
                weight_of_qp_offset(static_cast<float>(choice.slice_qp + sps.qp_bd_offset() - 12) - bias);
  if (sps.ibc_enabled_flag && settings.rate.mode() == RateMode::FixedQp) plan.lambda *= kBlockCopyLambdaScale;
  const int chroma_qp = sps.has_chroma()
                            ? sps.chroma_qp(0, choice.slice_qp) + inputs.sequence->pps[0]->chroma_qp_offsets[0]
                            : choice.slice_qp;
  plan.chroma_weight.fill(kChromaWeightScale * weight_of_qp_offset(static_cast<float>(chroma_qp - choice.slice_qp)));
  return choice;
}

}  // namespace quintet
