// The headers and the one slice of a picture.
#pragma once

#include "coding/coded_picture.h"
#include "encoder/packet_task.h"
#include "encoder/qp_map.h"

namespace quintet {

NalHeader slice_nal_header(const PicturePlace& place);

// Readies a pooled picture for the search. The references must be complete.
void set_up_picture(CodedPicture& coded, const PictureInputs& inputs, const Settings& settings, QpChoice qp);

// Fills in what the syntax infers. No other job may read the headers meanwhile.
void complete_headers(CodedPicture& coded, const PicturePlace& place);

// All of the slice's RBSP that precedes its data. The headers must be complete.
Bytes write_headers(const CodedPicture& coded, const PicturePlace& place);

}  // namespace quintet
