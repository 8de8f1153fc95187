// The search of one picture, CTU by CTU: the way into this folder.
#pragma once

#include <memory>

#include "coding/coded_picture.h"
#include "dsp/cpu_level.h"
#include "encoder/search/search_plan.h"
#include "encoder/tools.h"

namespace quintet {

struct PictureSearchState;

// One for each picture in flight, or from a pool.
class PictureSearch {
 public:
  PictureSearch();
  ~PictureSearch();

  // Call from a job, once the references are complete. The picture has one slice, derived and assigned. Tools come from
  // the parameter sets; `tools` gives the effort. All three must outlive the search.
  void prepare(CodedPicture& picture, const SearchPlan& plan, const Tools& tools);

 private:
  friend class SearchWorker;
  std::unique_ptr<PictureSearchState> state_;
};

// The kernels and scratch memory of one thread.
class SearchWorker {
 public:
  SearchWorker(int bit_depth, CpuLevel level);
  SearchWorker(SearchWorker&&) noexcept;
  ~SearchWorker();

  // Needs the CTUs to the left and above right (above, in the last column) done. Leaves the CTU's units and splits with
  // their final QPs, its unfiltered reconstruction in the picture's frame, its block maps and motion, and its temporal
  // motion where the picture has that grid. Reads unfiltered samples of the row above.
  void search_ctu(PictureSearch& search, int column, int row);

 private:
  struct Searchers;
  std::unique_ptr<Searchers> searchers_;
};

}  // namespace quintet
