// Finds the places in a source picture where an 8x8 block occurs exactly, for text and graphics.
#pragma once

#include <cstdint>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "base/frame.h"

namespace quintet {

// Thread-safe. The table is made by the first search, so a picture that nobody asks about costs nothing.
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

    // Calls `visit` with the displacement, in whole samples, of the matches in rows first_row..end_row - 1.
    template <class Visit>
    void for_each_in_rows(int first_row, int end_row, Visit visit) const {
      auto place = std::partition_point(places.begin(), places.end(), [&](const Place& p) { return p.y < first_row; });
      for (; place != places.end() && place->y < end_row; ++place) {
        if (place->check == check) visit(Point{place->x - probe.x, place->y - probe.y});
      }
    }

    // The same from the last to the first, while `visit` returns true.
    template <class Visit>
    void while_rising(int first_row, int end_row, Visit visit) const {
      auto place = std::partition_point(places.begin(), places.end(), [&](const Place& p) { return p.y < end_row; });
      while (place != places.begin() && (--place)->y >= first_row) {
        if (place->check == check && !visit(Point{place->x - probe.x, place->y - probe.y})) return;
      }
    }
  };

  explicit BlockHashes(Frame source) : source_(std::move(source)) {}

  // Looks for the rarest of a few 8x8 parts of a block of `picture`, or for the one that starts with it if it is
  // smaller. Parts that are plain along their rows or columns match all too often, and are not listed.
  Matches find(const Frame& picture, const Rect& block) const;

 private:
  void build() const;

  Frame source_;
  mutable std::once_flag built_;
  mutable std::vector<uint32_t> starts_;  // Of each bucket, and the end of the last.
  mutable std::vector<Place> places_;
};

}  // namespace quintet
