#include "encoder/search/picture_search.h"

#include <vector>

#include "encoder/search/tree_search.h"
#include "encoder/writer/ctu_writer.h"

namespace quintet {

// Each row has contexts of its own, which start as those of the row above after its second CTU. They only price
// choices: the stream is written afterwards, in one run.
struct PictureSearchState {
  struct Row {
    Contexts contexts;
    CodingState state;
  };

  SearchedPicture picture;
  std::vector<Row> rows;
};

PictureSearch::PictureSearch() : state_(std::make_unique<PictureSearchState>()) {}
PictureSearch::~PictureSearch() = default;

void PictureSearch::prepare(CodedPicture& picture, const SearchPlan& plan, const Tools& tools) {
  const Slice& slice = picture.slices.front();
  SearchedPicture& searched = state_->picture;
  searched.coded = &picture;
  searched.plan = &plan;
  searched.tools = &tools;
  searched.effort = Effort::of(tools);
  searched.weights.prepare(slice, plan);
  state_->rows.assign(picture.ctu_rows, {initial_contexts(slice), {{}, {slice.qp, slice.qp, false, slice.qp}}});
}

struct SearchWorker::Searchers {
  std::unique_ptr<TreeSearch<uint8_t>> narrow;
  std::unique_ptr<TreeSearch<uint16_t>> wide;
};

SearchWorker::SearchWorker(int bit_depth, CpuLevel level) : searchers_(std::make_unique<Searchers>()) {
  if (bit_depth > 8) {
    searchers_->wide = std::make_unique<TreeSearch<uint16_t>>(level);
  } else {
    searchers_->narrow = std::make_unique<TreeSearch<uint8_t>>(level);
  }
}

SearchWorker::SearchWorker(SearchWorker&&) noexcept = default;
SearchWorker::~SearchWorker() = default;

void SearchWorker::search_ctu(PictureSearch& search, int column, int row) {
  PictureSearchState& state = *search.state_;
  CodedPicture& picture = *state.picture.coded;
  PictureSearchState::Row& own = state.rows[row];
  Ctu& ctu = picture.ctu(column, row);
  if (searchers_->wide) {
    searchers_->wide->search_ctu(state.picture, ctu, own.contexts, own.state);
  } else {
    searchers_->narrow->search_ctu(state.picture, ctu, own.contexts, own.state);
  }
  const bool hands_down = column == std::min(1, picture.ctu_columns - 1) && row + 1 < picture.ctu_rows;
  if (hands_down) state.rows[row + 1].contexts = own.contexts;
}

}  // namespace quintet
