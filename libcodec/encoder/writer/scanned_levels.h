// The levels of a transform block in the order of residual_coding: the form in which they are chosen and written.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "coding/coding_unit.h"
#include "dsp/levels.h"
#include "entropy/scan.h"

namespace quintet {

inline constexpr int kMaxSubblocks = 64;

// -1 if no bit is set.
constexpr int highest_bit(uint64_t bits) {
  return 63 - std::countl_zero(bits);
}

// The places from 0 up to and including `place`, which may be -1.
constexpr PlaceMask places_up_to(int place) {
  return (1U << (place + 1)) - 1;
}

const SubblockShape& shape_of(const CodedArea& area);
const LevelContextTerms& level_context_terms(bool chroma);

// Reads the sub-blocks of an array of that size, whose rows have no gaps. Values beyond it count as zero.
class SubblockReader {
 public:
  SubblockReader(const LevelKernels& kernels, const SubblockShape& shape, const CodedArea& area, const int16_t* values,
                 Size size)
      : kernels_(kernels),
        shape_(shape),
        values_{values, size.width},
        size_(size),
        places_(area.subblock_levels()),
        square_(area.log2_subblock_width == 2) {}

  // Tells which magnitudes reach the threshold.
  PlaceMask read(SubblockValues& target, Point origin, int threshold) const {
    if (square_) return kernels_.gather(target, values_.offset(origin), shape_, threshold);
    return read_thin(target, origin, threshold);
  }

 private:
  PlaceMask read_thin(SubblockValues& target, Point origin, int threshold) const;

  const LevelKernels& kernels_;
  const SubblockShape& shape_;
  View<const int16_t> values_;
  Size size_;
  int places_;
  bool square_;
};

// Sub-blocks are indexed by their place in the scan. Only those that are coded are initialised.
struct ScannedLevels {
  CodedArea area;
  const SubblockShape& shape;
  uint64_t coded = 0;  // A bit for each sub-block with a level other than zero.
  std::array<uint16_t, kMaxSubblocks> nonzero;
  std::array<SubblockValues, kMaxSubblocks> subblocks;  // TransCoeffLevel

  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): clearing would cost more than most blocks do
  explicit ScannedLevels(const CodedArea& coded_area) : area(coded_area), shape(shape_of(coded_area)) {}

  bool is_coded(int subblock) const { return ((coded >> subblock) & 1) != 0; }
  int last_subblock() const { return highest_bit(coded); }
  int last_place() const { return highest_bit(nonzero[last_subblock()]); }

  // Once for each sub-block, after filling it.
  void note(int subblock, PlaceMask nonzero_places) {
    nonzero[subblock] = static_cast<uint16_t>(nonzero_places);
    coded |= static_cast<uint64_t>(nonzero_places != 0) << subblock;
  }

  // Only into levels that are still empty.
  void load(const LevelKernels& kernels, const int16_t* buffer, LevelBox box);
  // Into the smallest box, at offset 0.
  LevelBox store(const LevelKernels& kernels, int16_t* buffer) const;
};

// What the sub-blocks visited so far mean for the contexts of the next. All others count as zero.
class InfluenceGrid {
 public:
  static constexpr Influence kNone{};

  // Marks the sub-block as coded. The caller fills in its influence.
  Influence& add(ScanPoint cell) {
    coded_[index(cell)] = true;
    return cells_[index(cell)];
  }
  void remove(ScanPoint cell) { coded_[index(cell)] = false; }

  bool right_or_below_coded(ScanPoint cell) const { return coded_[index(cell) + 1] || coded_[index(cell) + kStride]; }

  SubblockNeighbours neighbours(ScanPoint cell) const {
    const auto at = [&](int offset) { return coded_[index(cell) + offset] ? &cells_[index(cell) + offset] : &kNone; };
    return {at(1), at(kStride), at(kStride + 1)};
  }

 private:
  static constexpr int kStride = 9;
  static constexpr int kCells = kStride * kStride;
  static int index(ScanPoint cell) { return cell.y * kStride + cell.x; }

  std::array<bool, kCells> coded_{};
  std::array<Influence, kCells> cells_;
};

}  // namespace quintet
