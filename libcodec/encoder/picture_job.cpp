#include "encoder/picture_job.h"

#include <algorithm>
#include <cmath>

#include "encoder/access_unit.h"
#include "encoder/picture_coding.h"
#include "encoder/picture_measures.h"
#include "encoder/quality_scale.h"

namespace quintet {
namespace {

// The most pictures whose size a QP is chosen without. It bounds how many are coded at once when there is feedback.
constexpr int kMaxUnreportedPictures = 14;
constexpr int kMaxUnreportedAtEnd = 3;
// The first sizes of a stream tell most, since no forecast has been corrected yet.
constexpr int kFirstLessons = 7;
// Stays in the buffer, for checkers that round their times.
constexpr double kSpareBits = 64;

// How many pictures must have reported before this one's QP is chosen. Large pictures are worth waiting for, and
// those that predict from one could not start earlier anyway.
int pictures_to_learn_from(const PictureInputs& inputs, int turn, const RateSettings& rate) {
  // At the end of a second pass, the exact size matters more than the last bit of speed.
  const bool landing = rate.pass == 2 && inputs.near_end;
  const EncodedPicture* parent = inputs.parent.get();
  const bool waits = parent != nullptr && (parent->layer <= 1 || turn <= kFirstLessons || landing);
  return std::max(turn - (landing ? kMaxUnreportedAtEnd : kMaxUnreportedPictures),
                  waits ? static_cast<int>(parent->coding_number) + 1 : 0);
}

double bits_of(const Packet& packet) {
  return 8.0 * static_cast<double>(packet.data.size());
}

// The QP at which to try again after a picture that the buffer cannot deliver in time.
float qp_to_fit(float qp, double bits, double available) {
  const auto excess = static_cast<float>(bits / std::max(1.0, 0.8 * available));
  return std::min(kHighestNotionalQp, qp + std::max(1.0F, 6 * log2_of(excess)));
}

// Takes the picture out of the buffer, and tells the rate control.
void account_for(Session& session, PacketTask& task) {
  BufferModel& buffer = session.buffer;
  const double bits = bits_of(task.packet);
  if (session.settings.rate.has_buffer() && bits > buffer.fullness) {
    session.log(LogLevel::Warning, "picture ", task.forecast.number, " needs ", static_cast<int64_t>(bits),
                " bits at the lowest quality, but the buffer has only ", static_cast<int64_t>(buffer.fullness),
                "; raise vbv-maxrate or vbv-bufsize");
  }
  const double overflow = buffer.fullness - bits + buffer.rate / session.video.frame_rate.value() - buffer.size;
  if (const double spare = std::min(overflow, buffer.fullness - bits - 2 * kSpareBits);
      session.settings.rate.filler && spare > 0) {
    append_filler(task.packet.data, static_cast<size_t>(std::ceil(spare / 8)), task.packet.layer);
  }
  const double filler_bits = bits_of(task.packet) - bits;
  task.filler_size = static_cast<size_t>(filler_bits / 8);
  buffer.fullness = std::max(0.0, buffer.fullness - bits - filler_bits);
  session.rate_control.report({task.nominal_qp, bits, filler_bits, buffer.fullness});
}

void describe_result(Packet& packet, const PictureInputs& inputs, const Session& session) {
  const Frame& frame = inputs.picture->frame;
  if (session.settings.keep_reconstruction) packet.reconstruction = frame;
  if (session.settings.measure_error) {
    packet.squared_error = squared_error_of(frame, inputs.source->frame(), session.video.format, session.workshop.cpu);
  }
}

}  // namespace

Job encode_picture(Session& session, std::shared_ptr<PacketTask> task, std::shared_ptr<PictureInputs> inputs) {
  Workshop& workshop = session.workshop;
  const RateSettings& rate = session.settings.rate;
  const bool feedback = session.rate_control.needs_feedback();
  const auto turn = static_cast<int>(task->coding_number);
  Pledge done(workshop, task->done);
  Pledge samples(workshop, inputs->picture->sample_rows);
  Pledge motion(workshop, inputs->picture->motion_rows);
  Pledge choosing(workshop, session.chosen);
  Pledge reporting(workshop, session.reported);

  co_await inputs->planned.completes();
  if (feedback) {
    const int known = pictures_to_learn_from(*inputs, turn, rate);
    co_await session.chosen.reaches(turn);
    co_await session.reported.reaches(known);
    if (workshop.stopped) co_return;
    task->nominal_qp = session.rate_control.choose_qp(known);
  } else {
    task->nominal_qp =
        std::min(session.rate_control.base_qp() + task->forecast.qp_offset, static_cast<float>(rate.max_qp));
  }
  choosing.pass_turn();
  if (workshop.stopped) co_return;
  co_await inputs->filtered->done.completes();
  for (const auto& list : inputs->references) {
    for (const auto& reference : list) co_await reference->sample_rows.completes();
  }

  for (bool first_try = true;; first_try = false) {
    const auto coded = std::make_shared<Progress>();
    workshop.pool.start(code_picture(session, task, inputs, task->nominal_qp, coded), task->priority);
    co_await coded->completes();
    if (rate.has_buffer()) co_await session.reported.reaches(turn);
    if (workshop.stopped) co_return;
    if (!rate.has_buffer()) break;
    if (first_try) session.buffer.fill(inputs->seconds_since_previous);
    const double bits = bits_of(task->packet) + kSpareBits;
    if (bits <= session.buffer.fullness || task->nominal_qp >= kHighestNotionalQp) break;
    task->nominal_qp = qp_to_fit(task->nominal_qp, bits, session.buffer.fullness);
  }
  motion.keep();
  samples.keep();

  describe_result(task->packet, *inputs, session);
  if (feedback) {
    co_await session.reported.reaches(turn);
    if (workshop.stopped) co_return;
    account_for(session, *task);
  }
  reporting.pass_turn();
  done.keep();
}

}  // namespace quintet
