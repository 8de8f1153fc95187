#include "encoder/picture_coding.h"

#include <algorithm>

#include "encoder/access_unit.h"
#include "encoder/picture_measures.h"
#include "encoder/slice_setup.h"
#include "encoder/weight_table.h"

namespace quintet {
namespace {

// Lets motion search and prediction read any block that touches the picture without clamping coordinates.
constexpr int kReferenceMargin = 80;

// Shared by the jobs of one picture.
struct Rows {
  Rows(std::shared_ptr<PictureWorkspace> workspace, size_t count)
      : workspace(std::move(workspace)), searched(count), finished(count) {}

  // An idle workspace must not keep frames from their pools.
  ~Rows() {
    workspace->coded.slices.clear();
    workspace->coded.picture.reset();
    workspace->plan.source = {};
    workspace->plan.hashes.reset();
    workspace->plan.reference_hashes = {};
    workspace->plan.weighted_references = {};
  }

  std::shared_ptr<PictureWorkspace> workspace;
  std::vector<Progress> searched;  // In CTUs.
  std::vector<Progress> finished;
};

Job search_row(Session& session, std::shared_ptr<Rows> rows, int row) {
  Pledge searched(session.workshop, rows->searched[row]);
  const int columns = rows->workspace->coded.ctu_columns;
  for (int column = 0; column < columns; ++column) {
    if (row > 0) co_await rows->searched[row - 1].reaches(std::min(column + 2, columns));
    if (session.workshop.stopped) co_return;
    session.worker().search.search_ctu(rows->workspace->search, column, row);
    rows->searched[row].advance_to(column + 1);
  }
  searched.keep();
}

Job finish_row(Session& session, std::shared_ptr<Rows> rows, int row) {
  Pledge finished(session.workshop, rows->finished[row]);
  if (session.workshop.stopped) co_return;
  rows->workspace->filters.finish_row(row, session.worker().filters);
  finished.keep();
}

void allocate(EncodedPicture& picture, Session& session, const PicturePlace& place) {
  const FrameFormat format = session.video.coded_format();
  picture.frame = session.reconstructed_frames.take(format, kReferenceMargin);
  if (place.referenced && !place.is_key() && session.settings.tools.tmvp) {
    picture.temporal_motion = session.motion_grids.take();
    picture.temporal_motion->resize(format.size);
  }
}

void offer_hashes(SearchPlan& plan, const PictureInputs& inputs) {
  if (!plan.screen_content) return;
  plan.hashes = inputs.picture->hashes = std::make_shared<BlockHashes>(plan.source);
  for (const int list : {0, 1}) {
    for (const auto& reference : inputs.references[list]) plan.reference_hashes[list].push_back(reference->hashes);
  }
}

FilterSearchTask filter_task(const PictureWorkspace& workspace, const Tools& tools) {
  const SearchPlan& plan = workspace.plan;
  return {.source = plan.source,
          .effort = static_cast<FilterEffort>(tools.filter_effort + static_cast<int>(plan.referenced)),
          .lambda = plan.lambda,
          .chroma_weight = plan.chroma_weight[0],
          .ctu_error_weights = workspace.ctu_error_weights};
}

// A picture may name the filters that its parent could, and the parent's own: the pictures coded in between lie in
// higher layers, whose APS ids are others.
std::shared_ptr<const AlfAps> decide_filters(FilterSearch& filters, const PictureInputs& inputs) {
  AlfStore& store = inputs.picture->filters;
  store = inputs.parent ? inputs.parent->filters : AlfStore{};
  std::shared_ptr<const AlfAps> fresh = filters.decide(store, inputs.aps_id);
  if (fresh) store[inputs.aps_id] = fresh;
  return fresh;
}

}  // namespace

Job code_picture(Session& session, std::shared_ptr<PacketTask> task, std::shared_ptr<PictureInputs> inputs, float qp,
                 std::shared_ptr<Progress> done) {
  Pledge coded(session.workshop, *done);
  const auto permit = co_await session.workspace_permits.acquire();
  if (session.workshop.stopped) co_return;
  const Settings& settings = session.settings;
  const int row_count = inputs->sequence->layout->ctu_rows;
  const auto rows = std::make_shared<Rows>(session.workspaces.take(), row_count);
  PictureWorkspace& workspace = *rows->workspace;
  allocate(*inputs->picture, session, inputs->place());
  inputs->picture->tones = inputs->source->tones;
  set_up_picture(workspace.coded, *inputs, settings, plan_search(workspace, session, *inputs, qp));
  offer_hashes(workspace.plan, *inputs);
  offer_weighted_references(workspace.plan, workspace.coded.slices[0].header.pred_weight_table, *inputs,
                            session.weighted_frames);
  workspace.search.prepare(workspace.coded, workspace.plan, settings.tools);
  workspace.filters.start(workspace.coded, filter_task(workspace, settings.tools));

  // This job goes ahead of the rows, so that each is filtered while it is still in the cache.
  WorkerPool& pool = session.workshop.pool;
  for (int row = 0; row < row_count; ++row) pool.start(search_row(session, rows, row), task->priority + 1 + row);
  for (int row = 0; row < row_count; ++row) {
    co_await rows->searched[workspace.coded.last_row_to_read(row)].completes();
    if (session.workshop.stopped) co_return;
    workspace.filters.analyse_row(row, session.worker().filters);
  }

  const std::shared_ptr<const AlfAps> new_filters = decide_filters(workspace.filters, *inputs);
  complete_headers(workspace.coded, inputs->place());
  const int rows_to_finish = workspace.filters.uses_alf() ? row_count : 0;
  for (int row = 0; row < rows_to_finish; ++row) pool.start(finish_row(session, rows, row), task->priority);
  task->packet.data = write_access_unit(workspace.coded, *inputs, new_filters.get(), session);
  task->packet.mean_qp = mean_qp_of(workspace.coded);
  for (int row = 0; row < rows_to_finish; ++row) co_await rows->finished[row].completes();

  const Frame& frame = inputs->picture->frame;
  if (inputs->place().referenced) extend_borders(frame, 0, frame.format.size.height);
  append_hash(task->packet.data, frame, inputs->place().layer, settings.hash);
  coded.keep();
}

}  // namespace quintet
