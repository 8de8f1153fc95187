// Puts pictures into output order by the bumping process (clause C.5.2). They need not be finished yet.
#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "coding/references/reference_set.h"
#include "decoder/output_picture.h"

namespace quintet {

class OutputQueue {
 public:
  // Before a picture that does not start a sequence, once the references are marked.
  void make_room(const DpbParameters& dpb, const ReferenceSet& references);
  void add(std::shared_ptr<OutputPicture> picture, const DpbParameters& dpb);

  // At the end of a sequence: one of these for the pictures that still wait for their turn.
  void release_waiting();
  void discard_waiting() { waiting_.clear(); }

  // Takes its turn after the pictures that have had theirs.
  void add_error(const Error& error);

  // Those whose turn has come.
  bool has_due() const { return !due_.empty(); }
  bool has_finished() const { return has_due() && due_.front()->is_finished; }
  std::shared_ptr<OutputPicture> take();

  void clear() {
    waiting_.clear();
    due_.clear();
  }

 private:
  struct Waiting {
    std::shared_ptr<OutputPicture> picture;
    int64_t latency = 0;  // PicLatencyCount
  };

  bool is_overdue(const DpbParameters& dpb) const;
  void bump();

  std::vector<Waiting> waiting_;
  std::deque<std::shared_ptr<OutputPicture>> due_;
};

}  // namespace quintet
