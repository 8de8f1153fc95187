#include "encoder/encoder.h"

#include <algorithm>
#include <cmath>

#include "encoder/idle_options.h"
#include "encoder/picture_job.h"

namespace quintet {
namespace {

// Turns are counted in an int, also those of pictures that are coded again. This is over 200 days at 60 a second.
constexpr int64_t kMaxPictures = int64_t{1} << 30;
// Priorities leave room between pictures for one of each CTU row.
constexpr int64_t kPrioritiesPerPicture = 1024;
// The pictures of the lowest layers can only be coded one after the other. Each layer down goes ahead by so many
// pictures, so that this chain runs while the end of the previous mini-GOP still has work for the other threads.
constexpr int kHeadStartPerLayer = 8;
// The ids that no temporal layer has. Anchors take them in turn, which keeps the filters of three at hand.
constexpr std::array kAnchorApsIds{0, 6, 7};

// How many earlier pictures may still be in work when a mini-GOP starts. The layers of a pyramid can only be coded one
// after the other, so many threads need two or three pyramids at once.
int overlap_of(const Settings& settings, const Video& video, int threads) {
  constexpr int kLargeArea = 1280 * 720;
  if (settings.lookahead == 0 || threads == 1) return 0;
  if (video.format.size.area() <= kLargeArea) return std::min(2 * kMaxMiniGopLength, 12 + 3 * threads);
  // Large pictures have many CTU rows to share out, and cost much memory.
  const bool wide = video.format.bit_depth > 8 || video.format.chroma == ChromaFormat::Yuv444;
  return std::min(3 * threads - 2, wide ? 4 : 44);
}

bool lasts(const SeiMessage& message) {
  return std::holds_alternative<MasteringDisplay>(message) || std::holds_alternative<ContentLight>(message);
}

}  // namespace

Encoder::Encoder(const Settings& settings, const Video& video, std::span<const SeiMessage> messages, const Log& log)
    : session_(resolved(settings, video), video, log),
      lookahead_(session_.settings, session_.rate_control.base_qp(), session_.workshop),
      timeline_(video, pyramid_depth(session_.settings.mini_gop_length())),
      planner_(session_.settings.tools.references, session_.settings.bframes > 0),
      capacity_(lookahead_.capacity() + 1 + overlap_of(session_.settings, video, session_.workshop.pool.threads())) {
  warn_of_idle_options(session_.settings, log);
  keep_lasting_messages(messages);
  if (settings.rate.pass == 1) statistics_writer_.emplace(settings.rate.statistics_file, video.format);
  if (const Size size = video.output_format().size; size != video.format.size) {
    log(LogLevel::Warning, "H.266 cannot crop subsampled pictures to ", video.format.size.width, "x",
        video.format.size.height, ": repeating the last column or row makes them ", size.width, "x", size.height);
  }
}

Encoder::~Encoder() {
  abandon();
}

void Encoder::abandon() noexcept {
  session_.workshop.stop();
}

void Encoder::require_running() {
  if (!session_.workshop.stopped) return;
  abandon();
  session_.workshop.throw_failure();
}

// Once a step has failed halfway, the stream cannot go on.
template <class Step>
void Encoder::breaking_on_failure(Step step) {
  require_running();
  try {
    step();
  } catch (...) {
    abandon();
    throw;
  }
}

void Encoder::send(const SourcePlanes& planes, SourceNotes notes) {
  if (draining_) fail(Fault::WrongOrder, "a picture was sent after the end of the input");
  if (sent_ == kMaxPictures) fail(Fault::Unsupported, "a stream can have at most ", sent_, " pictures");
  notes.label.pts = timeline_.checked_pts(notes.label.pts);
  Frame frame = copy_source(planes, session_.video, source_frames_);
  if (session_.statistics) session_.statistics->check_picture(sent_, fingerprint_of(frame));
  breaking_on_failure([&] {
    if (statistics_writer_) fingerprints_[sent_] = fingerprint_of(frame);
    notes.seconds = timeline_.add(notes.label);
    lookahead_.add(std::move(frame), std::move(notes));
    ++sent_;
    start_due_pictures();
  });
}

void Encoder::drain() {
  if (std::exchange(draining_, true)) return;
  breaking_on_failure([&] {
    lookahead_.finish();
    start_due_pictures();
  });
}

std::optional<Packet> Encoder::receive() {
  std::optional<Packet> packet;
  breaking_on_failure([&] {
    if (tasks_.empty()) return draining_ ? finish() : void();
    PacketTask& task = *tasks_.front();
    if (!draining_ && has_room() && !task.done.is_complete()) return;
    session_.workshop.wait_for(task.done);
    record(task);
    packet = std::move(task.packet);
    convert_start_codes(packet->data, session_.settings.format);
    tasks_.pop_front();
    if (draining_ && tasks_.empty()) finish();
  });
  return packet;
}

void Encoder::start_due_pictures() {
  WorkerPool& pool = session_.workshop.pool;
  while (std::optional<MiniGop> mini_gop = lookahead_.take()) {
    if (mini_gop->window[0]->place.kind == PictureKind::Idr) choose_sequence(*mini_gop);
    std::vector<PendingPicture> pictures;
    for (int i = 0; i < mini_gop->length; ++i) pictures.push_back(make_picture(mini_gop->window[i]));
    pool.start(plan_pictures(session_, std::move(*mini_gop), pictures), pictures[0].task->priority);
    for (const auto& [task, inputs] : pictures) {
      pool.start(encode_picture(session_, task, inputs), task->priority);
      tasks_.push_back(task);
    }
  }
}

// The screen content tools gain far more where they apply than they cost elsewhere, so a few pictures decide for them.
void Encoder::choose_sequence(const MiniGop& mini_gop) {
  int pictures = 0;
  int screens = 0;
  for (const auto& picture : mini_gop.window) {
    if (pictures > 0 && picture->place.kind == PictureKind::Idr) break;
    ++pictures;
    screens += static_cast<int>(picture->screen_content);
  }
  sequence_ = &session_.parameter_sets.for_content(5 * screens >= pictures);
  last_idr_ = mini_gop.window[0]->number;
  session_.log(LogLevel::Debug, "screen content in ", screens, " of the ", pictures, " pictures from ", last_idr_);
}

PendingPicture Encoder::make_picture(const std::shared_ptr<LookaheadPicture>& source) {
  const PicturePlace& place = source->place;
  auto task = std::make_shared<PacketTask>();
  task->coding_number = started_++;
  task->priority = (task->coding_number + kHeadStartPerLayer * place.layer) * kPrioritiesPerPicture;
  const Timeline::Decoding decoding = timeline_.next_decoding();
  Packet& packet = task->packet;
  packet.label = source->notes.label;
  packet.dts = decoding.dts;
  packet.key = place.is_key();
  packet.disposable = !place.referenced;
  packet.type = packet.key ? SliceType::I : (place.kind == PictureKind::Anchor ? SliceType::P : SliceType::B);
  packet.layer = place.layer;

  auto inputs = std::make_shared<PictureInputs>();
  inputs->source = source;
  inputs->sequence = sequence_;
  inputs->seconds_since_previous = decoding.seconds_since_previous;
  inputs->aps_id = place.layer > 0 ? place.layer : kAnchorApsIds[anchors_++ % kAnchorApsIds.size()];
  inputs->picture = std::make_shared<EncodedPicture>();
  inputs->picture->coding_number = task->coding_number;
  inputs->picture->layer = place.layer;
  inputs->picture->poc = static_cast<int>(place.number - last_idr_);
  inputs->picture->scaling_window = sequence_->layout->scaling_window;
  link_references(*inputs);

  keep_lasting_messages(source->notes.messages);
  if (place.is_key()) inputs->messages = lasting_messages_;
  std::remove_copy_if(source->notes.messages.begin(), source->notes.messages.end(),
                      std::back_inserter(inputs->messages), lasts);
  return {task, inputs};
}

void Encoder::link_references(PictureInputs& inputs) {
  const PicturePlace& place = inputs.place();
  inputs.choice = planner_.choose(place);
  std::erase_if(references_, [&](const auto& entry) { return !inputs.choice.keeps(entry.first); });
  for (int list = 0; list < 2; ++list) {
    for (int i = 0; i < inputs.choice.active[list]; ++i) {
      const auto& reference = inputs.references[list].emplace_back(references_.at(inputs.choice.lists[list][i]));
      if (!inputs.parent || reference->coding_number > inputs.parent->coding_number) inputs.parent = reference;
    }
  }
  if (place.referenced) references_[place.number] = inputs.picture;
}

void Encoder::keep_lasting_messages(std::span<const SeiMessage> messages) {
  for (const SeiMessage& message : messages) {
    if (!lasts(message)) continue;
    std::erase_if(lasting_messages_, [&](const SeiMessage& kept) { return kept.index() == message.index(); });
    lasting_messages_.push_back(message);
  }
}

void Encoder::record(const PacketTask& task) {
  const Forecast& forecast = task.forecast;
  const Packet& packet = task.packet;
  summary_.add(packet, forecast.seconds);
  session_.log(LogLevel::Debug, "picture ", forecast.number, ": layer ", packet.layer, ", QP ", task.nominal_qp, ", ",
               packet.data.size(), " bytes",
               forecast.curve.bits > 0 ? text(", forecast ", std::lround(forecast.curve.at(task.nominal_qp) / 8)) : "");
  if (!statistics_writer_) return;
  PictureStatistics statistics{forecast, fingerprints_.extract(forecast.number).mapped()};
  statistics.forecast.curve.qp = task.nominal_qp;
  statistics.forecast.curve.bits = 8 * static_cast<float>(packet.data.size() - task.filler_size);
  statistics_writer_->write(statistics);
}

void Encoder::finish() {
  if (std::exchange(finished_, true)) return;
  if (statistics_writer_) statistics_writer_->finish();
  if (session_.recorder) session_.recorder->finish();
  if (session_.statistics && sent_ < std::ssize(session_.statistics->pictures())) {
    session_.log(LogLevel::Warning, "pass 2 ended after ", sent_, " of the ", session_.statistics->pictures().size(),
                 " pictures of pass 1, so it may have missed the bit rate");
  }
  summary_.log(session_.log, session_.video, session_.settings.measure_error);
}

}  // namespace quintet
