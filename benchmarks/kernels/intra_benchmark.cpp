// Through the predictors, since the encoder pays for their work as well.
#include "coding/intra/cclm.h"
#include "coding/intra/intra_predictor.h"
#include "kernel_benchmark.h"

namespace quintet::benchmarks {
namespace {

template <class Pixel>
IntraBlock block_of(const Trial<Pixel>& t) {
  return {{0, 0, t.size.width, t.size.height}, 128, 128, {}, 0, t.kBitDepth};
}

// The mean time of one of the modes kFirst..kLast.
template <int kFirst, int kLast = kFirst>
constexpr auto kPredictModes = []<class Pixel>(const auto& k, Trial<Pixel>& t) {
  const IntraBlock block = block_of(t);
  IntraPredictor<Pixel> predictor(k, t.source, block);
  while (t.state.KeepRunningBatch(kLast - kFirst + 1)) {
    for (int mode = kFirst; mode <= kLast; ++mode) predictor.predict(t.target, mode);
  }
};

}  // namespace

void add_intra_cases() {
  add<IntraKernels>("intra/planar", kBlockSizes, kPredictModes<kPlanarMode>);
  add<IntraKernels>("intra/dc", kBlockSizes, kPredictModes<kDcMode>);
  add<IntraKernels>("intra/from_left", kBlockSizes, kPredictModes<2, kDiagonalMode - 1>);
  add<IntraKernels>("intra/from_above", kBlockSizes, kPredictModes<kDiagonalMode, kLastAngularMode>);
  add<IntraKernels>("intra/mip", kBlockSizes, []<class Pixel>(const auto& k, Trial<Pixel>& t) {
    const IntraBlock block = block_of(t);
    IntraPredictor<Pixel> predictor(k, t.source, block);
    t.time([&] { predictor.predict_mip(t.target, 1, true); });
  });
  // Both components, as a decoder predicts them.
  add<IntraKernels>("intra/cclm", {{4, 4}, {8, 8}, {16, 16}, {32, 32}},
                    []<class Pixel>(const auto& k, Trial<Pixel>& t) {
                      const IntraBlock block = block_of(t);
                      t.time([&] {
                        const CclmPredictor<Pixel> predictor(k, {LumaFilter::TwoRows, 64}, t.source, block);
                        for (const int component : {kCb, kCr}) {
                          predictor.predict(t.target, t.reference.offset(component, 0), kCclmMode);
                        }
                      });
                    });
}

}  // namespace quintet::benchmarks
