// One coded picture, as the caller gets it.
#pragma once

#include <array>
#include <cstdint>

#include "base/frame.h"
#include "bitstream/slice_header.h"
#include "encoder/source_picture.h"

namespace quintet {

struct Packet {
  Bytes data;
  PictureLabel label;
  int64_t dts = 0;
  bool key = false;
  bool disposable = false;
  SliceType type = SliceType::I;  // P also for an anchor whose two lists both look back.
  int layer = 0;
  float mean_qp = 0;
  std::array<uint64_t, kMaxComponents> squared_error{};  // If the settings ask for it.
  Frame reconstruction;                                  // Likewise.
};

}  // namespace quintet
