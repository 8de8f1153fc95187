#include "decoder/output_queue.h"

#include <algorithm>

namespace quintet {

bool OutputQueue::is_overdue(const DpbParameters& dpb) const {
  if (std::ssize(waiting_) > dpb.max_num_reorder_pics) return true;
  const int64_t max_latency = int64_t{dpb.max_latency_increase_plus1} - 1 + dpb.max_num_reorder_pics;
  return dpb.max_latency_increase_plus1 != 0 &&
         std::any_of(waiting_.begin(), waiting_.end(), [&](const Waiting& w) { return w.latency >= max_latency; });
}

void OutputQueue::bump() {
  const auto first = std::min_element(waiting_.begin(), waiting_.end(), [](const Waiting& a, const Waiting& b) {
    return a.picture->poc < b.picture->poc;
  });
  due_.push_back(first->picture);
  waiting_.erase(first);
}

void OutputQueue::make_room(const DpbParameters& dpb, const ReferenceSet& references) {
  const auto is_stored = [](const ReferenceSet::Entry& entry) { return !entry.generated; };
  const auto is_only_waiting = [&](const Waiting& w) { return references.find({w.picture->poc}) == nullptr; };
  const auto stored = std::count_if(references.entries().begin(), references.entries().end(), is_stored);
  const auto is_full = [&] {
    return stored + std::count_if(waiting_.begin(), waiting_.end(), is_only_waiting) > dpb.max_dec_pic_buffering_minus1;
  };
  // Only a picture that is no reference leaves a buffer free.
  while (is_full() && std::any_of(waiting_.begin(), waiting_.end(), is_only_waiting)) bump();
}

void OutputQueue::add(std::shared_ptr<OutputPicture> picture, const DpbParameters& dpb) {
  for (Waiting& other : waiting_) other.latency += other.picture->poc > picture->poc ? 1 : 0;
  waiting_.push_back({std::move(picture)});
  while (is_overdue(dpb)) bump();
}

void OutputQueue::release_waiting() {
  while (!waiting_.empty()) bump();
}

void OutputQueue::add_error(const Error& error) {
  const auto placeholder = std::make_shared<OutputPicture>();
  placeholder->is_finished = true;
  placeholder->error = error;
  due_.push_back(placeholder);
}

std::shared_ptr<OutputPicture> OutputQueue::take() {
  std::shared_ptr<OutputPicture> picture = std::move(due_.front());
  due_.pop_front();
  return picture;
}

}  // namespace quintet
