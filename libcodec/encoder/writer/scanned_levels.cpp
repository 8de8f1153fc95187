#include "encoder/writer/scanned_levels.h"

#include <algorithm>
#include <cstdlib>

#include "entropy/residual_rules.h"

namespace quintet {
namespace {

constexpr std::array<Point, 5> kTemplate{{{1, 0}, {2, 0}, {0, 1}, {0, 2}, {1, 1}}};

// Enters a source into the first of the tables that has none for the place yet.
template <size_t kCount>
void add_source(std::array<PlaceBytes, kCount>& tables, int place, uint8_t source) {
  const auto is_free = [place](const PlaceBytes& table) { return table[place] == kNoSource; };
  (*std::find_if(tables.begin(), tables.end(), is_free))[place] = source;
}

void add_template(SubblockShape& shape, int place, Size size, const DiagonalScan& scan) {
  for (const Point offset : kTemplate) {
    const int x = shape.columns[place] + offset.x;
    const int y = shape.rows[place] + offset.y;
    // A sub-block that is one sample thin has no neighbours across.
    if ((size.width == 1 && x > 0) || (size.height == 1 && y > 0)) continue;
    const uint8_t source = scan.places[(y % size.height) * size.width + x % size.width];
    if (x >= size.width && y >= size.height) {
      shape.corner_sources[place] = source;
    } else if (x >= size.width) {
      add_source(shape.right_sources, place, source);
    } else if (y >= size.height) {
      add_source(shape.below_sources, place, source);
    } else {
      add_source(shape.inner_sources, place, source);
      shape.reach[source][source / 4 - place / 4] |= 0xFFU << (8 * (place % 4));
    }
  }
}

void add_move(WordShuffle& shuffle, int to, int from) {
  for (int byte = 0; byte < 2; ++byte) {
    const int target = 2 * (to % 8) + byte;
    shuffle[to / 8][from / 8][target] = static_cast<uint8_t>(2 * (from % 8) + byte);
    shuffle[to / 8][1 - from / 8][target] = kNoSource;
  }
}

SubblockShape make_shape(int log2_width, int log2_height) {
  const Size size{1 << log2_width, 1 << log2_height};
  const DiagonalScan& scan = kDiagonalScans[log2_width][log2_height];
  SubblockShape shape{};
  shape.corner_sources.fill(kNoSource);
  shape.inner_sources.fill(shape.corner_sources);
  shape.right_sources.fill(shape.corner_sources);
  shape.below_sources.fill(shape.corner_sources);
  for (int place = 0; place < size.area(); ++place) {
    const ScanPoint point = scan.points[place];
    shape.columns[place] = point.x;
    shape.rows[place] = point.y;
    shape.diagonals[place] = point.x + point.y;
    add_template(shape, place, size, scan);
    add_move(shape.to_scan, place, point.y * size.width + point.x);
    add_move(shape.to_raster, point.y * size.width + point.x, place);
  }
  return shape;
}

constexpr LevelContextTerms make_terms(bool chroma) {
  LevelContextTerms terms{};
  const int significance = significance_context(chroma, 0, 0, 0);
  for (int i = 0; i < kPlaces; ++i) {
    terms.significance_by_diagonal[i] =
        static_cast<uint8_t>(significance_context(chroma, i, 0, 0) - ctx::kSigCoeffFlag);
    terms.significance_by_sum[i] = static_cast<uint8_t>(significance_context(chroma, 0, i, 0) - significance);
    terms.significance_by_state[i] = static_cast<uint8_t>(significance_context(chroma, 0, 0, i & 3) - significance);
    terms.increment_by_diagonal[i] = static_cast<uint8_t>(level_increment(chroma, i, 0));
    terms.increment_by_excess[i] = static_cast<uint8_t>(level_increment(chroma, 0, i) - level_increment(chroma, 0, 0));
  }
  return terms;
}

Size extent_of(const ScannedLevels& levels) {
  const CodedArea& area = levels.area;
  int column = 0;
  int row = 0;
  for (uint64_t rest = levels.coded; rest != 0; rest &= rest - 1) {
    const ScanPoint cell = area.subblock_scan().points[std::countr_zero(rest)];
    column = std::max<int>(column, cell.x);
    row = std::max<int>(row, cell.y);
  }
  return {std::min(round_up((column + 1) << area.log2_subblock_width, 4), area.width()),
          std::min(round_up((row + 1) << area.log2_subblock_height, 4), area.height())};
}

}  // namespace

const SubblockShape& shape_of(const CodedArea& area) {
  static const std::array<SubblockShape, 6> kShapes{make_shape(0, 4), make_shape(1, 3), make_shape(2, 2),
                                                    make_shape(3, 1), make_shape(4, 0), make_shape(1, 1)};
  return area.subblock_levels() == kPlaces ? kShapes[area.log2_subblock_width] : kShapes.back();
}

const LevelContextTerms& level_context_terms(bool chroma) {
  static constexpr std::array<LevelContextTerms, 2> kTerms{make_terms(false), make_terms(true)};
  return kTerms[static_cast<int>(chroma)];
}

PlaceMask SubblockReader::read_thin(SubblockValues& target, Point origin, int threshold) const {
  target = {};
  PlaceMask significant = 0;
  for (int n = 0; n < places_; ++n) {
    const int x = origin.x + shape_.columns[n];
    const int y = origin.y + shape_.rows[n];
    if (x < size_.width && y < size_.height) target[n] = std::max<int16_t>(values_.at(x, y), -INT16_MAX);
    significant |= static_cast<PlaceMask>(std::abs(target[n]) >= threshold) << n;
  }
  return significant;
}

void ScannedLevels::load(const LevelKernels& kernels, const int16_t* buffer, LevelBox box) {
  const SubblockReader reader(kernels, shape, area, buffer + box.offset, {box.width, box.height});
  for (int y = 0; y < box.height; y += 1 << area.log2_subblock_height) {
    for (int x = 0; x < box.width; x += 1 << area.log2_subblock_width) {
      const int subblock = area.subblock_of({x, y});
      note(subblock, reader.read(subblocks[subblock], {x, y}, 1));
    }
  }
}

LevelBox ScannedLevels::store(const LevelKernels& kernels, int16_t* buffer) const {
  const Size extent = extent_of(*this);
  const bool square = area.log2_subblock_width == 2;
  if (!square || coded != 1) std::fill_n(buffer, extent.area(), 0);
  for (uint64_t rest = coded; rest != 0; rest &= rest - 1) {
    const int subblock = std::countr_zero(rest);
    const View<int16_t> target = View<int16_t>{buffer, extent.width}.offset(area.subblock_origin(subblock));
    if (square) {
      kernels.scatter(target, subblocks[subblock], shape);
      continue;
    }
    for (int n = 0; n < area.subblock_levels(); ++n) {
      target.at(shape.columns[n], shape.rows[n]) = subblocks[subblock][n];
    }
  }
  return {0, static_cast<uint8_t>(extent.width), static_cast<uint8_t>(extent.height)};
}

}  // namespace quintet
