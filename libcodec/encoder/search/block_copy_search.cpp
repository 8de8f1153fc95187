#include "encoder/search/block_copy_search.h"

#include "coding/inter/vector_arithmetic.h"

namespace quintet {
namespace {

constexpr int kMaxMatches = 64;  // Of each part of a block.
constexpr int kMaxMatchedParts = 3;
constexpr int kMaxScannedArea = 256;
constexpr int kScanReach = 128;
// A merge that costs less leaves nothing for a vector difference to gain.
constexpr Cost kCheapestDifference = 12;
// There must be this much error to find a way around.
constexpr Cost kWorthSimilarMatching = 20;
constexpr Cost kWorthScanning = 40;

CodingUnit copying_unit(CodingUnit cu, Mv vector) {
  cu.mode = PredMode::BlockCopy;
  cu.inter.motion.set(0, 0, vector);
  return cu;
}

Mv vector_of(Point displacement) {
  return Mv{displacement.x, displacement.y} * kWholeSample;
}

Mv in_units(Mv vector, int shift) {
  return {vector.x >> shift, vector.y >> shift};
}

}  // namespace

template <class Pixel>
void BlockCopySearch<Pixel>::predict(Prediction<Pixel>& candidate, int component) const {
  predict_block_copy(context_.picture->frame(), *context_.sps, context_.area, candidate.cu.inter.motion.mv[0],
                     component, candidate.samples[component]);
}

template <class Pixel>
bool BlockCopySearch<Pixel>::is_legal(Mv vector) const {
  const Rect& area = context_.area;
  return legal_->allows({area.x + (vector.x >> kMvFractionBits), area.y + (vector.y >> kMvFractionBits)});
}

template <class Pixel>
Cost BlockCopySearch<Pixel>::vector_bits(Mv vector) const {
  Cost least = kImpossible;
  for (const Mv predictor : predictors_) {
    least = std::min(least, difference_bits(in_units(vector - predictor, kMvFractionBits)));
  }
  return least;
}

template <class Pixel>
void BlockCopySearch<Pixel>::enter(const CodingUnit& cu) {
  Prediction<Pixel>& candidate = shortlist_.draft(cu);
  predict(candidate, kLuma);
  shortlist_.submit(candidate, context_.prediction_bits(cu));
}

// WO2020/256102: a candidate that points outside the reference area still tells where to look inside it. Where the
// format corrects vectors it can be merged with as it is; elsewhere the corrected one must be sent.
template <class Pixel>
void BlockCopySearch<Pixel>::try_merging(const BlockVectorList& candidates) {
  BlockVectorList tried;
  for (int i = 0; i < candidates.size(); ++i) {
    if (i > 0 && candidates[i] == candidates[i - 1]) continue;
    const std::optional<Mv> vector = legal_->corrected(candidates[i]);
    if (!vector || !is_legal(*vector) || std::find(tried.begin(), tried.end(), *vector) != tried.end()) continue;
    if (*vector != candidates[i] && !context_.sps->extensions.corrects_block_vectors()) {
      try_vector(*vector);
      continue;
    }
    tried.push_back(*vector);
    CodingUnit cu = copying_unit(context_.blank_unit, *vector);
    cu.skip = true;
    cu.syntax.kind = InterKind::Merge;
    cu.syntax.merge_index = static_cast<uint8_t>(i);
    enter(cu);
  }
}

template <class Pixel>
void BlockCopySearch<Pixel>::try_vector(Mv vector) {
  if (!is_legal(vector) || saturated(vector) != vector) return;
  const Cost bits = vector_bits(vector);
  if (bits >= found_.bar()) return;
  const Mv whole = in_units(vector, kMvFractionBits);
  const View<const Pixel> copied = context_.reconstruction[kLuma].offset(whole.x, whole.y);
  const Cost cost =
      bits + static_cast<Cost>(context_.distortion.sad(context_.source[kLuma], copied, context_.area.size())) *
                 context_.rough_weight;
  if (found_.empty() || found_[0] != vector) found_.offer(vector, cost);
}

// From the bottom up, since near rows have the cheap vectors.
template <class Pixel>
void BlockCopySearch<Pixel>::try_matches(Likeness likeness) {
  const int ctu_size = context_.sps->ctu_size();
  const int ctu_top = context_.area.y & -ctu_size;
  const int first_row = context_.sps->copies_across_rows() ? 0 : ctu_top;
  int matched_parts = 0;
  for (const BlockHashes::Matches& part : context_.plan->hashes->find(context_.plan->source, context_.area, likeness)) {
    int tried = 0;
    part.while_rising(first_row, ctu_top + ctu_size, [&](Point displacement) {
      if (!is_legal(vector_of(displacement))) return true;
      try_vector(vector_of(displacement));
      return ++tried < kMaxMatches;
    });
    if (tried > 0 && ++matched_parts == kMaxMatchedParts) return;
  }
}

template <class Pixel>
void BlockCopySearch<Pixel>::try_around_best() {
  if (found_.empty()) return;
  const Mv centre = found_[0];
  for (const Point step : {Point{-1, 0}, {1, 0}, {0, -1}, {0, 1}}) try_vector(centre + vector_of(step));
}

template <class Pixel>
void BlockCopySearch<Pixel>::try_row_and_column() {
  const Rect& area = context_.area;
  for (int x = area.width; x <= kScanReach; ++x) try_vector(vector_of({-x, 0}));
  for (int y = area.height; y <= area.y % context_.sps->ctu_size(); ++y) try_vector(vector_of({0, -y}));
}

template <class Pixel>
void BlockCopySearch<Pixel>::send(Mv vector) {
  constexpr int kCoarseShift = kMvFractionBits + 2;
  const bool is_coarse = context_.sps->amvr_enabled_flag && round_to_precision(vector, kCoarseShift) == vector;
  Ranking<CodingUnit, 1> cheapest;
  CodingUnit cu = copying_unit(context_.blank_unit, vector);
  for (int shift = kMvFractionBits; shift <= (is_coarse ? kCoarseShift : kMvFractionBits); shift += 2) {
    cu.syntax.amvr_shift = static_cast<uint8_t>(shift);
    for (int i = 0; i < predictors_.size(); ++i) {
      cu.syntax.mvp_index[0] = static_cast<uint8_t>(i);
      cu.syntax.mvd[0][0] = in_units(vector - round_to_precision(predictors_[i], shift), shift);
      // Without a difference the precision is not sent.
      if (shift == kMvFractionBits || !cu.syntax.mvd[0][0].is_zero()) cheapest.offer(cu, context_.prediction_bits(cu));
    }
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
  legal_.emplace(motion);
  predictors_ = block_vector_predictors(motion);
  found_.reset(2);
  try_merging(block_vector_candidates(motion));
  if (shortlist_.best_rough_cost() < kCheapestDifference) return;

  for (const Mv vector : recent_) try_vector(vector);
  const auto least_cost = [&] { return std::min(found_.best_cost(), shortlist_.best_rough_cost()); };
  try_matches(Likeness::Equal);
  if (least_cost() > kWorthSimilarMatching) try_matches(Likeness::Similar);
  // In a whole picture, hashes leave a scan nothing to find.
  const bool scans = context_.tools->intra_effort > 2 && !context_.sps->copies_across_rows();
  if (scans && context_.area.area() <= kMaxScannedArea && least_cost() > kWorthScanning) try_row_and_column();
  try_around_best();
  found_.drop_above(std::min(shortlist_.rough_limit(), found_.best_cost() * context_.effort->inter.rough_margin));
  for (const auto& entry : found_) send(entry.item);
  if (!found_.empty()) remember(found_[0]);
}

template class BlockCopySearch<uint8_t>;
template class BlockCopySearch<uint16_t>;

}  // namespace quintet
