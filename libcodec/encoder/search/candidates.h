// Ways to code one block, at the stages of their trial.
#pragma once

#include <algorithm>
#include <array>

#include "base/frame.h"
#include "coding/inter/refinement.h"
#include "coding/partition/transform_layout.h"
#include "encoder/search/cost.h"
#include "encoder/writer/syntax_writer.h"

namespace quintet {

inline constexpr size_t kMaxBlockSamples = size_t{kMaxCtuSize} * kMaxCtuSize;

template <class T>
using Views = std::array<View<T>, kMaxComponents>;

// Room for one component of any block, with rows as close together as they can be.
template <class T>
struct alignas(kRowAlignment) BlockBuffer : std::array<T, kMaxBlockSamples + kRowAlignment> {
  View<T> view(int width) { return {this->data(), width}; }
};

// The same for all components. A small block uses only the first few cache lines.
template <class Pixel>
class SampleBuffer {
 public:
  Views<Pixel> views(Size luma, ChromaFormat format) {
    const int plane = round_up(luma.area(), kRowAlignment);
    const int chroma_width = luma.width >> shift_x(format, kCb);
    Pixel* start = samples_.data();
    return {{{start, luma.width}, {start + plane, chroma_width}, {start + 2 * plane, chroma_width}}};
  }

 private:
  alignas(kRowAlignment) std::array<Pixel, kMaxComponents * kMaxBlockSamples + kRowAlignment> samples_;
};

// An inter or block copy unit with its prediction, and no residual yet.
template <class Pixel>
struct Prediction {
  CodingUnit cu;
  Views<Pixel> samples;
  Refinement refinement;
  Cost rough_cost = 0;
  // Known from the second stage on, like the chroma samples.
  Cost error = 0;
  Cost uncoded_cost = 0;
  Cost coded_estimate = 0;
  SampleBuffer<Pixel> storage;
};

// A unit with its levels.
struct CodedUnit {
  CodingUnit cu;
  TransformUnits tus;
  Cost bits = 0;
  Cost error = 0;
  int level_count = 0;
  alignas(kRowAlignment) std::array<int16_t, (kMaxComponents + 1) * kMaxBlockSamples> levels;

  Cost cost() const { return bits + error; }
  UnitResidual residual() const { return {{tus.begin(), tus.end()}, levels.data()}; }

  // Starts over, with the unit's transform units and nothing coded in them.
  void start(const CodingUnit& unit, int max_transform_size) {
    cu = unit;
    level_count = 0;
    tus.clear();
    if (cu.area.longer_side() <= max_transform_size && !cu.sbt.used && !uses_isp(cu)) {
      tus.push_back({cu.area, cu.neighbours});
    } else {
      tus = transform_layout(cu, max_transform_size);
    }
  }
};

// The cheapest unit so far, and room for the next to be tried.
class UnitContest {
 public:
  void reset() { best().error = kImpossible; }
  CodedUnit& best() { return units_[best_]; }
  CodedUnit& trial() { return units_[1 - best_]; }

  // Returns whether the trial has become the best.
  bool judge() {
    const bool wins = trial().cost() < best().cost();
    if (wins) best_ = 1 - best_;
    return wins;
  }

 private:
  std::array<CodedUnit, 2> units_;
  int best_ = 0;
};

}  // namespace quintet
