#include "encoder/mini_gop_job.h"

#include <array>
#include <optional>

#include "encoder/quality_scale.h"

namespace quintet {
namespace {

constexpr int kSide = ImportanceMap::kCellSize;

// The offsets of the fixed cascade, from an anchor's QP.
constexpr float kKeyOffset = -3;
constexpr float kFirstLayerOffset = 2;
constexpr float kOffsetPerLayer = 1.25F;
constexpr float kMinorOffset = 3;

// Without B pictures all are equally important to propagation, yet it pays to code some better than the others.
constexpr float kMinorSwing = 1.5F;

float cascade_offset(const PicturePlace& place, const Settings& settings) {
  if (place.is_key()) return settings.keyint == 1 ? 0 : kKeyOffset;
  if (place.kind == PictureKind::Anchor) return place.minor ? kMinorOffset : 0;
  return kFirstLayerOffset + kOffsetPerLayer * static_cast<float>(place.layer);
}

// The mean offset that a picture at this place would get in ordinary video.
float typical_offset(const PicturePlace& place, const Settings& settings) {
  if (settings.rate.mode() == RateMode::Lossless) return 0;
  if (settings.rate.mode() == RateMode::FixedQp) return cascade_offset(place, settings);
  const int depth = pyramid_depth(settings.mini_gop_length());
  return cascade_offset(place, settings) - kFirstLayerOffset - kOffsetPerLayer * static_cast<float>(std::max(depth, 2));
}

// Replaces each block's importance by its QP offset, and returns their mean.
float convert_to_offsets(Grid<float, 4>& grid, const PicturePlace& place, const Settings& settings, float strength) {
  float extra = 0;
  if (settings.bframes == 0 && !place.is_key()) extra += place.minor ? kMinorSwing : -kMinorSwing;
  const float fixed = strength * extra + (1 - strength) * typical_offset(place, settings);
  double sum = 0;
  for (int y = 0; y < grid.rows() * kSide; y += kSide) {
    for (int x = 0; x < grid.columns() * kSide; x += kSide) {
      float& cell = grid.at(x, y);
      cell = fixed + strength * qp_offset_of_weight(cell);
      sum += cell;
    }
  }
  return static_cast<float>(sum / (grid.rows() * grid.columns()));
}

struct WindowPlan {
  std::vector<Grid<float, 4>> qp_offsets;
  std::vector<Forecast> forecasts;
};

// Covers the whole window only if the rate control needs it.
WindowPlan plan_window(const Session& session, const MiniGop& mini_gop) {
  const Settings& settings = session.settings;
  const bool feedback = session.rate_control.needs_feedback();
  const float base_qp = session.rate_control.base_qp();
  const float strength = settings.rate.mode() == RateMode::FixedQp ? 0 : static_cast<float>(settings.propagation);
  std::vector<PropagationInput> inputs;
  for (const auto& picture : mini_gop.window) inputs.push_back({&picture->place, &picture->costs});

  WindowPlan plan{propagate(inputs, mini_gop.pictures_beyond, base_qp), {}};
  plan.qp_offsets.resize(feedback ? inputs.size() : mini_gop.length);
  for (size_t i = 0; i < plan.qp_offsets.size(); ++i) {
    const LookaheadPicture& picture = *mini_gop.window[i];
    Forecast forecast{picture.number,
                      class_of(picture.place),
                      picture.notes.seconds,
                      convert_to_offsets(plan.qp_offsets[i], picture.place, settings, strength),
                      {}};
    if (feedback || settings.rate.pass == 1) {
      forecast.curve = estimate_bits(picture.costs, forecast.picture_class, plan.qp_offsets[i], forecast.qp_offset,
                                     base_qp, picture.screen_content);
      forecast.still_share = still_share_of(picture.costs);
    }
    plan.forecasts.push_back(forecast);
  }
  return plan;
}

}  // namespace

Job plan_pictures(Session& session, MiniGop mini_gop, std::vector<PendingPicture> pictures) {
  // Nothing may fail before the pledges are made, so they take no memory of their own.
  std::array<std::optional<Pledge>, kMaxMiniGopLength> pledges;
  for (size_t i = 0; i < pictures.size(); ++i) pledges[i].emplace(session.workshop, pictures[i].inputs->planned);
  RateControl& rate_control = session.rate_control;
  const int64_t first = pictures[0].task->coding_number;
  for (const auto& picture : mini_gop.around) co_await picture->glanced.completes();
  for (const auto& picture : mini_gop.window) co_await picture->measured.completes();
  if (rate_control.needs_feedback()) co_await session.chosen.reaches(static_cast<int>(first));
  if (session.workshop.stopped) co_return;

  WindowPlan plan = plan_window(session, mini_gop);
  if (rate_control.needs_feedback()) {
    // The first base QP is a mere guess, and both offsets and forecasts hold only near the one they were made for.
    for (int round = 0; first == 0 && round < 2; ++round) {
      rate_control.foresee(plan.forecasts, mini_gop.ends_stream);
      plan = plan_window(session, mini_gop);
    }
    rate_control.foresee(plan.forecasts, mini_gop.ends_stream);
  }
  // A fixed QP is that of the anchors, while the filter goes by that of the pictures that are only shown.
  const float filter_qp = rate_control.base_qp() + (session.settings.rate.mode() == RateMode::FixedQp ? 8.0F : 0.0F);
  for (size_t i = 0; i < pictures.size(); ++i) {
    const auto& [task, inputs] = pictures[i];
    task->forecast = plan.forecasts[i];
    inputs->near_end = mini_gop.ends_stream;
    inputs->qp_offsets = std::move(plan.qp_offsets[i]);
    inputs->filtered = start_temporal_filter(session.workshop, session.settings, *inputs->source, mini_gop.around,
                                             filter_qp, session.filtered_frames, task->priority);
  }
  for (size_t i = 0; i < pictures.size(); ++i) pledges[i]->keep();
}

}  // namespace quintet
