#include "encoder/lookahead/lookahead.h"

#include <algorithm>

#include "encoder/lookahead/screen_content.h"
#include "encoder/lookahead/temporal_filter.h"

namespace quintet {
namespace {

// Keeps the picture order count within its 32 bits.
constexpr int64_t kMaxIdrDistance = int64_t{1} << 30;
// Analysis takes place at about the QP that each layer will get.
constexpr float kAnalysisQpPerLayer = 1.5F;

// `recent` is the picture, then those before it, nearest first.
Job glance(Workshop& workshop, LookaheadPictures recent, PyramidPools& pools, float threshold, bool find_fades) {
  LookaheadPicture& picture = *recent[0];
  Pledge glanced(workshop, picture.glanced);
  Pledge scaled(workshop, picture.scaled);
  if (workshop.stopped) co_return;
  build_pyramid(picture.pyramid, pools, workshop.cpu);
  if (find_fades) picture.tones = measure_tones(picture.frame());
  scaled.keep();
  picture.screen_content = looks_like_screen(picture.frame());
  picture.step.resize(picture.frame().format.size);

  for (int distance = 1; distance < std::ssize(recent); ++distance) {
    co_await recent[distance]->scaled.completes();
    if (workshop.stopped) co_return;
    CoarseMotion motion;
    motion.resize(picture.frame().format.size);
    const float novelty = find_coarse_motion(picture.pyramid, recent[distance]->pyramid, motion, workshop.cpu);
    if (distance == 1) {
      picture.step = std::move(motion);
      picture.change.novelty = novelty;
    }
    if (novelty > threshold) continue;
    if (distance > 1) picture.change.echo = distance;
    break;
  }
  glanced.keep();
}

// The paths lead to the references before and after the picture, or are empty.
Job measure(Workshop& workshop, std::shared_ptr<LookaheadPicture> picture, std::array<LookaheadPictures, 2> paths,
            int effort) {
  Pledge measured(workshop, picture->measured);
  if (workshop.stopped) co_return;
  std::array<PictureMatch, 2> matches;
  std::array<const Frame*, 2> references{};
  for (int side = 0; side < 2; ++side) {
    if (paths[side].empty()) continue;
    matches[side] = match_along(paths[side], effort, workshop.cpu);
    picture->costs.motion[side] = std::move(matches[side].motion);
    references[side] = &matches[side].reference;
  }
  picture->fading = matches[0].fading || matches[1].fading;
  measure_blocks(picture->costs, picture->frame(), references, workshop.cpu);
  measured.keep();
}

}  // namespace

Lookahead::Lookahead(const Settings& settings, float base_qp, Workshop& workshop)
    : settings_(settings),
      base_qp_(base_qp),
      workshop_(workshop),
      flash_horizon_(settings.lookahead > 0 ? kMaxFlashLength : 0) {}

const std::shared_ptr<LookaheadPicture>& Lookahead::picture(int64_t number) const {
  return pictures_[number - pictures_.front()->number];
}

LookaheadPictures Lookahead::path(int64_t from, int64_t to) const {
  LookaheadPictures pictures;
  const int step = to < from ? -1 : 1;
  for (int64_t number = from; number != to + step; number += step) pictures.push_back(picture(number));
  return pictures;
}

void Lookahead::add(Frame frame, SourceNotes notes) {
  auto added = std::make_shared<LookaheadPicture>();
  added->number = added_;
  added->notes = std::move(notes);
  added->pyramid[0] = std::move(frame);
  pictures_.push_back(std::move(added));
  const int64_t number = added_++;
  workshop_.pool.start(glance(workshop_, path(number, std::max<int64_t>(0, number - kMaxFlashLength - 1)), pools_,
                              cut_threshold(settings_.scenecut), settings_.weighted_prediction),
                       kGlancePriority + number);
}

std::vector<Change> Lookahead::changes(int64_t first, int64_t end) {
  std::vector<Change> found;
  for (int64_t number = first; number < end; ++number) {
    workshop_.wait_for(picture(number)->glanced);
    found.push_back(picture(number)->change);
  }
  return found;
}

bool Lookahead::is_cut(int64_t number) {
  return begins_scene(changes(number - 1, std::min(added_, number + flash_horizon_ + 1)),
                      cut_threshold(settings_.scenecut));
}

int64_t Lookahead::next_regular_key() const {
  return settings_.keyint == 0 ? last_idr_ + kMaxIdrDistance : last_key_ + settings_.keyint;
}

Lookahead::Boundary Lookahead::boundary_at(int64_t number) {
  if (number == 0 || picture(number)->notes.force_key || number - last_idr_ >= kMaxIdrDistance) return Boundary::Idr;
  const bool cut = is_cut(number);
  if (number >= next_regular_key()) return settings_.open_gop && !cut ? Boundary::Cra : Boundary::Idr;
  if (!cut) return Boundary::None;
  return settings_.scenecut > 0 && number - last_key_ >= settings_.min_keyint ? Boundary::Idr : Boundary::Cut;
}

// A cut or an IDR picture stands alone, so that the mini-GOP before it ends within its own scene.
void Lookahead::plan_mini_gop() {
  const int64_t limit = std::min(added_, placed_ + settings_.mini_gop_length());
  int64_t end = placed_ + 1;
  Boundary last = boundary_at(placed_);
  while (last == Boundary::None && end < limit) {
    const Boundary next = boundary_at(end);
    if (next == Boundary::Cut || next == Boundary::Idr) break;
    last = next;
    ++end;
  }
  const int length = mini_gop_length(changes(placed_, end));
  if (length < end - placed_) last = Boundary::None;

  const PictureKind anchor =
      last == Boundary::Idr ? PictureKind::Idr : (last == Boundary::Cra ? PictureKind::Cra : PictureKind::Anchor);
  const int depth = pyramid_depth(settings_.mini_gop_length());
  LookaheadPictures& mini_gop = planned_.emplace_back();
  for (const PicturePlace& place : lay_out_mini_gop(placed_ - 1, length, anchor, settings_.mini_gop_length())) {
    const std::shared_ptr<LookaheadPicture>& placed = mini_gop.emplace_back(picture(place.number));
    placed->place = place;
    placed->costs.qp = base_qp_ - kAnalysisQpPerLayer * static_cast<float>(depth - place.layer);
    std::array<LookaheadPictures, 2> paths;
    for (int side = 0; side < 2; ++side) {
      if (place.nearest[side] != kNoPicture) paths[side] = path(place.number, place.nearest[side]);
    }
    const int effort = settings_.tools.lookahead_effort - static_cast<int>(place.layer >= depth - 1);
    workshop_.pool.start(measure(workshop_, placed, std::move(paths), std::max(0, effort)),
                         kAnalysisPriority + placed_ + length);
  }
  placed_ += length;
  if (anchor != PictureKind::Anchor) last_key_ = placed_ - 1;
  if (anchor == PictureKind::Idr) last_idr_ = last_key_;
}

int Lookahead::pictures_left_in_scene() {
  int64_t end = finished_ ? added_ : next_regular_key();
  for (int64_t number = placed_; number < std::min(added_, end); ++number) {
    if (picture(number)->notes.force_key || is_cut(number)) end = number;
  }
  return static_cast<int>(end - placed_);
}

std::optional<MiniGop> Lookahead::take() {
  const int needed = finished_ ? 1 : settings_.mini_gop_length() + flash_horizon_;
  while (added_ - placed_ >= needed) plan_mini_gop();
  if (planned_.empty() || (!finished_ && pictures_held() <= capacity())) return std::nullopt;

  MiniGop mini_gop;
  for (const LookaheadPictures& planned : planned_) {
    mini_gop.window.insert(mini_gop.window.end(), planned.begin(), planned.end());
  }
  mini_gop.length = static_cast<int>(planned_.front().size());
  mini_gop.pictures_beyond = pictures_left_in_scene();
  mini_gop.ends_stream = finished_;
  planned_.pop_front();
  taken_ += mini_gop.length;
  const int reach = settings_.temporal_filter > 0 ? filter_reach(settings_.tools.lookahead_effort) : 0;
  mini_gop.around = path(pictures_.front()->number, std::min(added_, taken_ + reach) - 1);
  while (pictures_.front()->number < taken_ - std::max(reach, kMaxFlashLength + 1)) pictures_.pop_front();
  return mini_gop;
}

}  // namespace quintet
