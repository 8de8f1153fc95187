#include "coding/references/picture_order.h"

#include <climits>

#include "base/error.h"

namespace quintet {

int checked_poc(int64_t value) {
  if (value < INT_MIN || value > INT_MAX) fail(Fault::BadStream, "the picture order count ", value, " exceeds 32 bits");
  return static_cast<int>(value);
}

int derive_poc(const Sps& sps, const PictureHeader& header, std::optional<int> previous) {
  const int64_t cycle = sps.max_poc_lsb();
  const int lsb = header.pic_order_cnt_lsb;
  if (header.poc_msb_cycle_present_flag) return checked_poc(header.poc_msb_cycle_val * cycle + lsb);
  if (!previous) return lsb;
  // The nearest count with these low bits; the later one if two are as near.
  const int64_t ahead = (int64_t{lsb} - *previous) & (cycle - 1);
  return checked_poc(*previous + (ahead > cycle / 2 ? ahead - cycle : ahead));
}

}  // namespace quintet
