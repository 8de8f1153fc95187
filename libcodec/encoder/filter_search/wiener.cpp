#include "encoder/filter_search/wiener.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace quintet {
namespace {

constexpr double kUnit = 128;

// The values that a coefficient can take, numbered by level.
template <int kInputs>
struct Levels {
  static constexpr bool kPowersOfTwo = kInputs == kAlfCrossInputs;
  static constexpr int kLargest = kPowersOfTwo ? 7 : 127;

  static int value(int level) { return kPowersOfTwo ? sign(level) * ((1 << std::abs(level)) >> 1) : level; }

  static int nearest(double value) {
    const int rounded = static_cast<int>(std::lround(std::clamp(value, -127.0, 127.0)));
    if (!kPowersOfTwo || rounded == 0) return rounded;
    return sign(rounded) * std::min(floor_log2(std::abs(rounded) * 4 / 3) + 1, kLargest);
  }

  static int bits(int value) {
    return (kPowersOfTwo ? 3 : 2 * floor_log2(std::abs(value) + 1) + 1) + (value != 0 ? 1 : 0);
  }
};

// Gaussian elimination on the symmetric matrix. An input that adds nothing to the earlier ones is left out.
template <int kInputs>
class Elimination {
 public:
  explicit Elimination(const Correlation<kInputs>& correlation) {
    for (int i = 0; i < kInputs; ++i) {
      std::copy_n(&correlation.products[ProductLayout<kInputs>::index(i, i)], kInputs + 1 - i, &rows_[i][i]);
    }
    // Merging classes takes hundreds of these, and loops of changing length would mostly be mispredicted.
#pragma GCC unroll 12
    for (int i = 0; i < kInputs; ++i) {
      if (rows_[i][i] <= kNegligible * correlation.at(i, i)) continue;
      inverse_pivots_[i] = 1 / rows_[i][i];
#pragma GCC unroll 12
      for (int k = i + 1; k < kInputs; ++k) {
        const double factor = rows_[i][k] * inverse_pivots_[i];
#pragma GCC unroll 12
        for (int j = k; j <= kInputs; ++j) rows_[k][j] -= factor * rows_[i][j];
      }
    }
  }

  double gain() const {
    double sum = 0;
    for (int i = 0; i < kInputs; ++i) sum += rows_[i][kInputs] * rows_[i][kInputs] * inverse_pivots_[i];
    return sum;
  }

  // Solves backwards and rounds on the way, so that each coefficient makes up for the rounding of the later ones.
  std::array<int, kInputs> levels() const {
    std::array<int, kInputs> levels{};
    for (int i = kInputs - 1; i >= 0; --i) {
      double rest = kUnit * rows_[i][kInputs];
      for (int j = i + 1; j < kInputs; ++j) rest -= rows_[i][j] * Levels<kInputs>::value(levels[j]);
      levels[i] = Levels<kInputs>::nearest(rest * inverse_pivots_[i]);
    }
    return levels;
  }

 private:
  static constexpr double kNegligible = 1e-5;

  std::array<std::array<double, kInputs + 1>, kInputs> rows_;
  std::array<double, kInputs> inverse_pivots_{};
};

// Moves coefficients level by level for as long as that pays.
template <int kInputs>
class Descent {
 public:
  explicit Descent(const Correlation<kInputs>& correlation) : correlation_(correlation) {
    for (int i = 0; i < kInputs; ++i) slopes_[i] = 2 * correlation.at(i, kInputs) / kUnit;
    gain_ = -kInputs * Rule::bits(0);
    const std::array<int, kInputs> start = Elimination<kInputs>(correlation).levels();
    for (int i = 0; i < kInputs; ++i) take(move_of(i, start[i]));
  }

  bool improve(bool in_pairs) {
    std::array<Move, 2 * kInputs> moves;
    for (int i = 0; i < 2 * kInputs; ++i) moves[i] = move_of(i / 2, levels_[i / 2] + (i % 2 == 0 ? 1 : -1));
    const Move* first =
        &*std::max_element(moves.begin(), moves.end(), [](const Move& a, const Move& b) { return a.gain < b.gain; });
    const Move* second = nullptr;
    double best = first->gain;
    for (int i = 0; i < 2 * kInputs && in_pairs; ++i) {
      for (int j = (i | 1) + 1; j < 2 * kInputs; ++j) {
        const double gain = moves[i].gain + moves[j].gain - 2 * curvature(i / 2, j / 2) * moves[i].step * moves[j].step;
        if (gain <= best) continue;
        best = gain;
        first = &moves[i];
        second = &moves[j];
      }
    }
    if (best < kWorthwhile) return false;
    take(*first);
    if (second != nullptr) take(move_of(second->input, second->level));
    return true;
  }

  FilterDesign<kInputs> result() const {
    FilterDesign<kInputs> design{{}, gain_};
    for (int i = 0; i < kInputs; ++i) design.filter[i] = static_cast<int8_t>(Rule::value(levels_[i]));
    return design;
  }

 private:
  using Rule = Levels<kInputs>;
  static constexpr double kWorthwhile = 0.01;

  struct Move {
    int input = 0;
    int level = 0;
    int step = 0;
    double gain = 0;
  };

  double curvature(int i, int j) const { return correlation_.at(i, j) / (kUnit * kUnit); }

  Move move_of(int input, int level) const {
    level = clip3(-Rule::kLargest, Rule::kLargest, level);
    const int from = Rule::value(levels_[input]);
    const int step = Rule::value(level) - from;
    return {input, level, step,
            step * (slopes_[input] - step * curvature(input, input)) + Rule::bits(from) - Rule::bits(from + step)};
  }

  void take(const Move& move) {
    levels_[move.input] = move.level;
    gain_ += move.gain;
    for (int i = 0; i < kInputs; ++i) slopes_[i] -= 2 * move.step * curvature(i, move.input);
  }

  const Correlation<kInputs>& correlation_;
  std::array<int, kInputs> levels_{};
  std::array<double, kInputs> slopes_{};  // Of the gain, at the present coefficients.
  double gain_ = 0;
};

}  // namespace

template <int kInputs>
FilterProbe<kInputs>::FilterProbe(const Coefficients<kInputs>& filter) {
  using Layout = ProductLayout<kInputs>;
  for (int i = 0; i < kInputs; ++i) {
    for (int j = i; j < kInputs; ++j) {
      weights_[Layout::index(i, j)] = static_cast<float>((i == j ? -1 : -2) * filter[i] * filter[j] / (kUnit * kUnit));
    }
    weights_[Layout::index(i, kInputs)] = static_cast<float>(2 * filter[i] / kUnit);
  }
}

template <int kInputs>
float FilterProbe<kInputs>::gain(const Correlation<kInputs>& correlation) const {
  // Four sums in a fixed order, which the compiler can keep in one vector.
  std::array<float, 4> sums{};
  for (size_t i = 0; i < weights_.size(); i += 4) {
    for (size_t j = 0; j < 4; ++j) sums[j] += weights_[i + j] * correlation.products[i + j];
  }
  const float exact = (sums[0] + sums[2]) + (sums[1] + sums[3]);
  const float rounding_noise = correlation.samples / 12;
  return exact > 0 ? exact * exact / (exact + rounding_noise) : exact;
}

template <int kInputs>
double ideal_gain(const Correlation<kInputs>& correlation) {
  return Elimination<kInputs>(correlation).gain();
}

template <int kInputs>
FilterDesign<kInputs> design_filter(const Correlation<kInputs>& correlation, bool thorough) {
  constexpr int kMaxMoves = 64;
  Descent<kInputs> descent(correlation);
  for (int moves = 0; moves < kMaxMoves && descent.improve(thorough);) ++moves;
  const FilterDesign<kInputs> design = descent.result();
  const FilterDesign<kInputs> none{{}, static_cast<double>(-filter_bits<kInputs>({}))};
  return design.gain > none.gain ? design : none;
}

template <int kInputs>
int filter_bits(const Coefficients<kInputs>& filter) {
  int bits = 0;
  for (const int8_t coefficient : filter) bits += Levels<kInputs>::bits(coefficient);
  return bits;
}

template class FilterProbe<kAlfLumaInputs>;
template class FilterProbe<kAlfChromaInputs>;
template class FilterProbe<kAlfCrossInputs>;
template double ideal_gain(const Correlation<kAlfLumaInputs>&);
template FilterDesign<kAlfLumaInputs> design_filter(const Correlation<kAlfLumaInputs>&, bool);
template FilterDesign<kAlfChromaInputs> design_filter(const Correlation<kAlfChromaInputs>&, bool);
template FilterDesign<kAlfCrossInputs> design_filter(const Correlation<kAlfCrossInputs>&, bool);
template int filter_bits<kAlfLumaInputs>(const Coefficients<kAlfLumaInputs>&);
template int filter_bits<kAlfChromaInputs>(const Coefficients<kAlfChromaInputs>&);
template int filter_bits<kAlfCrossInputs>(const Coefficients<kAlfCrossInputs>&);

}  // namespace quintet
