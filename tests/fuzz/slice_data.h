// Makes slice data that fits given headers.
#pragma once

#include "coding/coded_picture.h"
#include "decoder/settings.h"
#include "fuzz/dice.h"
#include "fuzz/units.h"

namespace quintet::testing {

// Takes the present data of a slice, which may be empty or broken, and returns better.
using SliceDataMaker = Bytes (*)(CodedPicture& picture, const Slice& slice, Bytes data, Dice& dice);

// Any bytes are slice data of some kind. This parses them, draws new ones where the parser objects or runs out, and
// ends each substream where its CTUs do. So it reaches all syntax, but seldom large values.
Bytes complete_by_parsing(CodedPicture& picture, const Slice& slice, Bytes data, Dice& dice);

// Reaches the largest vectors and levels, but only in plain streams.
Bytes write_random_blocks(CodedPicture& picture, const Slice& slice, Bytes data, Dice& dice);

// Calls the maker for each slice that a decoder with these settings would parse.
void renew_slice_data(NalUnits& units, const DecoderSettings& settings, Dice& dice, SliceDataMaker make);

}  // namespace quintet::testing
