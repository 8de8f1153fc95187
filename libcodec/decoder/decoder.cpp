#include "decoder/decoder.h"

#include <algorithm>
#include <new>
#include <utility>

#include "decoder/stream_limits.h"

namespace quintet {
namespace {

template <class Message>
std::optional<Message> find_message(const std::vector<SeiMessage>& messages) {
  for (const SeiMessage& message : messages) {
    if (const auto* found = std::get_if<Message>(&message)) return *found;
  }
  return std::nullopt;
}

// Gives a picture the message that holds for its sequence, unless it brings a new one.
template <class Message>
void carry_on(std::optional<Message>& in_force, std::vector<SeiMessage>& messages) {
  if (const std::optional<Message> own = find_message<Message>(messages)) {
    in_force = own;
  } else if (in_force) {
    messages.emplace_back(*in_force);
  }
}

std::optional<Error> hash_mismatch(const Frame& frame, const PictureHash& expected) {
  constexpr std::array<const char*, kMaxComponents> kPlaneNames = {"Y", "Cb", "Cr"};
  const PictureHash actual = hash_picture(frame, expected.type);
  for (int c = 0; c < std::min(actual.components, expected.components); ++c) {
    if (actual.digests[c] != expected.digests[c]) {
      return Error(Fault::BadStream, text("plane ", kPlaneNames[c], " does not match its hash"));
    }
  }
  return std::nullopt;
}

std::shared_ptr<OutputPicture> describe(PictureUnit& unit, const Placement& place) {
  auto picture = std::make_shared<OutputPicture>();
  picture->window = unit.layout->conformance_window;
  picture->sps = unit.sps;
  picture->stamp = unit.stamp;
  picture->poc = place.poc;
  picture->type = unit.type();
  picture->is_key = is_irap(unit.nal.type);
  picture->messages = std::move(unit.messages);
  return picture;
}

}  // namespace

// A picture from its start until the caller's thread has seen its outcome.
struct Decoder::Flight {
  int64_t number = 0;
  int64_t refreshed_before = 0;
  std::shared_ptr<DecodingTask> task = std::make_shared<DecodingTask>();
  std::shared_ptr<DecodedPicture> picture;
  std::vector<std::shared_ptr<const DecodedPicture>> references;
  std::shared_ptr<OutputPicture> output;
  std::optional<PictureHash> hash;      // If it is to be checked.
  std::shared_ptr<CodedPicture> coded;  // If its blocks are to be exported.
  std::optional<Error> error;
  bool is_concluded = false;  // False after `done` only if a job failed or was cancelled.
  Progress done;

  static Job conclude(std::shared_ptr<Flight> flight, bool exports_motion, bool exports_qp) {
    const CompleteOnExit completion(flight->done);
    co_await flight->task->done.completes();
    const std::shared_ptr<CodedPicture> coded = std::move(flight->coded);
    if (flight->task->is_abandoned) co_return;
    if (!flight->error) flight->error = flight->task->error;
    if (!flight->error && flight->hash) flight->error = hash_mismatch(flight->picture->frame, *flight->hash);
    if (exports_motion && !flight->task->error) flight->output->motion = export_motion(*coded);
    if (exports_qp && !flight->task->error) flight->output->qps = export_qps(*coded);
    flight->is_concluded = true;
  }
};

Decoder::Decoder(DecoderSettings settings, const Log& log, FrameAllocator allocator)
    : settings_(std::move(settings)),
      log_(log),
      reader_(settings_, log),
      buffer_(std::move(allocator)),
      pool_(settings_.threads, settings_.shuffle_seed),
      picture_decoder_(pool_, chosen_or_default(settings_.cpu)) {}

Decoder::~Decoder() = default;

bool Decoder::has_room() const {
  return std::ssize(in_flight_) < max_in_flight_ && !output_.has_finished();
}

bool Decoder::send(ByteSpan packet, const Stamp& stamp) {
  if (is_draining_) fail(Fault::WrongOrder, "data cannot be sent while draining; flush first");
  if (!has_room() || reader_.has_unread_units()) return false;
  reader_.push(packet, stamp);
  start_pictures();
  return true;
}

std::shared_ptr<const OutputPicture> Decoder::receive() {
  while (true) {
    while (!in_flight_.empty() && in_flight_.front()->done.is_complete()) retire_oldest();
    start_pictures();
    if (output_.has_finished()) {
      std::shared_ptr<OutputPicture> picture = output_.take();
      if (picture->error) throw Error(*picture->error);
      return picture;
    }
    const bool must_wait = !has_room() || is_draining_ || (settings_.low_delay && output_.has_due());
    if (!must_wait || in_flight_.empty()) break;
    retire_oldest();
  }
  if (is_draining_ && final_damage_) {
    fail(Fault::BadStream,
         "the stream is cut short or damaged at its end: ", std::exchange(final_damage_, std::nullopt)->what());
  }
  return nullptr;
}

void Decoder::flush() {
  picture_decoder_.cancel();
  in_flight_.clear();
  reader_.reset();
  random_access_.restart();
  buffer_.clear();
  output_.clear();
  is_draining_ = false;
  has_ended_ = false;
  has_met_picture_ = false;
  held_error_.reset();
  final_damage_.reset();
  try {
    pool_.rethrow_failure();
  } catch (const std::bad_alloc&) {
    // It concerned a picture that is dropped anyway.
  }
}

void Decoder::start_pictures() {
  while (has_room() && !has_ended_) {
    try {
      const std::unique_ptr<PictureUnit> unit = reader_.next(is_draining_);
      if (!unit && is_draining_) end_stream();
      if (!unit) return;
      report_held_error();
      decode(*unit);
    } catch (const Error& error) {
      // Faults of the host's allocator are not the stream's, and do not wait their turn.
      if (error.fault() == Fault::BadArgument) throw;
      report_held_error();
      held_error_ = error;
      if (error.fault() != Fault::BadStream) report_held_error();
    }
  }
}

void Decoder::report_held_error() {
  if (held_error_) output_.add_error(*std::exchange(held_error_, std::nullopt));
}

void Decoder::end_stream() {
  output_.release_waiting();
  report_held_error();
  has_ended_ = true;
  if (has_met_picture_ && !has_met_entry_point_) {
    output_.add_error(Error(Fault::BadStream, "the stream has no picture at which decoding can start"));
  }
}

void Decoder::decode(PictureUnit& unit) {
  if (unit.follows_end_of_sequence) {
    output_.release_waiting();
    random_access_.restart();
  }
  has_met_picture_ = true;
  if (random_access_.is_undecodable(unit)) return;
  has_met_entry_point_ = true;
  if (unit.slices.empty()) throw Error(*unit.error);

  const Placement place = random_access_.place(unit);
  if (!place.starts_sequence) {
    const ReferenceSet::Entry* twin = buffer_.references().find({place.poc});
    if (twin != nullptr && !twin->generated) fail(Fault::BadStream, "picture ", place.poc, " is repeated");
  }
  if (unit.nal.type == NalType::Gdr) latest_gdr_ = pictures_started_;
  if (place.completes_refresh) refreshed_before_ = latest_gdr_;

  buffer_.mark(unit, place);
  if (place.starts_sequence) {
    if (unit.slices.front().header.no_output_of_prior_pics_flag) output_.discard_waiting();
    output_.release_waiting();
    mastering_display_ = find_message<MasteringDisplay>(reader_.global_messages());
    content_light_ = find_message<ContentLight>(reader_.global_messages());
  } else {
    output_.make_room(unit.sps->dpb, buffer_.references());
  }
  carry_on(mastering_display_, unit.messages);
  carry_on(content_light_, unit.messages);

  if (skips(unit, place.poc)) return buffer_.leave_out(place.poc);
  const auto references = static_cast<int>(buffer_.references().entries().size());
  max_in_flight_ = allowed_pictures_in_flight(*unit.sps, references, pool_.threads(), settings_);
  start(unit, place);
}

bool Decoder::skips(const PictureUnit& unit, int poc) const {
  const Skip skip = settings_.skip;
  return (skip >= Skip::NonReference && unit.header.non_ref_pic_flag && !is_irap(unit.nal.type)) ||
         (skip >= Skip::Bidirectional && unit.type() == SliceType::B) ||
         (skip >= Skip::NonIntra && unit.type() != SliceType::I) || (skip >= Skip::NonKey && !is_irap(unit.nal.type)) ||
         skip == Skip::All || buffer_.depends_on_left_out(unit, poc);
}

void Decoder::start(PictureUnit& unit, const Placement& place) {
  const auto flight = std::make_shared<Flight>();
  flight->refreshed_before = refreshed_before_;
  if (settings_.check_hash && place.is_exact) flight->hash = find_message<PictureHash>(unit.messages);
  flight->output = describe(unit, place);

  DecodingTask& task = *flight->task;
  task.coded = buffer_.equip(unit, place);
  task.slice_data = std::move(unit.slice_data);
  task.count_tools = settings_.tool_stats;
  flight->error = unit.error;
  flight->picture = task.coded->picture;
  flight->output->frame = task.coded->frame();
  if (settings_.export_motion || settings_.export_qp) flight->coded = task.coded;
  for (const Slice& slice : task.coded->slices) {
    for (const ReferenceList& list : slice.references) {
      for (const Reference& reference : list) flight->references.push_back(reference.picture);
    }
  }

  flight->number = pictures_started_++;
  Job conclusion = Flight::conclude(flight, settings_.export_motion, settings_.export_qp);
  picture_decoder_.start(flight->task);
  pool_.start(std::move(conclusion), 0);
  in_flight_.push_back(flight);
  buffer_.store(flight->picture);
  if (place.is_exact && unit.header.pic_output_flag) output_.add(flight->output, unit.sps->dpb);
}

// Waits for the picture. Its references were retired before it, so their damage is known.
void Decoder::retire_oldest() {
  const std::shared_ptr<Flight> flight = std::move(in_flight_.front());
  in_flight_.pop_front();
  pool_.wait_for(flight->done);
  // A job's failure is recorded only after the job has woken those who wait for it.
  if (!flight->is_concluded) pool_.wait_for_all();
  pool_.rethrow_failure();

  int64_t& damage = flight->picture->latest_damage;
  for (const auto& reference : flight->references) damage = std::max(damage, reference->latest_damage);
  if (flight->error) damage = flight->number;
  OutputPicture& output = *flight->output;
  output.is_corrupt = damage >= flight->refreshed_before;
  output.is_finished = true;
  tool_counts_ += flight->task->tools;
  if (const int64_t count = flight->task->illegal_block_vectors; count > 0) {
    log_(LogLevel::Warning, "picture ", output.poc,
         ": block vectors that point outside the reference area were corrected: ", count);
  }

  const Error cause = flight->error.value_or(Error(Fault::BadStream, "it is predicted from a damaged picture"));
  const Error error(cause.fault(), text("picture ", output.poc, ": ", cause.what()));
  if (flight->error) log_(LogLevel::Error, error.what());
  if (settings_.strict && output.is_corrupt) output.error = error;
  final_damage_ = flight->task->error && !settings_.strict ? std::optional(error) : std::nullopt;
}

}  // namespace quintet
