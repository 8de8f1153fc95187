// The lines that the encoder logs at its end.
#pragma once

#include <array>

#include "base/log.h"
#include "encoder/packet.h"
#include "encoder/settings.h"

namespace quintet {

class StreamSummary {
 public:
  void add(const Packet& packet, double seconds);
  void log(const Log& log, const Video& video, bool with_psnr) const;

 private:
  struct Totals {
    int64_t pictures = 0;
    double bytes = 0;
    double qp = 0;
  };

  std::array<Totals, 3> by_type_{};  // By SliceType.
  std::array<double, kMaxComponents> squared_error_{};
  double seconds_ = 0;
};

}  // namespace quintet
