#include "coding/inter/block_interpolator.h"

#include <algorithm>
#include <cstdlib>
#include <span>

namespace quintet {
namespace {

// One direction of a resampled block (clauses 8.5.6.3.1 to 8.5.6.3.4). Positions have 10 fractional bits.
class ResampledAxis {
 public:
  struct Geometry {
    int start = 0;             // Of the block, from the scaling window's edge, in phases and with the vector added.
    int reference_window = 0;  // The edge of the reference's scaling window.
    int ratio = kUnscaled;
    bool between_luma = false;  // Chroma samples lie between luma samples.
  };

  ResampledAxis(const Geometry& geometry, int phase_bits, int taps, const FilterTaps* filters, bool alt_half_pel)
      : step_((geometry.ratio + 8) >> 4),
        phase_bits_(phase_bits),
        taps_(taps),
        filters_(filters),
        alt_half_pel_(alt_half_pel && geometry.ratio == kUnscaled) {
    const int64_t exact =
        int64_t{geometry.start} * geometry.ratio + (geometry.between_luma ? 8 * (geometry.ratio - kUnscaled) : 0);
    const int64_t magnitude = round_shift(std::abs(exact), phase_bits + 4);
    first_ = (exact < 0 ? -magnitude : magnitude) + int64_t{geometry.reference_window} * 1024 + (512 >> phase_bits);
  }

  // Lists the columns or rows from number `begin` on, relative to the first sample that they read, which it returns.
  int locate(int begin, std::span<ResampledPosition> positions) const {
    int64_t position = first_ + int64_t{begin} * step_;
    const int64_t origin = position >> 10;
    for (ResampledPosition& located : positions) {
      const auto phase = (position & 1023) >> (10 - phase_bits_);
      located = {static_cast<int>((position >> 10) - origin),
                 alt_half_pel_ && phase == 8 ? &kAltHalfPelFilter : &filters_[phase]};
      position += step_;
    }
    return static_cast<int>(origin) - reach_before(taps_);
  }

 private:
  int64_t first_;
  int step_;
  int phase_bits_;
  int taps_;
  const FilterTaps* filters_;
  bool alt_half_pel_;
};

const FilterTaps* filter_bank(int taps, int ratio) {
  const int bank = static_cast<int>(ratio > kUnscaled * 5 / 4) + static_cast<int>(ratio > kUnscaled * 7 / 4);
  if (taps == kChromaTaps) return kChromaFilters[bank].data();
  return taps == kAffineTaps ? kAffineFilters[bank].data() : kLumaFilters[bank].data();
}

constexpr int subblock_filter_length(int component) {
  return component == kLuma ? kAffineTaps : kChromaTaps;
}

// The vector of each 4x4 subblock of a component. Chroma averages the first and last luma subblock that it covers.
template <class Pixel>
void list_subblock_vectors(const ReferencePlane<Pixel>& reference, const AffineField field, Size subblocks,
                           View<Point> target) {
  const auto list = [&](auto vector_of) {
    for (int row = 0; row < subblocks.height; ++row) {
      for (int column = 0; column < subblocks.width; ++column) {
        const Mv mv = vector_of(column, row);
        target.at(column, row) = {mv.x, mv.y};
      }
    }
  };
  if (reference.component() == kLuma) return list([&](int column, int row) { return field.of_subblock(column, row); });
  const Point shift = reference.subsampling();
  list([&](int column, int row) {
    const Point first{column << shift.x, row << shift.y};
    const Mv sum = field.of_subblock(first.x, first.y) + field.of_subblock(first.x + shift.x, first.y + shift.y);
    return reference.in_phases(round_towards_zero(sum, 1));
  });
}

// All that the subblocks of a block read. Their vectors are monotonic, so the extremes are at the corners.
Rect subblock_support(const Rect& block, View<const Point> vectors, int phase_bits, int taps) {
  const int last_column = block.width / kAffineSubblockSize - 1;
  const int last_row = block.height / kAffineSubblockSize - 1;
  const Point a = vectors.at(0, 0);
  const Point b = vectors.at(last_column, 0);
  const Point c = vectors.at(0, last_row);
  const Point d = vectors.at(last_column, last_row);
  const Point low{std::min({a.x, b.x, c.x, d.x}) >> phase_bits, std::min({a.y, b.y, c.y, d.y}) >> phase_bits};
  const Point high{std::max({a.x, b.x, c.x, d.x}) >> phase_bits, std::max({a.y, b.y, c.y, d.y}) >> phase_bits};
  return filter_support({block.x, block.y, block.width + high.x - low.x, block.height + high.y - low.y}, low, taps,
                        taps);
}

}  // namespace

template <class Pixel>
void BlockInterpolator<Pixel>::resample(const ReferencePlane<Pixel>& reference, const Rect& block, Mv mv,
                                        FilterChoice choice, View<Intermediate> target) {
  const Sps& sps = *reference.slice().sps;
  const bool luma = reference.component() == kLuma;
  const int bits = reference.phase_bits();
  const int taps = choice.affine ? subblock_filter_length(reference.component()) : filter_length(reference.component());
  const Rect window = reference.block_of(reference.slice().scaling_window);
  const Rect reference_window = reference.block_of(reference.picture().scaling_window);
  const auto axis = [&](const ResampledAxis::Geometry& geometry) {
    return ResampledAxis(geometry, bits, taps, filter_bank(taps, geometry.ratio), luma && choice.alt_half_pel);
  };
  const ResampledAxis across = axis({(block.x - window.x) * (1 << bits) + mv.x, reference_window.x, reference.scale().x,
                                     !luma && !sps.chroma_horizontal_collocated_flag});
  const ResampledAxis down = axis({(block.y - window.y) * (1 << bits) + mv.y, reference_window.y, reference.scale().y,
                                   !luma && !sps.chroma_vertical_collocated_flag});
  // A reference is at most twice as large, so what a tile reads fits the edge buffer.
  std::array<ResampledPosition, kResampledTile.width> all_columns;
  std::array<ResampledPosition, kResampledTile.height> all_rows;
  const auto columns = std::span(all_columns).first(std::min(block.width, kResampledTile.width));
  const auto rows = std::span(all_rows).first(std::min(block.height, kResampledTile.height));
  for (int y = 0; y < block.height; y += kResampledTile.height) {
    const int top = down.locate(y, rows);
    for (int x = 0; x < block.width; x += kResampledTile.width) {
      const int left = across.locate(x, columns);
      const Rect support{left, top, columns.back().first_tap + taps, rows.back().first_tap + taps};
      kernels_.resample(reference.samples(support, edges_), columns, rows, taps, reference.bit_depth(),
                        {resampled_rows_.data(), kResampledTile.width}, target.offset(x, y));
    }
  }
}

template <class Pixel>
void BlockInterpolator<Pixel>::interpolate_subblocks(const ReferencePlane<Pixel>& reference, const Rect& block,
                                                     View<const Point> vectors, const ProfPattern* prof,
                                                     View<Intermediate> target) {
  const auto kernel = kernels_.of(reference.component()).subblocks;
  const int taps = subblock_filter_length(reference.component());
  if (reference.holds(subblock_support(block, vectors, reference.phase_bits(), taps))) {
    return kernel({reference.plane(), block.origin(), vectors, block.size(), reference.bit_depth(), prof}, target);
  }
  // Vectors differ by less than 24 samples from one subblock to the next, so what a tile reads fits the edge buffer.
  constexpr int kTile = 16;
  for (int y = 0; y < block.height; y += kTile) {
    for (int x = 0; x < block.width; x += kTile) {
      const Rect tile{block.x + x, block.y + y, std::min(block.width, kTile), std::min(block.height, kTile)};
      const View<const Point> tile_vectors = vectors.offset(x / kAffineSubblockSize, y / kAffineSubblockSize);
      const Rect support = subblock_support(tile, tile_vectors, reference.phase_bits(), taps);
      kernel({reference.samples(support, edges_),
              {tile.x - support.x, tile.y - support.y},
              tile_vectors,
              tile.size(),
              reference.bit_depth(),
              prof},
             target.offset(x, y));
    }
  }
}

// One vector for all subblocks is a translation, in luma with the affine filters.
template <class Pixel>
void BlockInterpolator<Pixel>::warp_uniformly(const ReferencePlane<Pixel>& reference, const Rect& area, Mv mv,
                                              View<Intermediate> target) {
  Interpolation<Pixel> job = prepare(reference, area, mv, false);
  if (reference.component() == kLuma) {
    if (job.horizontal != nullptr) job.horizontal = &kPaddedAffineFilters[mv.x & 15];
    if (job.vertical != nullptr) job.vertical = &kPaddedAffineFilters[mv.y & 15];
  }
  kernels_.of(reference.component()).to_intermediates(job, target);
}

template <class Pixel>
void BlockInterpolator<Pixel>::warp(const ReferencePlane<Pixel>& reference, const Rect& area, const AffineField& field,
                                    bool prof, View<Intermediate> target) {
  constexpr int kSide = kAffineSubblockSize;
  if (field.is_uniform() && !reference.scale().resampled) {
    return warp_uniformly(reference, area, field.at(0, 0), target);
  }
  const Rect block = reference.block_of(area);
  const View<Point> vectors{subblock_vectors_.data(), block.width / kSide};
  list_subblock_vectors(reference, field, {block.width / kSide, block.height / kSide}, vectors);
  if (reference.scale().resampled) {
    for (int y = 0; y < block.height; y += kSide) {
      for (int x = 0; x < block.width; x += kSide) {
        const Point mv = vectors.at(x / kSide, y / kSide);
        resample(reference, {block.x + x, block.y + y, kSide, kSide}, {mv.x, mv.y}, {.affine = true},
                 target.offset(x, y));
      }
    }
  } else if (prof && reference.component() == kLuma) {
    const ProfPattern pattern = prof_pattern(field);
    interpolate_subblocks(reference, block, vectors, &pattern, target);
  } else {
    interpolate_subblocks(reference, block, vectors, nullptr, target);
  }
}

template class BlockInterpolator<uint8_t>;
template class BlockInterpolator<uint16_t>;

}  // namespace quintet
