#include "encoder/session.h"

#include <algorithm>
#include <utility>

namespace quintet {
namespace {

std::optional<Statistics> statistics_for(const RateSettings& rate, const Video& video) {
  if (rate.pass != 2) return std::nullopt;
  return Statistics(rate.statistics_file, video.format);
}

// Enough to keep the workers busy.
int pictures_at_once(const PictureLayout& layout, const FrameFormat& format, int threads) {
  constexpr int kMostBytes = 20'000'000;
  // The time of CTUs varies so much that a wavefront keeps only about a quarter of its rows busy.
  const int needed = 2 + 4 * threads / std::min(layout.ctu_rows, layout.ctu_columns);
  return std::min(needed, std::max(4, kMostBytes / (layout.size.area() * format.bytes_per_sample())));
}

}  // namespace

Session::Session(Settings resolved_settings, const Video& video, Log log)
    : settings(std::move(resolved_settings)),
      video(video),
      log(std::move(log)),
      parameter_sets(settings, video),
      statistics(statistics_for(settings.rate, video)),
      rate_control(settings, video, statistics ? &*statistics : nullptr),
      buffer(settings.rate),
      workspace_permits(pictures_at_once(*parameter_sets.for_content(false).layout, video.format,
                                         WorkerPool::threads_for(settings.threads))),
      recorder(settings.task_graph_file.empty() ? nullptr : std::make_unique<TaskRecorder>(settings.task_graph_file)),
      workshop(settings.threads, chosen_or_default(settings.cpu), settings.shuffle_seed, recorder.get()) {
  workers.resize(workshop.pool.threads());
}

WorkerTools& Session::worker() {
  std::optional<WorkerTools>& tools = workers[WorkerPool::worker_index()];
  if (!tools) tools.emplace(video.format.bit_depth, workshop.cpu);
  return *tools;
}

}  // namespace quintet
