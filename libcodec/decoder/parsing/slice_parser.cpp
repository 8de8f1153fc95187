#include "decoder/parsing/slice_parser.h"

#include "base/frame.h"

namespace quintet {

SliceParser::SliceParser(CodedPicture& picture, const Slice& slice, std::span<const uint8_t> data)
    : picture_(picture), data_(data), state_(slice, picture.blocks) {}

void SliceParser::parse_ctu(int index) {
  const std::vector<int>& addresses = state_.slice.header.ctu_addresses;
  const int address = addresses[index];
  Ctu& ctu = picture_.ctus[address];
  trace("ctu", state_.slice.poc, ctu.area.x, ctu.area.y);
  if (!in_substream_) start_substream(ctu);

  state_.ctu = &ctu;
  parse_filter_choices(state_, ctu.neighbours.has_left() ? &picture_.ctus[address - 1] : nullptr,
                       ctu.neighbours.has_above() ? &picture_.ctus[address - picture_.ctu_columns] : nullptr);
  parse_ctu_qp(state_, picture_.predicted_ctu_qp(ctu));
  parse_coding_trees(state_);
  if (state_.reader.cabac.overrun()) fail(Fault::BadStream, "the slice data ends too early");
  // Kernels may read past the last block.
  if (!ctu.levels.empty()) ctu.levels.resize(ctu.levels.size() + kRowAlignment / sizeof(int16_t));

  if (picture_.layout->wavefronts && !ctu.neighbours.has_left()) {
    saved_contexts_ = state_.reader.contexts;
    saved_palette_predictors_ = state_.palette_predictors;
  }
  const bool last = index + 1 == static_cast<int>(addresses.size());
  if (last || picture_.layout->starts_substream(address, addresses[index + 1])) end_substream();
}

void SliceParser::start_substream(const Ctu& ctu) {
  const Slice& slice = state_.slice;
  state_.reader.cabac = CabacDecoder(data_);
  if (picture_.layout->wavefronts && ctu.neighbours.has_above()) {
    state_.reader.contexts = saved_contexts_;
    state_.palette_predictors = saved_palette_predictors_;
  } else {
    const int init_type = context_init_type(slice.is_intra(), slice.is_b(), slice.header.cabac_init_flag);
    state_.reader.contexts = initial_contexts(init_type, slice.qp);
    for (Palette& predictor : state_.palette_predictors) predictor.clear();
  }
  state_.groups.previous_qp = slice.qp;
  state_.groups.qp = slice.qp;
  in_substream_ = true;
}

void SliceParser::end_substream() {
  if (!state_.reader.cabac.terminates()) fail(Fault::BadStream, "the slice data does not end where it should");
  data_ = state_.reader.cabac.rest();
  in_substream_ = false;
}

}  // namespace quintet
