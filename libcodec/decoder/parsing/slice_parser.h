// Reads the data of one slice into the CTUs and block maps of its picture (clause 7.3.11). It needs no other picture.
#pragma once

#include <cstdint>
#include <span>

#include "coding/coded_picture.h"
#include "decoder/parsing/parse_state.h"

namespace quintet {

class SliceParser {
 public:
  // `data` starts with slice_data(), and has no emulation prevention bytes.
  SliceParser(CodedPicture& picture, const Slice& slice, std::span<const uint8_t> data);

  // `index` counts the slice's CTUs from 0, and each is parsed in turn. Throws Error if the data is damaged; that CTU
  // is then incomplete, and no later one can be parsed.
  void parse_ctu(int index);

  // After an Error, it stands about where the damage showed.
  const CabacDecoder& cabac() const { return state_.reader.cabac; }

 private:
  void start_substream(const Ctu& ctu);
  void end_substream();

  CodedPicture& picture_;
  std::span<const uint8_t> data_;  // From the start of the current or next substream.
  bool in_substream_ = false;
  ParseState state_;

  // What a wavefront hands to the next.
  Contexts saved_contexts_;
  PalettePredictors saved_palette_predictors_{};
};

}  // namespace quintet
