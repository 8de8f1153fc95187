#include "encoder/session.h"

#include <algorithm>
#include <utility>

namespace quintet {
namespace {

std::optional<Statistics> statistics_for(const RateSettings& rate, const Video& video) {
  if (rate.pass != 2) return std::nullopt;
  return Statistics(rate.statistics_file, video.format);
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
      recorder(settings.task_graph_file.empty() ? nullptr : std::make_unique<TaskRecorder>(settings.task_graph_file)),
      workshop(settings.threads, cpu_level_of(settings), settings.shuffle_seed, recorder.get()) {
  workers.resize(workshop.pool.threads());
}

int Session::pictures_at_once() const {
  constexpr int kMostSamples = 16'000'000;
  // A wavefront keeps about half of its rows busy.
  const PictureLayout& layout = *parameter_sets.for_content(false).layout;
  const int needed = 2 + 2 * workshop.pool.threads() / std::min(layout.ctu_rows, layout.ctu_columns);
  return std::min(needed, std::max(4, kMostSamples / (layout.size.area() * video.format.bytes_per_sample())));
}

WorkerTools& Session::worker() {
  std::optional<WorkerTools>& tools = workers[WorkerPool::worker_index()];
  if (!tools) tools.emplace(video.format.bit_depth, workshop.cpu);
  return *tools;
}

}  // namespace quintet
