// What the jobs of all pictures of a stream share.
#pragma once

#include <optional>
#include <vector>

#include "base/log.h"
#include "base/pool.h"
#include "base/task_recorder.h"
#include "encoder/filter_search/filter_search.h"
#include "encoder/parameter_sets.h"
#include "encoder/rate_control/rate_control.h"
#include "encoder/search/picture_search.h"
#include "encoder/workshop.h"

namespace quintet {

// The large state of a picture while it is being coded.
struct PictureWorkspace {
  CodedPicture coded;
  SearchPlan plan;
  std::vector<float> ctu_error_weights;
  PictureSearch search;
  FilterSearch filters;
};

struct WorkerTools {
  WorkerTools(int bit_depth, CpuLevel cpu) : search(bit_depth, cpu), filters(cpu) {}

  SearchWorker search;
  FilterSearchScratch filters;
};

struct Session {
  // The settings are resolved. Throws Error.
  Session(Settings resolved_settings, const Video& video, Log log);

  // Those of the calling job, until its next co_await.
  WorkerTools& worker();

  const Settings settings;
  const Video video;
  const Log log;
  const ParameterSets parameter_sets;
  const std::optional<Statistics> statistics;

  // With feedback, pictures take turns in coding order: to choose their QP, and to report their size.
  RateControl rate_control;
  Progress chosen;
  Progress reported;
  BufferModel buffer;  // For the picture whose turn it is to report.

  // Pictures that are ready queue for a workspace, which bounds the memory on any number of threads.
  Semaphore workspace_permits;

  FramePool filtered_frames;
  FramePool reconstructed_frames;
  FramePool weighted_frames;
  Pool<Grid<TemporalMotion, 3>> motion_grids;
  Pool<PictureWorkspace> workspaces;
  std::vector<std::optional<WorkerTools>> workers;
  std::unique_ptr<TaskRecorder> recorder;  // Null unless the settings ask for the task graph.
  Workshop workshop;
};

}  // namespace quintet
