#include "encoder/stream_summary.h"

#include <charconv>
#include <cmath>
#include <string>

namespace quintet {
namespace {

std::string fixed(double value, int decimals) {
  std::array<char, 64> digits{};
  return {digits.data(),
          std::to_chars(digits.data(), digits.data() + digits.size(), value, std::chars_format::fixed, decimals).ptr};
}

}  // namespace

void StreamSummary::add(const Packet& packet, double seconds) {
  Totals& totals = by_type_[static_cast<size_t>(packet.type)];
  ++totals.pictures;
  totals.bytes += static_cast<double>(packet.data.size());
  totals.qp += packet.mean_qp;
  for (int c = 0; c < kMaxComponents; ++c) squared_error_[c] += static_cast<double>(packet.squared_error[c]);
  seconds_ += seconds;
}

void StreamSummary::log(const Log& log, const Video& video, bool with_psnr) const {
  Totals all;
  for (const SliceType type : {SliceType::I, SliceType::P, SliceType::B}) {
    const Totals& totals = by_type_[static_cast<size_t>(type)];
    if (totals.pictures == 0) continue;
    const auto count = static_cast<double>(totals.pictures);
    log(LogLevel::Info, std::string(1, "BPI"[static_cast<size_t>(type)]), " pictures: ", totals.pictures, ", mean QP ",
        fixed(totals.qp / count, 1), ", mean size ", fixed(totals.bytes / count, 0), " bytes");
    all.pictures += totals.pictures;
    all.bytes += totals.bytes;
  }
  if (all.pictures == 0) return;
  std::string psnr;
  for (int c = 0; with_psnr && c < video.format.components(); ++c) {
    const double peak = max_sample(video.format.bit_depth);
    const double samples = static_cast<double>(all.pictures) * video.format.plane_size(c).area();
    psnr += text(c == 0 ? ", PSNR " : " ", fixed(10 * std::log10(peak * peak * samples / squared_error_[c]), 2));
  }
  log(LogLevel::Info, "encoded ", all.pictures, " pictures, ", fixed(all.bytes, 0), " bytes, ",
      fixed(all.bytes * 8 / 1000 / seconds_, 1), " kbit/s", psnr);
}

}  // namespace quintet
