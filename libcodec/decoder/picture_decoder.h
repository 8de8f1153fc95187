// Turns the slice data of pictures into their samples, as jobs on a worker pool.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "base/error.h"
#include "base/worker_pool.h"
#include "coding/coded_picture.h"
#include "decoder/tool_counts.h"
#include "dsp/cpu_level.h"

namespace quintet {

// One slice NAL unit without its emulation prevention bytes.
struct SliceData {
  std::vector<uint8_t> bytes;
  size_t start = 0;  // Where slice_data() begins, after the slice header and its alignment.
};

// One picture's work and its outcome.
struct DecodingTask {
  // Prepared, with derived slices that have been given their CTUs, no CTU twice. CTUs of no slice are concealed.
  // The frame has the margin that inter prediction needs. Temporal motion is stored if the picture has a grid for it.
  // Both members are let go when the picture is done.
  std::shared_ptr<CodedPicture> coded;
  std::vector<SliceData> slice_data;  // One for each of coded->slices.
  bool count_tools = false;

  // Completes after the picture's motion_rows and sample_rows. Only then may the members below be read.
  Progress done;
  bool is_abandoned = false;          // Cancelled, or memory ran out: neither its samples nor its CTUs are of use.
  std::optional<Error> error;         // The first in the picture. The damaged part is concealed.
  int64_t illegal_block_vectors = 0;  // Corrected, although the format does not allow them.
  ToolCounts tools;
};

class PictureDecoder {
 public:
  explicit PictureDecoder(WorkerPool& pool, CpuLevel level = default_cpu_level());
  PictureDecoder(const PictureDecoder&) = delete;
  PictureDecoder& operator=(const PictureDecoder&) = delete;
  // Cancels what is in work.
  ~PictureDecoder();

  // Returns at once. Pictures must be started in decoding order, and each reference must be started or complete.
  // Wait with WorkerPool::wait_until for `done`.
  void start(const std::shared_ptr<DecodingTask>& task);

  // Abandons all started pictures, each job after its present CTU or filtered row, and waits for the pool's jobs.
  void cancel();

 private:
  struct Shared;

  WorkerPool& pool_;
  std::unique_ptr<Shared> shared_;
  int64_t started_pictures_ = 0;
};

}  // namespace quintet
