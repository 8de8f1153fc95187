#include "coding/residual/residual.h"

#include <algorithm>
#include <cstring>

#include "dsp/transform_matrices.h"
#include "entropy/scan.h"

namespace quintet {
namespace {

constexpr int kLfnstLevels = 16;
constexpr int kMaxLfnstRegion = 48;

// The coefficients that LFNST covers: 4x4, or 8x8 without its last quarter, in rows or (transposed) in columns.
class LfnstRegion {
 public:
  explicit LfnstRegion(const TransformBlock& block)
      : lfnst_(block.lfnst), side_(std::min(block.size.width, block.size.height) >= 8 ? 8 : 4) {}

  int side() const { return side_; }
  int count() const { return side_ == 8 ? kMaxLfnstRegion : kLfnstLevels; }
  const int16_t* matrix(LfnstWay way) const { return lfnst_matrix(way, count(), lfnst_.set, lfnst_.index); }

  // Calls visit(place in the region, offset in a block with that stride).
  template <class Visit>
  void for_each(int stride, Visit visit) const {
    const int along = lfnst_.transposed ? stride : 1;
    const int across = lfnst_.transposed ? 1 : stride;
    int place = 0;
    const auto four = [&](int start) {
      visit(place++, start), visit(place++, start + along), visit(place++, start + 2 * along),
          visit(place++, start + 3 * along);
    };
    for (int line = 0; line < side_; ++line) {
      four(line * across);
      if (side_ == 8 && line < 4) four(line * across + 4 * along);
    }
  }

 private:
  Lfnst lfnst_;
  int side_;
};

int scan_offset(int place, int stride) {
  const ScanPoint point = kDiagonalScans[2][2].points[place];
  return point.y * stride + point.x;
}

// Clause 8.7.3.
void scale_levels(const TransformKernels& kernels, const TransformBlock& block, const int16_t* levels, Size box,
                  int16_t* coefficients) {
  const int shift = block.scaling_shift() - block.scaling_qp() / 6;
  const int scale = block.level_scale();
  if (block.is_flat()) {
    kernels.scale(coefficients, levels, box.area(), kFlatWeight * scale, shift);
    return;
  }
  for (int y = 0; y < box.height; ++y) {
    for (int x = 0; x < box.width; ++x, ++levels) {
      *coefficients++ = *levels == 0 ? int16_t{0} : scale_level(*levels, block.weight(x, y) * scale, shift);
    }
  }
}

void accumulate(View<int16_t> levels, Size size, Bdpcm direction) {
  const Point back = direction == Bdpcm::Horizontal ? Point{1, 0} : Point{0, 1};
  for (int y = back.y; y < size.height; ++y) {
    for (int x = back.x; x < size.width; ++x) {
      levels.at(x, y) = saturate_to_int16(levels.at(x, y) + levels.at(x - back.x, y - back.y));
    }
  }
}

void reconstruct_skipped(const TransformKernels& kernels, const TransformBlock& block, const int16_t* levels, Size box,
                         int16_t* residual) {
  if (box != block.size || block.bdpcm != Bdpcm::None) {
    const View<int16_t> whole{residual, block.size.width};
    if (box != block.size) std::fill_n(residual, block.size.area(), 0);
    copy_block(whole, {levels, box.width}, box);
    if (block.bdpcm != Bdpcm::None) accumulate(whole, block.size, block.bdpcm);
    levels = residual;
  }
  scale_levels(kernels, block, levels, block.size, residual);
}

// Clause 8.7.4.2. Works in place, and gives the extent of the result, whose rows have no gaps.
Size inverse_lfnst(const TransformKernels& kernels, const TransformBlock& block, int16_t* coefficients, int stride) {
  const LfnstRegion region(block);
  alignas(32) std::array<int16_t, kLfnstLevels> input;
  alignas(32) std::array<int16_t, kMaxLfnstRegion> output;
  const int count = block.lfnst_coefficients();
  for (int i = 0; i < count; ++i) input[i] = coefficients[scan_offset(i, stride)];
  kernels.secondary(output.data(), input.data(), region.matrix(LfnstWay::Inverse), count, region.count());
  std::fill_n(coefficients + 32, 32, 0);
  region.for_each(region.side(), [&](int place, int offset) { coefficients[offset] = output[place]; });
  return {region.side(), region.side()};
}

bool has_only_dc(const int16_t* levels, Size box) {
  if (box != Size{4, 4}) return false;
  std::array<uint64_t, 3> lower_rows;
  std::memcpy(lower_rows.data(), levels + 4, sizeof(lower_rows));
  return (lower_rows[0] | lower_rows[1] | lower_rows[2]) == 0 && (levels[1] | levels[2] | levels[3]) == 0;
}

// The DCT-II of a lone DC coefficient is constant. The block holds a multiple of 16 samples.
void reconstruct_dc(const TransformBlock& block, int level, int16_t* residual) {
  const int coefficient =
      scale_level(level, block.weight(0, 0) * block.level_scale(), block.scaling_shift() - block.scaling_qp() / 6);
  const int column = round_shift(64 * coefficient, PrimaryTransform::kFirstInverseShift);
  std::array<int16_t, 16> piece;
  piece.fill(static_cast<int16_t>(round_shift(64 * column, block.second_inverse_shift())));
  for (int i = 0; i < block.size.area(); i += 16) std::memcpy(residual + i, piece.data(), sizeof(piece));
}

}  // namespace

void reconstruct_residual(const TransformKernels& kernels, const TransformBlock& block, const int16_t* levels, Size box,
                          int16_t* residual) {
  if (block.skip) {
    reconstruct_skipped(kernels, block, levels, box, residual);
    return;
  }
  const bool dct2_alone =
      block.horizontal == TransformType::Dct2 && block.vertical == TransformType::Dct2 && block.lfnst.index == 0;
  if (dct2_alone && has_only_dc(levels, box)) {
    reconstruct_dc(block, levels[0], residual);
    return;
  }
  CoefficientBuffer coefficients;
  scale_levels(kernels, block, levels, box, coefficients.data());
  if (block.lfnst.index != 0) box = inverse_lfnst(kernels, block, coefficients.data(), box.width);
  const Size kept = block.kept_size();
  kernels.inverse(residual, {coefficients.data(), box.width},
                  {std::min(box.width, kept.width), std::min(box.height, kept.height)}, block);
}

void forward_transform(const TransformKernels& kernels, const TransformBlock& block, const int16_t* residual,
                       int16_t* coefficients) {
  if (block.skip) {
    std::copy_n(residual, block.size.area(), coefficients);
  } else {
    kernels.forward(coefficients, residual, block);
  }
}

void forward_lfnst(const TransformKernels& kernels, const TransformBlock& block, const int16_t* primary,
                   int16_t* secondary) {
  const LfnstRegion region(block);
  const Size coded = block.coded_size();
  alignas(32) std::array<int16_t, kMaxLfnstRegion> input;
  alignas(32) std::array<int16_t, kLfnstLevels> output;
  region.for_each(coded.width, [&](int place, int offset) { input[place] = primary[offset]; });
  kernels.secondary(output.data(), input.data(), region.matrix(LfnstWay::Forward), region.count(), kLfnstLevels);
  std::fill_n(secondary, coded.area(), 0);
  for (int i = 0; i < block.lfnst_coefficients(); ++i) secondary[scan_offset(i, coded.width)] = output[i];
}

}  // namespace quintet
