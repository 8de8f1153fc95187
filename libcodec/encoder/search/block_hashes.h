// Finds the places in a source picture where an 8x8 block occurs again, for text and graphics.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <mutex>
#include <span>
#include <vector>

#include "base/fixed_vector.h"
#include "base/frame.h"

namespace quintet {

// Exact copies come from scrolling and from moved windows. Glyphs repeat only roughly once they are scaled, dithered or
// placed between samples, and are found by the pattern of their light and dark parts.
enum class Likeness : uint8_t { Equal, Similar };

// Thread-safe. Each table is made by the first search that needs it, so a picture that nobody asks about costs nothing.
class BlockHashes {
 public:
  static constexpr int kSide = 8;

  // In raster order.
  struct Place {
    uint16_t x;
    uint16_t y;
    uint16_t check;  // More bits of the hash than the table is indexed by.
  };

  struct Matches {
    Point probe;  // The 8x8 block that was looked for.
    uint16_t check = 0;
    std::span<const Place> places;  // Those with another check are not matches.

    // Calls `visit` with the displacement, in whole samples, of at most `count` matches in the rows around the probe's.
    template <class Visit>
    void for_each_near(size_t count, Visit visit) const {
      count = std::min(count, places.size());
      const size_t above = places_above(probe.y);
      for (const Place& place :
           places.subspan(std::min(places.size() - count, above - std::min(above, count / 2)), count)) {
        if (place.check == check) visit(Point{place.x - probe.x, place.y - probe.y});
      }
    }

    // The same from row end_row - 1 up to first_row, while `visit` returns true.
    template <class Visit>
    void while_rising(int first_row, int end_row, Visit visit) const {
      for (size_t i = places_above(end_row); i-- > 0 && places[i].y >= first_row;) {
        if (places[i].check == check && !visit(Point{places[i].x - probe.x, places[i].y - probe.y})) return;
      }
    }

    size_t places_above(int row) const {
      return std::partition_point(places.begin(), places.end(), [&](const Place& p) { return p.y < row; }) -
             places.begin();
    }
  };

  explicit BlockHashes(Frame source) : source_(std::move(source)) {}

  using Parts = FixedVector<Matches, 9>;

  // The matches of a few 8x8 parts of a block of `picture`, the rarest first. A smaller block is looked for together
  // with what follows it. Parts that are nearly flat are left out.
  Parts find(const Frame& picture, const Rect& block, Likeness likeness) const;

 private:
  struct Table {
    std::atomic<bool> built = false;
    std::mutex building;
    std::vector<uint32_t> starts;  // Of each bucket, and the end of the last.
    std::vector<Place> places;
  };

  void build(Table& table, Likeness likeness) const;
  const Table& table_of(Likeness likeness) const;

  Frame source_;
  mutable std::array<Table, 2> tables_;
};

}  // namespace quintet
