#include "encoder/search/vector_search.h"

#include <cmath>

#include "coding/inter/vector_arithmetic.h"
#include "encoder/search/block_hashes.h"

namespace quintet {
namespace {

constexpr int kBorrowedStarts = 3;
constexpr int kDescentRounds = 16;
constexpr size_t kMaxExactMatches = 256;
constexpr size_t kMaxSimilarMatches = 32;
constexpr int kMaxSimilarParts = 2;
constexpr int kMaxSimilarArea = 1024;
// A match may be far away, so it needs this much error to pay for its vector.
constexpr Cost kWorthMatching = 30;
constexpr Cost kWorthSimilarMatching = 40;
constexpr int kWidestRing = 64;
constexpr std::array<Mv, 8> kRing{{{2, 0}, {-2, 0}, {0, 2}, {0, -2}, {1, 1}, {-1, 1}, {1, -1}, {-1, -1}}};

// Where a V through three errors a sample apart has its tip, in 1/16 sample from the middle one.
int tip_offset(Cost before, Cost middle, Cost after) {
  const Cost slope = std::max(before, after) - middle;
  if (slope <= 0) return 0;
  return static_cast<int>(std::lround(clip3(-1.0F, 1.0F, (before - after) / slope) * 2)) * kQuarterSample;
}

const Frame& searched_frame(const SearchPlan& plan, const Slice& slice, const VectorTarget& target) {
  const std::vector<Frame>& weighted = plan.weighted_references[target.list];
  if (target.ref_idx < std::ssize(weighted) && weighted[target.ref_idx]) return weighted[target.ref_idx];
  return slice.references[target.list][target.ref_idx].picture->frame;
}

// Null where the reference is not screen content.
const BlockHashes* hashes_of(const SearchPlan& plan, const VectorTarget& target) {
  const auto& hashes = plan.reference_hashes[target.list];
  return target.ref_idx < std::ssize(hashes) ? hashes[target.ref_idx].get() : nullptr;
}

// Visits the vectors to places in a list's first reference that look like a small block, as other glyphs do.
template <class Visit>
void visit_similar_blocks(const SearchPlan& plan, const VectorTarget& target, const Rect& area, Visit visit) {
  const BlockHashes* hashes = hashes_of(plan, target);
  if (hashes == nullptr || target.ref_idx > 0 || area.area() > kMaxSimilarArea) return;
  BlockHashes::Parts parts = hashes->find(plan.source, area, Likeness::Similar);
  parts.truncate(kMaxSimilarParts);
  for (const BlockHashes::Matches& part : parts) {
    part.for_each_near(kMaxSimilarMatches, [&](Point offset) { visit(Mv{offset.x, offset.y} * kWholeSample); });
  }
}

// A start need not be scaled exactly as the standard would.
Mv stretched(Mv mv, int from, int to) {
  if (from == to || from == 0) return mv;
  const float factor = static_cast<float>(to) / static_cast<float>(from);
  return {static_cast<int>(static_cast<float>(mv.x) * factor), static_cast<int>(static_cast<float>(mv.y) * factor)};
}

}  // namespace

template <class Pixel>
void VectorSearch<Pixel>::start_ctu() {
  found_ = {};
}

template <class Pixel>
View<Mv> VectorSearch<Pixel>::remembered(const VectorTarget& target, Point position) {
  Cells& cells = found_[target.list][std::min(target.ref_idx, kRememberedReferences - 1)];
  return View<Mv>{cells.data(), kCellsPerSide}.offset((position.x >> kLog2Cell) % kCellsPerSide,
                                                      (position.y >> kLog2Cell) % kCellsPerSide);
}

template <class Pixel>
auto VectorSearch<Pixel>::window_on(const VectorTarget& target) const -> Window {
  const Rect& area = context_.area;
  const Frame& frame = searched_frame(*context_.plan, *context_.slice, target);
  const Plane<Pixel> plane = frame.plane<Pixel>(kLuma);
  Window window{context_.source[kLuma], plane.offset(area.origin()), area.size(), area.height >= 16 ? 2 : 1, {}, {}};
  // One sample is left for the neighbours that fitted_fraction reads. Differences must fit 18 bits as well.
  constexpr int kLongest = kMaxMvComponent / kWholeSample / 2;
  const int margin = plane.margin - 1;
  window.low = Mv{std::max(-kLongest, -area.x - margin), std::max(-kLongest, -area.y - margin)} * kWholeSample;
  window.high = Mv{std::min(kLongest, plane.width - area.right() + margin),
                   std::min(kLongest, plane.height - area.bottom() + margin)} *
                kWholeSample;
  return window;
}

template <class Pixel>
Cost VectorSearch<Pixel>::whole_error(const Window& window, Mv mv) const {
  const int step = window.rows_per_line;
  const Pixel* reference = &window.reference.at(mv.x >> kMvFractionBits, mv.y >> kMvFractionBits);
  const uint32_t sad = context_.distortion.sad({window.source.data, window.source.stride * step},
                                               {reference, window.reference.stride * step},
                                               {window.size.width, window.size.height >> (step - 1)});
  return static_cast<Cost>(sad * step) * context_.rough_weight;
}

template <class Pixel>
auto VectorSearch<Pixel>::starts_for(const VectorTarget& target, const MergeList& neighbours, const Window& window)
    -> Starts {
  const Slice& slice = *context_.slice;
  const int distance = slice.poc_distance(target.list, target.ref_idx);
  const Point centre = context_.area.centre();
  Starts starts;
  const auto add = [&](Mv mv) {
    mv = round_to_precision(mv, kMvFractionBits);
    mv = {clip3(window.low.x, window.high.x, mv.x), clip3(window.low.y, window.high.y, mv.y)};
    if (std::find(starts.begin(), starts.end(), mv) == starts.end()) starts.push_back(mv);
  };
  for (const Mv mv : target.predictors.vectors) add(mv);
  add(*remembered(target, centre).data);
  for (const MotionHints& hints : context_.plan->hints) {
    if (!hints.vectors.empty()) add(stretched(hints.vectors.at(centre), hints.poc_distance, distance));
  }
  for (const Motion& motion : std::span(neighbours.begin(), std::min(neighbours.size(), kBorrowedStarts))) {
    const int list = motion.uses(target.list) ? target.list : 1 - target.list;
    add(stretched(motion.mv[list], slice.poc_distance(list, motion.ref_idx[list]), distance));
  }
  if (target.list != 0 || target.ref_idx != 0) {
    add(stretched(*remembered({}, centre).data, slice.poc_distance(0, 0), distance));
  }
  add({});
  return starts;
}

// Where part of the block occurs unchanged in the reference's source, cheapest vectors first.
template <class Pixel>
auto VectorSearch<Pixel>::exact_matches(const VectorTarget& target) const -> Matches {
  Matches cheapest;
  const BlockHashes* hashes = hashes_of(*context_.plan, target);
  if (hashes == nullptr) return cheapest;
  const BlockHashes::Parts parts = hashes->find(context_.plan->source, context_.area, Likeness::Equal);
  if (parts.empty()) return cheapest;
  parts[0].for_each_near(kMaxExactMatches, [&](Point displacement) {
    const Mv mv = Mv{displacement.x, displacement.y} * kWholeSample;
    cheapest.offer(mv, target.predictors.bits(mv));
  });
  return cheapest;
}

template <class Pixel>
Probe VectorSearch<Pixel>::search_whole(const VectorTarget& target, const MergeList& neighbours) {
  const Rect& area = context_.area;
  const Window window = window_on(target);
  const auto cost_of = [&](Mv mv) {
    if (mv.x < window.low.x || mv.x > window.high.x || mv.y < window.low.y || mv.y > window.high.y) return kImpossible;
    return target.predictors.bits(mv) + whole_error(window, mv);
  };
  Probe best;
  const auto try_vector = [&](Mv mv) {
    const Cost cost = cost_of(mv);
    if (cost < best.cost) best = {mv, cost};
  };
  for (const Mv mv : starts_for(target, neighbours, window)) try_vector(mv);
  if (best.cost > kWorthMatching) {
    for (const auto& match : exact_matches(target)) try_vector(match.item);
  }
  if (best.cost > kWorthSimilarMatching) visit_similar_blocks(*context_.plan, target, area, try_vector);
  best = descend(best, kWholeSample, kDescentRounds, cost_of);

  // Rings of growing size get out of a local minimum; two in a row without a gain end them.
  const bool wide = area.area() >= context_.effort->inter.wide_search_area;
  const Mv centre = best.mv;
  for (int radius = 1, in_vain = 0; radius <= kWidestRing / 2 && in_vain < (wide ? 4 : 1); radius *= 2) {
    const Cost before = best.cost;
    for (const Mv offset : std::span(kRing).subspan(radius == 1 && !wide ? 4 : 0)) {
      try_vector(centre + offset * (radius * kWholeSample));
    }
    in_vain = best.cost < before ? 0 : in_vain + 1;
  }
  if (best.mv != centre) best = descend(best, kWholeSample, kDescentRounds, cost_of);

  const Size cells{std::max(1, area.width >> kLog2Cell), std::max(1, area.height >> kLog2Cell)};
  fill_block(remembered(target, area.origin()), cells, best.mv);
  return best;
}

template <class Pixel>
Mv VectorSearch<Pixel>::fitted_fraction(const Window& window, Mv whole) const {
  const auto error_at = [&](int x, int y) { return whole_error(window, whole + Mv{x, y} * kWholeSample); };
  const Cost middle = error_at(0, 0);
  return whole +
         Mv{tip_offset(error_at(-1, 0), middle, error_at(1, 0)), tip_offset(error_at(0, -1), middle, error_at(0, 1))};
}

template <class Pixel>
Probe VectorSearch<Pixel>::search_fraction(const VectorTarget& target, Mv whole) {
  FixedVector<Mv, 32> tried;
  const auto cost_of = [&](Mv mv) {
    if (tried.full() || std::find(tried.begin(), tried.end(), mv) != tried.end()) return kImpossible;
    tried.push_back(mv);
    return target.predictors.bits(mv) + probe_.error_of_one(target.list, target.ref_idx, mv);
  };
  const Mv fitted = fitted_fraction(window_on(target), whole);
  Probe best{fitted, cost_of(fitted)};
  for (const Mv predictor : target.predictors.vectors) {
    if (std::max(std::abs(predictor.x - fitted.x), std::abs(predictor.y - fitted.y)) > kWholeSample) continue;
    const Cost cost = cost_of(predictor);
    if (cost < best.cost) best = {predictor, cost};
  }
  return descend(best, kQuarterSample, context_.effort->inter.fraction_rounds, cost_of);
}

template class VectorSearch<uint8_t>;
template class VectorSearch<uint16_t>;

}  // namespace quintet
