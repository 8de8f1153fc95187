#include "encoder/lookahead/motion_analysis.h"

#include <algorithm>
#include <cstdlib>

#include "base/fixed_vector.h"
#include "encoder/lookahead/cells.h"
#include "encoder/source_picture.h"

namespace quintet {
namespace {

constexpr int kSmallBlockSize = 8;
// Room for the taps of luma and chroma filters, and for the refinement after the last clamp.
constexpr int kFilterRoom = 8;

constexpr std::array<Point, 4> kCross{{{-1, 0}, {1, 0}, {0, -1}, {0, 1}}};
constexpr std::array<Point, 4> kCorners{{{-1, -1}, {1, -1}, {-1, 1}, {1, 1}}};

// The whole-sample search of one block at one scale.
template <class Pixel>
class BlockMatch {
 public:
  // Vectors far from `expected` are handicapped, which keeps the field smooth where the picture is flat.
  BlockMatch(const Frame& picture, const Frame& reference, int level, Point full_size_origin, Mv expected,
             const LookaheadKernels<Pixel>& kernels)
      : sad_(kernels.distortion.sad),
        shift_(kMvFractionBits + level),
        side_(level == 0 ? kAnalysisBlockSize : kSmallBlockSize),
        handicap_((side_ / 4) << (picture.format.bit_depth - 8)),
        expected_(in_samples(expected)) {
    const Point origin{full_size_origin.x >> level, full_size_origin.y >> level};
    const int reach = kSourceMargin - kFilterRoom;
    const Size size = reference.format.size;
    block_ = picture.view<Pixel>(kLuma).offset(origin);
    reference_ = reference.view<Pixel>(kLuma).offset(origin);
    low_ = {-reach - origin.x, -reach - origin.y};
    high_ = {size.width + reach - side_ - origin.x, size.height + reach - side_ - origin.y};
  }

  // Starting points mostly come from neighbours, which mostly agree.
  void consider(Mv vector) {
    const Point place = in_samples(vector);
    if (std::find(starts_.begin(), starts_.end(), place) != starts_.end()) return;
    starts_.push_back(place);
    consider_sample(place);
  }

  // Walks downhill from the best vector so far.
  void descend(int step, int max_moves) {
    Point previous = best_;
    for (int move = 0; move < max_moves; ++move) {
      const Point centre = best_;
      for (const Point offset : kCross) {
        const Point next{centre.x + offset.x * step, centre.y + offset.y * step};
        if (next != previous) consider_sample(next);
      }
      if (best_ == centre) return;
      previous = centre;
    }
  }

  void try_corners(int step) {
    const Point centre = best_;
    for (const Point offset : kCorners) consider_sample({centre.x + offset.x * step, centre.y + offset.y * step});
  }

  Mv vector() const { return {best_.x * (1 << shift_), best_.y * (1 << shift_)}; }
  // Whether the block is so close to its match that searching on could gain next to nothing.
  bool is_settled() const { return best_cost_ <= handicap_ * side_; }
  View<const Pixel> block() const { return block_; }
  View<const Pixel> match() const { return reference_.offset(best_); }

 private:
  Point in_samples(Mv vector) const { return {round_shift(vector.x, shift_), round_shift(vector.y, shift_)}; }

  void consider_sample(Point place) {
    place = {clip3(low_.x, high_.x, place.x), clip3(low_.y, high_.y, place.y)};
    if (place == best_ && best_cost_ != INT32_MAX) return;
    const int distance = std::abs(place.x - expected_.x) + std::abs(place.y - expected_.y);
    const int cost = static_cast<int>(sad_(block_, reference_.offset(place), {side_, side_})) +
                     handicap_ * std::min(distance, kSmallBlockSize);
    if (cost < best_cost_) {
      best_cost_ = cost;
      best_ = place;
    }
  }

  decltype(DistortionKernels<Pixel>::sad) sad_;
  int shift_;
  int side_;
  int handicap_;
  Point expected_;
  View<const Pixel> block_;
  View<const Pixel> reference_;
  Point low_;
  Point high_;
  FixedVector<Point, 2 + kCross.size()> starts_;
  Point best_;
  int best_cost_ = INT32_MAX;
};

// The vector of a cell, or of the nearest one inside the grid.
template <int kLog2Cell>
Mv vector_near(const Grid<Mv, kLog2Cell>& motion, int x, int y) {
  return motion.at(clip3(0, (motion.columns() << kLog2Cell) - 1, x), clip3(0, (motion.rows() << kLog2Cell) - 1, y));
}

// The Hadamard cost of an 8x8 difference without its DC, so that a fade does not look like a cut.
template <class Pixel>
int detail_of_difference(View<const Pixel> a, View<const Pixel> b, const LookaheadKernels<Pixel>& kernels) {
  static constexpr std::array<Pixel, kRowAlignment> kZeros{};
  constexpr Size kSize{kSmallBlockSize, kSmallBlockSize};
  const auto sum = [&](View<const Pixel> block) {
    return static_cast<int>(kernels.distortion.sad(block, {kZeros.data(), 0}, kSize));
  };
  if (b.data == nullptr) b = {kZeros.data(), 0};
  return std::max(0, static_cast<int>(kernels.distortion.satd(a, b, kSize)) - std::abs(sum(a) - sum(b)) / 4);
}

template <class Pixel>
float search_coarse(const Frame& picture, const Frame& reference, CoarseMotion& motion, CpuLevel cpu) {
  constexpr int kCell = CoarseMotion::kCellSize;
  const LookaheadKernels<Pixel> kernels(cpu);
  // Keeps noise in a flat picture from counting as new.
  const int least_detail = 24 << (picture.format.bit_depth - 8);
  int64_t detail = 0;
  int64_t unexplained = 0;
  for_each_cell(motion, [&](Point cell) {
    const auto [x, y] = cell;
    const Mv left = vector_near(motion, x - kCell, y);
    BlockMatch<Pixel> match(picture, reference, kPyramidLevels - 1, {x, y}, left, kernels);
    for (const Mv start : {Mv{}, motion.at(x, y), left, vector_near(motion, x + kCell, y - kCell)}) {
      match.consider(start);
    }
    for (int step = 4; step >= 1 && !match.is_settled(); step /= 2) {
      match.descend(step, 4);
      match.try_corners(step);
    }
    motion.at(x, y) = match.vector();
    const int own = detail_of_difference<Pixel>(match.block(), {}, kernels);
    detail += own + least_detail;
    unexplained += std::min(own, detail_of_difference(match.block(), match.match(), kernels));
  });
  return static_cast<float>(unexplained) / static_cast<float>(detail);
}

// Where the parabola through three equally spaced costs is lowest, within `step` of the middle one.
int parabola_minimum(int64_t before, int64_t middle, int64_t after, int step) {
  const int64_t curvature = before + after - 2 * middle;
  if (curvature <= 0) return 0;
  const int64_t doubled = (before - after) * step / curvature;
  return clip3(-step, step, static_cast<int>(doubled + (doubled < 0 ? -1 : 1)) / 2);
}

template <class Pixel>
class MotionRefiner {
 public:
  MotionRefiner(const Pyramid& picture, const Pyramid& reference, int effort, CpuLevel cpu)
      : picture_(picture), reference_(reference), effort_(effort), kernels_(cpu) {}

  MotionMap refine(const CoarseMotion& coarse) {
    motion_.resize(picture_[0].format.size);
    for_each_cell(motion_, [&](Point cell) { motion_.at(cell) = coarse.at(cell); });
    for_each_cell(motion_, [&](Point cell) { motion_.at(cell) = search_half_size(cell.x, cell.y); });
    for_each_cell(motion_, [&](Point cell) { motion_.at(cell) = search_full_size(cell.x, cell.y); });
    return std::move(motion_);
  }

 private:
  static constexpr int kCell = MotionMap::kCellSize;
  static constexpr Size kBlock{kCell, kCell};

  // Cells to the left and above are refined already; the others still hold the vectors of the coarser scale.
  BlockMatch<Pixel> match_among_neighbours(int level, int x, int y) const {
    BlockMatch<Pixel> match(picture_[level], reference_[level], level, {x, y}, vector_near(motion_, x - kCell, y),
                            kernels_);
    match.consider(motion_.at(x, y));
    match.consider({});
    if (match.is_settled()) return match;
    for (const Point side : kCross) match.consider(vector_near(motion_, x + side.x * kCell, y + side.y * kCell));
    return match;
  }

  Mv search_half_size(int x, int y) const {
    BlockMatch<Pixel> match = match_among_neighbours(1, x, y);
    if (match.is_settled()) return match.vector();
    if (effort_ > 0) match.descend(2, 4);
    match.descend(1, 4);
    if (effort_ > 0) match.try_corners(1);
    return match.vector();
  }

  Mv search_full_size(int x, int y) {
    BlockMatch<Pixel> match = match_among_neighbours(0, x, y);
    match.descend(1, 3);
    if (effort_ > 0) match.try_corners(1);

    const auto whole_error = [&](Point offset) { return error_of(match.block(), match.match().offset(offset)); };
    int64_t error = whole_error({0, 0});
    Mv best = match.vector();
    if (error == 0) return best;
    const auto fraction_error = [&](Mv vector) {
      predict_block<Pixel>({prediction_.data(), kCell}, reference_[0], kLuma, {x, y}, vector, kernels_);
      return error_of(match.block(), {prediction_.data(), kCell});
    };
    const auto consider = [&](Mv vector) {
      if (vector == best) return;
      if (const int64_t its_error = fraction_error(vector); its_error < error) {
        error = its_error;
        best = vector;
      }
    };
    constexpr int kWhole = 1 << kMvFractionBits;
    consider(best + Mv{parabola_minimum(whole_error({-1, 0}), error, whole_error({1, 0}), kWhole),
                       parabola_minimum(whole_error({0, -1}), error, whole_error({0, 1}), kWhole)});
    for (int round = 0, step = kWhole / 4; round < effort_; ++round, step /= 2) {
      const auto along = [&](Mv unit) {
        return parabola_minimum(fraction_error(best - unit * step), error, fraction_error(best + unit * step), step);
      };
      consider(best + Mv{along({1, 0}), along({0, 1})});
    }
    return best;
  }

  int64_t error_of(View<const Pixel> a, View<const Pixel> b) const {
    return static_cast<int64_t>(kernels_.distortion.sse(a, b, kBlock));
  }

  const Pyramid& picture_;
  const Pyramid& reference_;
  int effort_;
  LookaheadKernels<Pixel> kernels_;
  MotionMap motion_;
  alignas(kRowAlignment) std::array<Pixel, kBlock.area() + kRowAlignment> prediction_{};
};

}  // namespace

float find_coarse_motion(const Pyramid& picture, const Pyramid& reference, CoarseMotion& motion, CpuLevel cpu) {
  return with_sample_type(picture[0].format.bit_depth, [&]<class Pixel>(Pixel) {
    return search_coarse<Pixel>(picture.back(), reference.back(), motion, cpu);
  });
}

void extend_motion(CoarseMotion& motion, const CoarseMotion& step, int direction) {
  constexpr int kCentre = CoarseMotion::kCellSize / 2;
  for_each_cell(motion, [&](Point cell) {
    const auto [x, y] = cell;
    Mv& vector = motion.at(x, y);
    const Mv onward =
        vector_near(step, x + kCentre + (vector.x >> kMvFractionBits), y + kCentre + (vector.y >> kMvFractionBits));
    vector = vector + onward * direction;
  });
}

MotionMap find_block_motion(const Pyramid& picture, const Pyramid& reference, const CoarseMotion& coarse, int effort,
                            CpuLevel cpu) {
  return with_sample_type(picture[0].format.bit_depth, [&]<class Pixel>(Pixel) {
    return MotionRefiner<Pixel>(picture, reference, effort, cpu).refine(coarse);
  });
}

template <class Pixel>
void predict_block(View<Pixel> target, const Frame& reference, int component, Point origin, Mv vector,
                   const LookaheadKernels<Pixel>& kernels) {
  const ChromaFormat chroma = reference.format.chroma;
  const int bits_x = kMvFractionBits + shift_x(chroma, component);
  const int bits_y = kMvFractionBits + shift_y(chroma, component);
  const auto filter = [&](int length, int bits) -> const FilterTaps* {
    const int phase = length & ((1 << bits) - 1);
    if (phase == 0) return nullptr;
    return component == kLuma ? &kLumaFilters[0][phase] : &kChromaFilters[0][phase << (kMvFractionBits + 1 - bits)];
  };
  const Interpolation<Pixel> job{
      .source = reference.at_luma<Pixel>(component, origin).offset(vector.x >> bits_x, vector.y >> bits_y),
      .size = in_component({0, 0, kAnalysisBlockSize, kAnalysisBlockSize}, chroma, component).size(),
      .horizontal = filter(vector.x, bits_x),
      .vertical = filter(vector.y, bits_y),
      .bit_depth = reference.format.bit_depth};
  kernels.interpolation.of(component).to_samples(job, target);
}

template void predict_block(View<uint8_t>, const Frame&, int, Point, Mv, const LookaheadKernels<uint8_t>&);
template void predict_block(View<uint16_t>, const Frame&, int, Point, Mv, const LookaheadKernels<uint16_t>&);

}  // namespace quintet
