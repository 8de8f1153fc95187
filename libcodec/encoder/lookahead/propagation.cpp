#include "encoder/lookahead/propagation.h"

#include <algorithm>
#include <utility>

#include "encoder/lookahead/cells.h"
#include "encoder/quality_scale.h"

namespace quintet {
namespace {

constexpr int kSide = ImportanceMap::kCellSize;
// What each of two references gets.
constexpr float kShareOfTwo = 0.5F;
// How fast a block stops inheriting as its own quantiser gets finer.
constexpr float kRecodingExponent = 0.25F;
// How far the unknown future is counted on. The scene or the stream may end, and too low a QP wastes more than too
// high.
constexpr float kMaxAssumedPictures = 32;
constexpr int kMaxAssumedMiniGops = 8;
// The importance of a key picture after which nothing is known.
constexpr float kBlindKeyImportance = 20;

// The part of a block's importance that passes to its references. An important block is quantised finely, so it codes
// more of its residual and inherits less.
float passed_on(const BlockCost& block, float importance, float analysis_weight) {
  const float recoded = (1 - block.inherited) * power_of(importance / analysis_weight, kRecodingExponent);
  return importance * block.inherited / (block.inherited + recoded);
}

// Shares an amount among the four cells that a displaced block overlaps. What lies outside the picture is lost.
void spread(ImportanceMap& target, Point origin, Mv vector, float amount) {
  const int x = origin.x + round_shift(vector.x, kMvFractionBits);
  const int y = origin.y + round_shift(vector.y, kMvFractionBits);
  const Rect picture{0, 0, target.columns() * kSide, target.rows() * kSide};
  const std::array widths{kSide - (x & (kSide - 1)), x & (kSide - 1)};
  const std::array heights{kSide - (y & (kSide - 1)), y & (kSide - 1)};
  for (int j = 0; j < 2; ++j) {
    for (int i = 0; i < 2; ++i) {
      const Point cell{x + i * kSide, y + j * kSide};
      if (picture.contains(cell)) {
        target.at(cell) += amount * static_cast<float>(widths[i] * heights[j]) / (kSide * kSide);
      }
    }
  }
}

void pass_to_references(const PictureCosts& costs, const ImportanceMap& own,
                        const std::array<ImportanceMap*, 2>& references, float analysis_weight) {
  for_each_cell(own, [&](Point origin) {
    const BlockCost& block = costs.blocks.at(origin);
    if (block.inherited == 0) return;
    const float share = block.uses[0] && block.uses[1] ? kShareOfTwo : 1;
    const float amount = share * passed_on(block, own.at(origin), analysis_weight);
    for (int side = 0; side < 2; ++side) {
      if (block.uses[side] && references[side] != nullptr) {
        spread(*references[side], origin, costs.motion[side].at(origin), amount);
      }
    }
  });
}

// Adds what the unknown future would inherit from the last anchor if every mini-GOP in it were like the anchor's own.
void extrapolate(const PropagationInput& anchor, ImportanceMap& own, int pictures_beyond, float analysis_weight) {
  if (anchor.place->is_key()) {
    const float more = std::min(kBlindKeyImportance - 1, static_cast<float>(pictures_beyond) / 2);
    return for_each_cell(own, [&](Point origin) { own.at(origin) += more; });
  }
  const int length = static_cast<int>(anchor.place->number - anchor.place->nearest[0]);
  const int steps = std::min(kMaxAssumedMiniGops,
                             (std::min(pictures_beyond, static_cast<int>(kMaxAssumedPictures)) + length / 2) / length);
  if (steps == 0) return;
  for_each_cell(own, [&](Point origin) {
    // An anchor in the middle of the stream serves the pyramids on both sides.
    const float from_pyramids = 2 * own.at(origin) - 1;
    float importance = own.at(origin);
    for (int step = 0; step < steps; ++step) {
      importance = from_pyramids + passed_on(anchor.costs->blocks.at(origin), importance, analysis_weight);
    }
    own.at(origin) = importance;
  });
}

}  // namespace

std::vector<ImportanceMap> propagate(std::span<const PropagationInput> window, int pictures_beyond, float base_qp) {
  std::vector<ImportanceMap> importance(window.size());
  for (ImportanceMap& grid : importance) {
    grid.resize({window[0].costs->blocks.columns() * kSide, window[0].costs->blocks.rows() * kSide});
    grid.fill_all(1);
  }
  const auto importance_of = [&](int64_t number) -> ImportanceMap* {
    const auto found = std::find_if(window.begin(), window.end(),
                                    [&](const PropagationInput& p) { return p.place->number == number; });
    return found == window.end() ? nullptr : &importance[found - window.begin()];
  };
  for (auto i = std::ssize(window) - 1; i >= 0; --i) {
    const auto& [place, costs] = window[i];
    const float analysis_weight = weight_of_qp_offset(costs->qp - base_qp);
    if (place->kind != PictureKind::Between && pictures_beyond > 0) {
      extrapolate(window[i], importance[i], std::exchange(pictures_beyond, 0), analysis_weight);
    }
    const std::array references{importance_of(place->nearest[0]), importance_of(place->nearest[1])};
    if (references[0] != nullptr || references[1] != nullptr) {
      pass_to_references(*costs, importance[i], references, analysis_weight);
    }
  }
  return importance;
}

}  // namespace quintet
