// A picture as the caller gets it.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "decoder/block_export.h"
#include "decoder/picture_unit.h"

namespace quintet {

struct OutputPicture {
  Frame frame;
  Rect window;  // The part to show.
  std::shared_ptr<const Sps> sps;
  Stamp stamp;
  int poc = 0;
  SliceType type = SliceType::I;
  bool is_key = false;
  std::vector<SeiMessage> messages;

  // The members below are set, and the samples are final, once this is.
  bool is_finished = false;
  bool is_corrupt = false;
  std::vector<BlockMotion> motion;
  std::vector<BlockQp> qps;
  std::optional<Error> error;  // To be reported instead of the picture.
};

}  // namespace quintet
