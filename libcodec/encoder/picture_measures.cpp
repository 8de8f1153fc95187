#include "encoder/picture_measures.h"

#include "dsp/distortion.h"

namespace quintet {
namespace {

template <class Pixel>
uint64_t squared_error_of_plane(View<const Pixel> a, View<const Pixel> b, Size size, CpuLevel cpu) {
  const auto sse = DistortionKernels<Pixel>::for_level(cpu).sse;
  const Size whole{size.width & ~7, size.height & ~7};
  uint64_t sum = 0;
  for (int y = 0; y < whole.height; y += kMaxCtuSize) {
    for (int x = 0; x < whole.width; x += kMaxCtuSize) {
      sum += sse(a.offset(x, y), b.offset(x, y), Rect{x, y, kMaxCtuSize, kMaxCtuSize}.clipped_to(whole).size());
    }
  }
  for (int y = 0; y < size.height; ++y) {
    for (int x = y < whole.height ? whole.width : 0; x < size.width; ++x) {
      const int64_t difference = a.at(x, y) - b.at(x, y);
      sum += difference * difference;
    }
  }
  return sum;
}

}  // namespace

float mean_qp_of(const CodedPicture& coded) {
  if (!coded.pps->cu_qp_delta_enabled_flag) return static_cast<float>(coded.slices[0].qp);
  int64_t sum = 0;
  for (const Ctu& ctu : coded.ctus) {
    for (const CodingUnit& cu : ctu.units) sum += cu.has_luma() ? cu.qp * cu.area.area() : 0;
  }
  return static_cast<float>(sum) / static_cast<float>(coded.pps->picture_size().area());
}

std::array<uint64_t, kMaxComponents> squared_error_of(const Frame& reconstruction, const Frame& source,
                                                      const FrameFormat& given, CpuLevel cpu) {
  std::array<uint64_t, kMaxComponents> errors{};
  with_sample_type(given.bit_depth, [&]<class Pixel>(Pixel) {
    for (int c = 0; c < given.components(); ++c) {
      errors[c] =
          squared_error_of_plane<Pixel>(reconstruction.view<Pixel>(c), source.view<Pixel>(c), given.plane_size(c), cpu);
    }
  });
  return errors;
}

}  // namespace quintet
