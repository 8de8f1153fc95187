// The motion and the QPs of a decoded picture's blocks, for programs that show or study them.
#pragma once

#include <vector>

#include "coding/coded_picture.h"

namespace quintet {

// Areas are cut to the conformance window, and count from its corner.
struct BlockMotion {
  Rect area;
  Mv mv;
  int poc_distance = 0;  // The reference's order count less the picture's; 0 for block copy.
};

struct BlockQp {
  Rect area;
  int qp = 0;
};

// One entry for each prediction of a unit, or of each 8x8 part of a unit whose parts move differently.
std::vector<BlockMotion> export_motion(const CodedPicture& picture);

// One entry for each unit with luma.
std::vector<BlockQp> export_qps(const CodedPicture& picture);

}  // namespace quintet
