#include "encoder/lookahead/filter_job.h"

#include <algorithm>

#include "encoder/lookahead/temporal_filter.h"

namespace quintet {
namespace {

constexpr int kBandHeight = 128;
// No picture is blended across a change as large as this, whether or not it counts as a cut.
constexpr float kMaxNovelty = 0.5F;

struct FilterTask {
  Frame source;
  std::vector<FilterNeighbour> neighbours;
  float qp = 0;
  float strength = 0;
  std::shared_ptr<FilteredSource> result;
};

struct Step {
  std::shared_ptr<FilterTask> task;
  std::shared_ptr<Progress> done = std::make_shared<Progress>();
};

Job find_neighbour_motion(Workshop& workshop, Step step, size_t index, LookaheadPictures path, int effort) {
  Pledge done(workshop, *step.done);
  if (workshop.stopped) co_return;
  PictureMatch match = match_along(path, effort, workshop.cpu);
  step.task->neighbours[index] = {match.reference, std::move(match.motion), static_cast<int>(path.size()) - 1};
  done.keep();
}

Job filter_band(Workshop& workshop, Step step, int first_row) {
  Pledge done(workshop, *step.done);
  if (workshop.stopped) co_return;
  const FilterTask& task = *step.task;
  filter_temporally(task.result->frame, task.source, task.neighbours, first_row,
                    std::min(first_row + kBandHeight, task.source.format.size.height), task.qp, task.strength,
                    workshop.cpu);
  done.keep();
}

Job filter_picture(Workshop& workshop, std::shared_ptr<FilterTask> task, std::vector<LookaheadPictures> paths,
                   int effort, FramePool& pool, int64_t priority) {
  Pledge done(workshop, task->result->done);
  std::vector<Step> steps;
  task->neighbours.resize(paths.size());
  for (size_t i = 0; i < paths.size(); ++i) {
    steps.push_back({task});
    workshop.pool.start(find_neighbour_motion(workshop, steps.back(), i, std::move(paths[i]), effort), priority);
  }
  for (const Step& step : steps) co_await step.done->completes();
  if (workshop.stopped) co_return;

  task->result->frame = pool.take(task->source.format, task->source.margin);
  for (int row = 0; row < task->source.format.size.height; row += kBandHeight) {
    steps.push_back({task});
    workshop.pool.start(filter_band(workshop, steps.back(), row), priority);
  }
  for (const Step& step : steps) co_await step.done->completes();
  done.keep();
}

// The ways from the picture to each neighbour within its scene.
std::vector<LookaheadPictures> paths_to_neighbours(const LookaheadPictures& around, int64_t number, int reach,
                                                   float max_novelty) {
  std::vector<LookaheadPictures> paths;
  const int64_t centre = number - around.front()->number;
  for (const int step : {-1, 1}) {
    LookaheadPictures path{around[centre]};
    for (int64_t i = centre + step; i >= 0 && i < std::ssize(around) && std::ssize(path) <= reach; i += step) {
      if (around[std::max(i, i - step)]->change.novelty > max_novelty) break;
      path.push_back(around[i]);
      paths.push_back(path);
    }
  }
  return paths;
}

}  // namespace

std::shared_ptr<FilteredSource> start_temporal_filter(Workshop& workshop, const Settings& settings,
                                                      const LookaheadPicture& picture, const LookaheadPictures& around,
                                                      float base_qp, FramePool& pool, int64_t priority) {
  auto result = std::make_shared<FilteredSource>();
  const int effort = settings.tools.lookahead_effort;
  const float strength = static_cast<float>(settings.temporal_filter) * filter_strength(picture.place, effort);
  std::vector<LookaheadPictures> paths;
  if (strength > 0 && !picture.screen_content && settings.keyint != 1) {
    paths = paths_to_neighbours(around, picture.number, filter_reach(effort),
                                std::min(kMaxNovelty, cut_threshold(settings.scenecut)));
  }
  if (paths.empty()) {
    result->frame = picture.frame();
    result->done.complete();
    return result;
  }
  auto task = std::make_shared<FilterTask>(FilterTask{picture.frame(), {}, base_qp, strength, result});
  workshop.pool.start(filter_picture(workshop, std::move(task), std::move(paths), effort, pool, priority), priority);
  return result;
}

}  // namespace quintet
