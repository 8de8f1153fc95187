// The encoder as its owner's thread sees it: pictures in, packets out.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <span>

#include "encoder/mini_gop_job.h"
#include "encoder/stream_summary.h"
#include "encoder/timeline.h"

namespace quintet {

// Every decision is taken at a point that the input alone fixes, so the bytes do not depend on the number of threads.
class Encoder {
 public:
  // `messages` go with every key picture, until a picture brings others of their kind. Throws Error.
  Encoder(const Settings& settings, const Video& video, std::span<const SeiMessage> messages, const Log& log);
  ~Encoder();

  const Settings& settings() const { return session_.settings; }
  const Video& video() const { return session_.video; }
  const ParameterSets& parameter_sets() const { return session_.parameter_sets; }
  // The most pictures that it takes before it gives a packet.
  int capacity() const { return capacity_; }

  bool has_room() const { return lookahead_.pictures_held() + std::ssize(tasks_) < capacity_; }
  bool is_draining() const { return draining_; }

  // Needs room. A picture that is refused with Fault::BadArgument leaves the encoder as it was.
  void send(const SourcePlanes& planes, SourceNotes notes);
  void drain();

  // The next packet. Waits for it unless more input would be welcome. Empty in that case, and after the last.
  std::optional<Packet> receive();

  // Ends the stream where it is, as a step that fails halfway does.
  void abandon() noexcept;
  // Throws what made a job fail, or else Fault::WrongOrder, if the stream cannot go on.
  void require_running();

 private:
  template <class Step>
  void breaking_on_failure(Step step);
  void start_due_pictures();
  void choose_sequence(const MiniGop& mini_gop);
  PendingPicture make_picture(const std::shared_ptr<LookaheadPicture>& source);
  void link_references(PictureInputs& inputs);
  void keep_lasting_messages(std::span<const SeiMessage> messages);
  void record(const PacketTask& task);
  void finish();

  Session session_;
  FramePool source_frames_;
  Lookahead lookahead_;
  Timeline timeline_;
  ReferencePlanner planner_;
  int capacity_;

  std::vector<SeiMessage> lasting_messages_;
  std::map<int64_t, std::shared_ptr<const EncodedPicture>> references_;  // By number.
  const Sequence* sequence_ = nullptr;
  int64_t last_idr_ = 0;
  int64_t sent_ = 0;
  int64_t started_ = 0;
  int64_t anchors_ = 0;
  std::deque<std::shared_ptr<PacketTask>> tasks_;  // In coding order.

  std::optional<StatisticsWriter> statistics_writer_;
  std::map<int64_t, Fingerprint> fingerprints_;  // Of the pictures that it has yet to write.
  StreamSummary summary_;
  bool draining_ = false;
  bool finished_ = false;
};

}  // namespace quintet
