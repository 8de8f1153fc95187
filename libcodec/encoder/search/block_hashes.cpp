#include "encoder/search/block_hashes.h"

#include <algorithm>
#include <numeric>
#include <optional>

namespace quintet {
namespace {

constexpr int kSide = BlockHashes::kSide;
constexpr int kBucketBits = 16;
constexpr int kMaxProbesPerSide = 3;
// Between the darkest and the lightest cell. Fainter blocks are cheap without a match.
constexpr int kLeastContrast = 32;

// A block is seen as 4x4 cells, each the sum of 2x2 samples on the scale of 8 bits.
constexpr int kCellsPerSide = kSide / 2;
using CellRows = std::array<const int16_t*, kCellsPerSide>;  // Each has a cell at every column.

// Blocks are described this many columns at a time, in 16 bits, so that compilers can use vector instructions.
constexpr int kBatch = 16;

template <int kCount, class Pixel>
void sum_cells(View<const Pixel> samples, int bit_depth, int16_t* cells) {
  std::array<uint16_t, kCount> sums;
  const Pixel* upper = samples.row(0);
  const Pixel* lower = samples.row(1);
  for (int x = 0; x < kCount; ++x) sums[x] = static_cast<uint16_t>(upper[x] + upper[x + 1] + lower[x] + lower[x + 1]);
  for (int x = 0; x < kCount; ++x) cells[x] = static_cast<int16_t>(sums[x] >> (bit_depth - 8));
}

// The blocks that start at kCount columns in a row.
template <int kCount>
class Signatures {
 public:
  Signatures(const CellRows& rows, int first_column, Likeness likeness) : likeness_(likeness) {
    const auto for_each_cell = [&](auto visit) {
      for (const int16_t* row : rows) {
        for (int offset = first_column; offset < first_column + kSide; offset += 2) {
          for (int x = 0; x < kCount; ++x) visit(x, row[offset + x]);
        }
      }
    };
    darkest_.fill(INT16_MAX);
    for_each_cell([&](int x, int16_t cell) {
      sum_[x] = static_cast<int16_t>(sum_[x] + cell);
      darkest_[x] = std::min(darkest_[x], cell);
      lightest_[x] = std::max(lightest_[x], cell);
    });
    for (int x = 0; x < kCount; ++x) listed_ = static_cast<int16_t>(listed_ + is_listed(x));
    if (listed_ == 0) return;
    if (likeness == Likeness::Equal) {
      for_each_cell([&](int x, int16_t cell) { pattern_[x] = static_cast<uint16_t>(pattern_[x] * 0x5E37 + cell); });
    } else {
      for_each_cell([&](int x, int16_t cell) {
        pattern_[x] = static_cast<uint16_t>(2 * pattern_[x] + (cell > static_cast<int16_t>(sum_[x] >> 4)));
      });
    }
  }

  bool any_listed() const { return listed_ > 0; }
  bool is_listed(int x) const { return contrast(x) >= kLeastContrast; }

  // Similar blocks agree in which cells are lighter than their mean, and roughly in brightness and contrast.
  uint32_t hash(int x) const {
    const uint32_t level = likeness_ == Likeness::Equal ? sum_[x] : sum_[x] >> 12 | (contrast(x) & ~0xFF);
    return (level << 16 | pattern_[x]) * 0x9E3779B1;
  }

 private:
  int16_t contrast(int x) const { return static_cast<int16_t>(lightest_[x] - darkest_[x]); }

  Likeness likeness_;
  int16_t listed_ = 0;
  std::array<int16_t, kCount> sum_{};
  std::array<int16_t, kCount> darkest_;
  std::array<int16_t, kCount> lightest_{};
  std::array<uint16_t, kCount> pattern_{};
};

uint32_t bucket_of(uint32_t hash) {
  return hash >> (32 - kBucketBits);
}

struct Entry {
  uint32_t hash;
  uint16_t x;
  uint16_t y;
};

// Reads up to a batch beyond the end of each row, as kernels may.
template <class Pixel>
std::vector<Entry> hash_all_blocks(const Frame& picture, Likeness likeness) {
  const Size size = picture.format.size;
  const int columns = size.width - kSide + 1;
  const size_t stride = size.width + 2 * kBatch;
  std::vector<int16_t> recent_cells(stride * kSide);
  const auto cells_of_row = [&](int y) { return &recent_cells[y % kSide * stride]; };
  std::vector<Entry> entries;
  for (int row = 0; row + 1 < size.height; ++row) {
    for (int x = 0; x < size.width; x += kBatch) {
      sum_cells<kBatch, Pixel>(picture.view<Pixel>(kLuma).offset(x, row), picture.format.bit_depth,
                               cells_of_row(row) + x);
    }
    const int y = row + 2 - kSide;
    if (y < 0) continue;
    const CellRows rows{cells_of_row(y), cells_of_row(y + 2), cells_of_row(y + 4), cells_of_row(y + 6)};
    for (int first = 0; first < columns; first += kBatch) {
      const Signatures<kBatch> batch(rows, first, likeness);
      for (int i = 0; batch.any_listed() && i < std::min(kBatch, columns - first); ++i) {
        if (batch.is_listed(i)) {
          entries.push_back({batch.hash(i), static_cast<uint16_t>(first + i), static_cast<uint16_t>(y)});
        }
      }
    }
  }
  return entries;
}

std::optional<uint32_t> hash_at(const Frame& picture, Point origin, Likeness likeness) {
  std::array<std::array<int16_t, kSide>, kCellsPerSide> cells;
  with_sample_type(picture.format.bit_depth, [&]<class Pixel>(Pixel) {
    const View<const Pixel> block = picture.at_luma<Pixel>(kLuma, origin);
    for (int row = 0; row < kCellsPerSide; ++row) {
      sum_cells<kSide>(block.offset(0, 2 * row), picture.format.bit_depth, cells[row].data());
    }
  });
  const Signatures<1> one({cells[0].data(), cells[1].data(), cells[2].data(), cells[3].data()}, 0, likeness);
  return one.any_listed() ? std::optional(one.hash(0)) : std::nullopt;
}

}  // namespace

void BlockHashes::build(Table& table, Likeness likeness) const {
  const std::vector<Entry> entries = with_sample_type(
      source_.format.bit_depth, [&]<class Pixel>(Pixel) { return hash_all_blocks<Pixel>(source_, likeness); });
  table.starts.assign((size_t{1} << kBucketBits) + 1, 0);
  for (const Entry& entry : entries) ++table.starts[bucket_of(entry.hash)];
  std::partial_sum(table.starts.begin(), table.starts.end(), table.starts.begin());
  table.places.resize(entries.size());
  for (auto entry = entries.rbegin(); entry != entries.rend(); ++entry) {
    table.places[--table.starts[bucket_of(entry->hash)]] = {entry->x, entry->y, static_cast<uint16_t>(entry->hash)};
  }
  table.built = true;
}

// Not std::call_once, which hangs after an exception on some systems.
auto BlockHashes::table_of(Likeness likeness) const -> const Table& {
  Table& table = tables_[static_cast<size_t>(likeness)];
  if (table.built) return table;
  const std::lock_guard lock(table.building);
  if (!table.built) build(table, likeness);
  return table;
}

auto BlockHashes::find(const Frame& picture, const Rect& block, Likeness likeness) const -> Parts {
  const Size size = picture.format.size;
  Parts parts;
  for (int y = block.y; y < block.bottom(); y += std::max(kSide, ceil_div(block.height, kMaxProbesPerSide))) {
    for (int x = block.x; x < block.right(); x += std::max(kSide, ceil_div(block.width, kMaxProbesPerSide))) {
      const Point probe{std::min(x, size.width - kSide), std::min(y, size.height - kSide)};
      const std::optional<uint32_t> hash = hash_at(picture, probe, likeness);
      if (!hash) continue;
      const Table& table = table_of(likeness);
      const uint32_t first = table.starts[bucket_of(*hash)];
      const std::span places = std::span(table.places).subspan(first, table.starts[bucket_of(*hash) + 1] - first);
      if (places.empty()) continue;
      const auto is_rarer = [&](const Matches& other) { return other.places.size() <= places.size(); };
      Matches* const place = std::partition_point(parts.begin(), parts.end(), is_rarer);
      parts.push_back({probe, static_cast<uint16_t>(*hash), places});
      std::rotate(place, parts.end() - 1, parts.end());
    }
  }
  return parts;
}

}  // namespace quintet
