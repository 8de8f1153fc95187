// A picture has three kinds of job. One for each slice parses it, and waits for nothing. One for each CTU row derives
// motion and reconstructs, in a wavefront behind the row above and behind the reference rows that its vectors reach.
// One filters the finished rows and publishes them.
#include "decoder/picture_decoder.h"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <utility>

#include "base/pool.h"
#include "coding/block_copy/copy_region.h"
#include "coding/filter/loop_filters.h"
#include "coding/inter/motion_derivation.h"
#include "coding/inter/reference_rows.h"
#include "decoder/concealment.h"
#include "decoder/parsing/slice_parser.h"
#include "decoder/reconstruction.h"

namespace quintet {
namespace {

// The memory of one worker. Each part is made when it is first needed.
class Workspace {
 public:
  explicit Workspace(CpuLevel level) : level_(level) {}

  void reconstruct(const CodedPicture& picture, const Ctu& ctu, const LumaMapping& mapping) {
    if (picture.frame().format.bytes_per_sample() == 1) {
      ready(narrow_).reconstruct(picture, ctu, mapping);
    } else {
      ready(wide_).reconstruct(picture, ctu, mapping);
    }
  }
  FilterScratch& filter_scratch() { return ready(filter_scratch_); }

 private:
  template <class Part>
  Part& ready(std::unique_ptr<Part>& part) {
    if (!part) part = std::make_unique<Part>(level_);
    return *part;
  }

  CpuLevel level_;
  std::unique_ptr<CtuReconstructor<uint8_t>> narrow_;
  std::unique_ptr<CtuReconstructor<uint16_t>> wide_;
  std::unique_ptr<FilterScratch> filter_scratch_;
};

// Both count the row's CTUs.
struct RowProgress {
  Progress parsed;
  Progress reconstructed;
};

// What the jobs of one picture share. It ends with the last of them, and so completes the picture whatever happened.
class PictureRun {
 public:
  PictureRun(std::shared_ptr<DecodingTask> task, std::span<Workspace> workspaces, std::shared_ptr<LoopFilters> filters,
             const std::atomic<bool>& cancelled)
      : task_(std::move(task)),
        workspaces_(workspaces),
        filters_(std::move(filters)),
        rows_(picture().ctu_rows),
        cancelled_(cancelled) {}
  PictureRun(const PictureRun&) = delete;
  PictureRun& operator=(const PictureRun&) = delete;
  ~PictureRun() {
    task_->is_abandoned = abandoned_;
    finish(*task_);
  }

  static void finish(DecodingTask& task) {
    const DecodedPicture& decoded = *task.coded->picture;
    blank_picture(decoded);
    decoded.motion_rows.complete();
    decoded.sample_rows.complete();
    task.coded.reset();
    task.slice_data.clear();
    task.done.complete();
  }

  const DecodingTask& task() const { return *task_; }
  CodedPicture& picture() const { return *task_->coded; }
  LoopFilters& filters() const { return *filters_; }
  RowProgress& row(int index) { return rows_[index]; }
  Workspace& workspace() const { return workspaces_[WorkerPool::worker_index()]; }

  // Keeps the error of the first CTU, so that the choice does not depend on timing.
  void report(const Ctu& ctu, const Error& error) {
    const std::lock_guard lock(mutex_);
    if (first_damaged_ != nullptr && first_damaged_ <= &ctu) return;
    first_damaged_ = &ctu;
    task_->error = Error(error.fault(), text(error.what(), " (CTU at ", ctu.area.x, ",", ctu.area.y, ")"));
  }

  void add(const ToolCounts& counts) {
    const std::lock_guard lock(mutex_);
    if (task_->count_tools) task_->tools += counts;
    if (!picture().sps->extensions.corrects_block_vectors()) {
      task_->illegal_block_vectors += counts.blocks[static_cast<int>(Tool::IbcCorrected)];
    }
  }

  // Wakes all jobs of the picture, which then end.
  void abandon() {
    abandoned_ = true;
    for (RowProgress& progress : rows_) {
      progress.parsed.complete();
      progress.reconstructed.complete();
    }
  }
  bool abandoned() const { return abandoned_ || cancelled_; }

 private:
  std::shared_ptr<DecodingTask> task_;
  std::span<Workspace> workspaces_;
  std::shared_ptr<LoopFilters> filters_;
  std::vector<RowProgress> rows_;
  const std::atomic<bool>& cancelled_;
  std::atomic<bool> abandoned_ = false;
  std::mutex mutex_;
  const Ctu* first_damaged_ = nullptr;
};

// Abandons the picture if its scope is left early, on cancelling or for lack of memory.
class AbandonUnlessDone {
 public:
  explicit AbandonUnlessDone(PictureRun& run) : run_(&run) {}
  AbandonUnlessDone(const AbandonUnlessDone&) = delete;
  AbandonUnlessDone& operator=(const AbandonUnlessDone&) = delete;
  ~AbandonUnlessDone() {
    if (run_ != nullptr) run_->abandon();
  }
  void done() { run_ = nullptr; }

 private:
  PictureRun* run_;
};

// Returns whether the CTU's row is now whole.
bool publish_parsed(PictureRun& run, int address) {
  const int columns = run.picture().ctu_columns;
  Progress& parsed = run.row(address / columns).parsed;
  parsed.increment();
  return parsed.value() == columns;
}

bool try_to_parse(PictureRun& run, SliceParser& parser, int index, const Ctu& ctu) {
  try {
    parser.parse_ctu(index);
    return true;
  } catch (const Error& error) {
    run.report(ctu, error);
    return false;
  }
}

// `in_step` lets each row be reconstructed before the next is parsed, while it is still in the cache.
Job parse_slice(std::shared_ptr<PictureRun> run, int slice_index, bool in_step) {
  AbandonUnlessDone guard(*run);
  if (run->abandoned()) co_return;
  CodedPicture& picture = run->picture();
  const Slice& slice = picture.slices[slice_index];
  const SliceData& data = run->task().slice_data[slice_index];
  const auto parser = std::make_unique<SliceParser>(picture, slice, std::span(data.bytes).subspan(data.start));
  bool intact = true;
  int index = 0;
  for (const int address : slice.header.ctu_addresses) {
    Ctu& ctu = picture.ctus[address];
    intact = intact && try_to_parse(*run, *parser, index++, ctu);
    if (!intact) conceal_ctu(picture, ctu);
    const bool completes_row = publish_parsed(*run, address);
    if (completes_row && in_step) co_await WorkerPool::yield();
    if (run->abandoned()) co_return;
  }
  guard.done();
}

void conceal_missing_slices(PictureRun& run) {
  CodedPicture& picture = run.picture();
  for (int address = 0; address < static_cast<int>(picture.ctus.size()); ++address) {
    Ctu& ctu = picture.ctus[address];
    if (ctu.slice_index >= 0) continue;
    run.report(ctu, Error(Fault::BadStream, "a slice is missing"));
    ctu.slice_index = 0;
    ctu.neighbours = {};
    conceal_ctu(picture, ctu);
    publish_parsed(run, address);
  }
}

// Returns how many block vectors had to be corrected.
int derive_ctu_motion(CodedPicture& picture, Ctu& ctu, MotionHistory& history) {
  const Slice& slice = picture.slice_of(ctu);
  if (slice.is_intra() && !slice.sps->ibc_enabled_flag) return 0;
  int corrected = 0;
  for (CodingUnit& cu : ctu.units) {
    if (cu.mode == PredMode::Inter || cu.mode == PredMode::BlockCopy) {
      if (!derive_motion({slice, picture.blocks, picture.motion, history, cu.area, cu.neighbours}, cu)) ++corrected;
      picture.motion.store(slice, cu);
    }
    history.update(slice, cu);
  }
  return corrected;
}

// The rows that a CTU needs of references, where they may not be there yet.
using ReferenceWaits = FixedVector<std::pair<Progress*, int>, size_t{2} * kMaxActiveReferences>;

void find_reference_waits(ReferenceWaits& waits, const Slice& slice, const Ctu& ctu) {
  waits.clear();
  const auto unfinished = [](const Reference& reference) { return !reference.picture->sample_rows.is_complete(); };
  const auto any_unfinished = [&](const ReferenceList& list) {
    return std::any_of(list.begin(), list.end(), unfinished);
  };
  if (!any_unfinished(slice.references[0]) && !any_unfinished(slice.references[1])) return;

  ReferenceRows rows{};
  for (const CodingUnit& cu : ctu.units) add_reference_rows(rows, slice, cu);
  for (int list = 0; list < 2; ++list) {
    for (int i = 0; i < slice.references[list].size(); ++i) {
      waits.push_back({&slice.references[list][i].picture->sample_rows, rows[list][i]});
    }
  }
}

Job reconstruct_row(std::shared_ptr<PictureRun> run, int row) {
  // A row that has caught up with the one above lets it get so many luma samples ahead, so as to wake less often.
  constexpr int kWavefrontSlack = 384;
  AbandonUnlessDone guard(*run);
  CodedPicture& picture = run->picture();
  const int columns = picture.ctu_columns;
  MotionHistory history;
  ReferenceWaits waits;
  ToolCounts counts;

  co_await run->row(row).parsed.reaches(columns);
  for (int column = 0; column < columns; ++column) {
    if (row > 0 && run->row(row - 1).reconstructed.value() < std::min(column + 2, columns)) {
      const int slack = kWavefrontSlack >> picture.sps->log2_ctu_size();
      co_await run->row(row - 1).reconstructed.reaches(std::min(column + 2 + slack, columns));
    }
    if (run->abandoned()) co_return;
    Ctu& ctu = picture.ctu(column, row);
    const Slice& slice = picture.slice_of(ctu);

    if (slice.collocated != nullptr) co_await slice.collocated->motion_rows.reaches(ctu.area.bottom());
    if (picture.layout->tile_columns.start_of(column) == column) history.start_row(copy_region(picture, column, row));
    counts.blocks[static_cast<int>(Tool::IbcCorrected)] += derive_ctu_motion(picture, ctu, history);

    find_reference_waits(waits, slice, ctu);
    for (int i = 0; i < waits.size(); ++i) co_await waits[i].first->reaches(waits[i].second);
    run->workspace().reconstruct(picture, ctu, run->filters().luma_mapping());
    if (run->task().count_tools) count_tools(counts, picture, ctu);
    run->row(row).reconstructed.advance_to(column + 1);
  }
  picture.picture->motion_rows.advance_to(picture.ctu(0, row).area.bottom());
  run->add(counts);
  guard.done();
}

Job filter_rows(std::shared_ptr<PictureRun> run) {
  AbandonUnlessDone guard(*run);
  const CodedPicture& picture = run->picture();
  int finished = 0;
  for (int row = 0; row < picture.ctu_rows; ++row) {
    co_await run->row(picture.last_row_to_read(row)).reconstructed.reaches(picture.ctu_columns);
    if (run->abandoned()) co_return;
    const int first = std::exchange(finished, run->filters().filter_row(row, run->workspace().filter_scratch()));
    extend_borders(picture.frame(), first, finished);
    picture.picture->sample_rows.advance_to(finished);
  }
  guard.done();
}

// Earlier pictures go first. In a picture, the later stages do, which keeps data in the cache and frees references.
void start_jobs(WorkerPool& pool, const std::shared_ptr<PictureRun>& run, int64_t picture_number) {
  const CodedPicture& picture = run->picture();
  AbandonUnlessDone guard(*run);
  run->filters().start(picture);
  conceal_missing_slices(*run);

  const int64_t first_priority = picture_number << 16;
  const bool alone = pool.threads() == 1;
  for (int i = 0; i < static_cast<int>(picture.slices.size()); ++i) {
    pool.start(parse_slice(run, i, alone), first_priority + (alone ? picture.ctu_rows + 2 + i : 0));
  }
  pool.start(filter_rows(run), first_priority + 1);
  for (int row = 0; row < picture.ctu_rows; ++row) pool.start(reconstruct_row(run, row), first_priority + 2 + row);
  guard.done();
}

}  // namespace

struct PictureDecoder::Shared {
  std::vector<Workspace> workspaces;
  Pool<LoopFilters> filters;
  std::atomic<bool> cancelled = false;
};

PictureDecoder::PictureDecoder(WorkerPool& pool, CpuLevel level) : pool_(pool), shared_(std::make_unique<Shared>()) {
  for (int i = 0; i < pool.threads(); ++i) shared_->workspaces.emplace_back(level);
}

PictureDecoder::~PictureDecoder() {
  cancel();
}

void PictureDecoder::cancel() {
  shared_->cancelled = true;
  pool_.wait_for_all();
  shared_->cancelled = false;
}

void PictureDecoder::start(const std::shared_ptr<DecodingTask>& task) {
  std::shared_ptr<PictureRun> run;
  try {
    run = std::make_shared<PictureRun>(task, shared_->workspaces, shared_->filters.take(), shared_->cancelled);
  } catch (...) {
    PictureRun::finish(*task);
    throw;
  }
  if (task->coded->slices.empty()) {
    task->error = Error(Fault::BadStream, "the picture has no usable slice");
    return;
  }
  start_jobs(pool_, run, started_pictures_++);
}

}  // namespace quintet
