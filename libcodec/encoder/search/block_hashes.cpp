#include "encoder/search/block_hashes.h"

#include <numeric>

namespace quintet {
namespace {

constexpr int kSide = BlockHashes::kSide;
constexpr int kBucketBits = 16;
constexpr int kMaxProbesPerSide = 3;
constexpr uint32_t kRowFactor = 0x9E3779B1;

struct Row {
  uint32_t hash;
  bool plain;
};

template <class Pixel>
Row read_row(const Pixel* samples) {
  constexpr uint64_t kRepeat = ~uint64_t{0} / std::numeric_limits<Pixel>::max();
  std::array<uint64_t, sizeof(Pixel)> words;
  std::memcpy(words.data(), samples, sizeof words);
  uint64_t mixed = 0;
  bool plain = true;
  for (const uint64_t word : words) {
    mixed = (mixed ^ word ^ (word >> 29)) * 0xBF58476D1CE4E5B9;
    plain = plain && word == samples[0] * kRepeat;
  }
  return {static_cast<uint32_t>(mixed >> 32), plain};
}

// The hash of the last eight rows of one column of blocks.
class RollingHash {
 public:
  // `leaving` is the hash of the row eight rows up, or 0.
  void add(Row row, uint32_t leaving) {
    constexpr uint32_t kSquared = kRowFactor * kRowFactor;
    hash_ = hash_ * kRowFactor + row.hash - leaving * (kSquared * kSquared * kSquared * kSquared);
    plain_rows_ = row.plain ? plain_rows_ + 1 : 0;
    equal_rows_ = row.hash == last_row_ ? equal_rows_ + 1 : 1;
    last_row_ = row.hash;
  }

  bool is_listed() const { return plain_rows_ < kSide && equal_rows_ < kSide; }
  uint32_t hash() const { return hash_; }

 private:
  uint32_t hash_ = 0;
  uint32_t last_row_ = 0;
  int plain_rows_ = 0;
  int equal_rows_ = 0;
};

uint32_t bucket_of(uint32_t hash) {
  return hash >> (32 - kBucketBits);
}

struct Entry {
  uint32_t hash;
  uint16_t x;
  uint16_t y;
};

template <class Pixel>
std::vector<Entry> hash_all_blocks(const Plane<Pixel>& luma) {
  const int columns = luma.width - kSide + 1;
  std::vector<RollingHash> hashes(columns);
  std::vector<uint32_t> recent_rows(static_cast<size_t>(columns) * kSide);
  std::vector<Entry> entries;
  for (int y = 0; y < luma.height; ++y) {
    uint32_t* recent = &recent_rows[static_cast<size_t>(y % kSide) * columns];
    for (int x = 0; x < columns; ++x) {
      const Row row = read_row(&luma.at(x, y));
      hashes[x].add(row, std::exchange(recent[x], row.hash));
      if (y + 1 >= kSide && hashes[x].is_listed()) {
        entries.push_back({hashes[x].hash(), static_cast<uint16_t>(x), static_cast<uint16_t>(y + 1 - kSide)});
      }
    }
  }
  return entries;
}

std::optional<uint32_t> hash_at(const Frame& picture, Point origin) {
  RollingHash rolling;
  with_sample_type(picture.format.bit_depth, [&]<class Pixel>(Pixel) {
    const View<Pixel> block = picture.at_luma<Pixel>(kLuma, origin);
    for (int y = 0; y < kSide; ++y) rolling.add(read_row(block.row(y)), 0);
  });
  return rolling.is_listed() ? std::optional(rolling.hash()) : std::nullopt;
}

}  // namespace

void BlockHashes::build() const {
  const std::vector<Entry> entries = with_sample_type(
      source_.format.bit_depth, [&]<class Pixel>(Pixel) { return hash_all_blocks(source_.plane<Pixel>(kLuma)); });
  starts_.assign((size_t{1} << kBucketBits) + 1, 0);
  for (const Entry& entry : entries) ++starts_[bucket_of(entry.hash)];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  places_.resize(entries.size());
  for (auto entry = entries.rbegin(); entry != entries.rend(); ++entry) {
    places_[--starts_[bucket_of(entry->hash)]] = {entry->x, entry->y, static_cast<uint16_t>(entry->hash)};
  }
}

auto BlockHashes::find(const Frame& picture, const Rect& block) const -> Matches {
  const Size size = picture.format.size;
  Matches rarest;
  for (int y = block.y; y < block.bottom(); y += std::max(kSide, ceil_div(block.height, kMaxProbesPerSide))) {
    for (int x = block.x; x < block.right(); x += std::max(kSide, ceil_div(block.width, kMaxProbesPerSide))) {
      const Point probe{std::min(x, size.width - kSide), std::min(y, size.height - kSide)};
      const std::optional<uint32_t> hash = hash_at(picture, probe);
      if (!hash) continue;
      std::call_once(built_, [this] { build(); });
      const uint32_t bucket = bucket_of(*hash);
      const std::span places = std::span(places_).subspan(starts_[bucket], starts_[bucket + 1] - starts_[bucket]);
      if (rarest.places.empty() || (!places.empty() && places.size() < rarest.places.size())) {
        rarest = {probe, static_cast<uint16_t>(*hash), places};
      }
    }
  }
  return rarest;
}

}  // namespace quintet
