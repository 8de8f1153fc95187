#include "encoder/search/block_copy_search.h"

#include "coding/block_copy/reference_correction.h"
#include "coding/inter/vector_arithmetic.h"
#include "encoder/search/block_hashes.h"

namespace quintet {
namespace {

constexpr int kMaxMatches = 48;
constexpr int kMaxScannedArea = 256;
constexpr int kScanReach = 128;
// A merge that costs less leaves nothing for a vector difference to gain.
constexpr Cost kCheapestDifference = 12;
// A scan must have this much error to find a way around.
constexpr Cost kWorthScanning = 40;

CodingUnit copying_unit(CodingUnit cu, Mv vector) {
  cu.mode = PredMode::BlockCopy;
  cu.inter.motion.set(0, 0, vector);
  return cu;
}

Mv vector_of(Point displacement) {
  return Mv{displacement.x, displacement.y} * kWholeSample;
}

}  // namespace

template <class Pixel>
void BlockCopySearch<Pixel>::predict(Prediction<Pixel>& candidate, int component) const {
  predict_block_copy(context_.picture->frame(), context_.sps->log2_ctu_size(), context_.area,
                     candidate.cu.inter.motion.mv[0], component, candidate.samples[component]);
}

template <class Pixel>
void BlockCopySearch<Pixel>::enter(const CodingUnit& cu) {
  Prediction<Pixel>& candidate = shortlist_.draft(cu);
  predict(candidate, kLuma);
  shortlist_.submit(candidate, context_.prediction_bits(cu));
}

template <class Pixel>
void BlockCopySearch<Pixel>::try_merging(const BlockVectorList& candidates) {
  const Rect& area = context_.area;
  for (int i = 0; i < candidates.size(); ++i) {
    const Mv vector = candidates[i];
    if (std::find(candidates.begin(), candidates.begin() + i, vector) != candidates.begin() + i) continue;
    if (!legal_->allows({area.x + (vector.x >> kMvFractionBits), area.y + (vector.y >> kMvFractionBits)})) {
      try_corrected(vector);
      continue;
    }
    CodingUnit cu = copying_unit(context_.blank_unit, vector);
    cu.skip = true;
    cu.syntax.kind = InterKind::Merge;
    cu.syntax.merge_index = static_cast<uint8_t>(i);
    enter(cu);
  }
}

template <class Pixel>
void BlockCopySearch<Pixel>::try_vector(Mv vector) {
  const Rect& area = context_.area;
  const Point displacement{vector.x >> kMvFractionBits, vector.y >> kMvFractionBits};
  if (!legal_->allows({area.x + displacement.x, area.y + displacement.y})) return;
  const Cost bits = predictors_.bits(vector);
  if (bits >= found_.bar()) return;
  const View<const Pixel> copied = context_.reconstruction[kLuma].offset(displacement);
  const Cost cost = bits + static_cast<Cost>(context_.distortion.sad(context_.source[kLuma], copied, area.size())) *
                               context_.rough_weight;
  if (found_.empty() || found_[0] != vector) found_.offer(vector, cost);
}

// WO2020/256102: a candidate that points outside the reference area still tells where to look inside it.
template <class Pixel>
void BlockCopySearch<Pixel>::try_corrected(Mv vector) {
  if (const std::optional<Mv> corrected = corrected_block_vector(*legal_, vector)) try_vector(*corrected);
}

template <class Pixel>
void BlockCopySearch<Pixel>::try_matches() {
  const Rect& area = context_.area;
  const int ctu_size = context_.sps->ctu_size();
  const int ctu_top = area.y & -ctu_size;
  int tried = 0;
  context_.plan->hashes->find(context_.plan->source, area)
      .for_each_in_rows(ctu_top, ctu_top + ctu_size, [&](Point displacement) {
        if (tried < kMaxMatches && legal_->allows({area.x + displacement.x, area.y + displacement.y})) {
          ++tried;
          try_vector(vector_of(displacement));
        }
      });
}

template <class Pixel>
void BlockCopySearch<Pixel>::try_row_and_column() {
  const Rect& area = context_.area;
  for (int x = area.width; x <= kScanReach; ++x) try_vector(vector_of({-x, 0}));
  for (int y = area.height; y <= area.y % context_.sps->ctu_size(); ++y) try_vector(vector_of({0, -y}));
}

template <class Pixel>
void BlockCopySearch<Pixel>::send(Mv vector, const BlockVectorList& candidates) {
  constexpr int kCoarseShift = kMvFractionBits + 2;
  Ranking<CodingUnit, 1> cheapest;
  for (const int shift : {kMvFractionBits, kCoarseShift}) {
    if (shift == kCoarseShift && (!context_.sps->amvr_enabled_flag || round_to_precision(vector, shift) != vector))
      break;
    const VectorPredictors predictors{{round_to_precision(candidates[0], shift),
                                       round_to_precision(candidates[std::min(1, candidates.size() - 1)], shift)},
                                      shift};
    CodingUnit cu = copying_unit(context_.blank_unit, vector);
    cu.syntax.amvr_shift = static_cast<uint8_t>(shift);
    cu.syntax.mvp_index[0] = static_cast<uint8_t>(predictors.nearest(vector));
    cu.syntax.mvd[0][0] = predictors.difference(vector, cu.syntax.mvp_index[0]);
    // Without a difference the precision is not sent.
    if (shift == kMvFractionBits || !cu.syntax.mvd[0][0].is_zero()) cheapest.offer(cu, context_.prediction_bits(cu));
  }
  enter(cheapest[0]);
}

template <class Pixel>
void BlockCopySearch<Pixel>::remember(Mv vector) {
  if (std::find(recent_.begin(), recent_.end(), vector) != recent_.end()) return;
  if (recent_.full()) recent_.erase(0);
  recent_.push_back(vector);
}

template <class Pixel>
void BlockCopySearch<Pixel>::search() {
  const MotionContext motion = context_.motion_context();
  const BlockVectorList candidates = block_vector_candidates(motion);
  legal_.emplace(reference_area(motion));
  predictors_ = {{candidates[0], candidates[std::min(1, candidates.size() - 1)]}, kMvFractionBits};
  found_.reset(2);
  try_merging(candidates);
  if (shortlist_.best_rough_cost() < kCheapestDifference) return;

  for (const Mv vector : recent_) try_vector(vector);
  try_matches();
  if (context_.area.area() <= kMaxScannedArea && context_.tools->intra_effort > 0 &&
      std::min(found_.best_cost(), shortlist_.best_rough_cost()) > kWorthScanning) {
    try_row_and_column();
  }
  found_.drop_above(std::min(shortlist_.rough_limit(), found_.best_cost() * context_.effort->inter.rough_margin));
  for (const auto& entry : found_) send(entry.item, candidates);
  if (!found_.empty()) remember(found_[0]);
}

template class BlockCopySearch<uint8_t>;
template class BlockCopySearch<uint16_t>;

}  // namespace quintet
