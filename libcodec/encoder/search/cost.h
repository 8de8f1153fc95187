// The currency of the search, and a short list ordered by it.
#pragma once

#include <algorithm>
#include <limits>

#include "base/fixed_vector.h"
#include "entropy/rate_table.h"

namespace quintet {

// Bits, plus errors converted to the bits that they are worth where they lie. Costs of blocks with different lambdas
// can therefore be added.
using Cost = float;
inline constexpr Cost kImpossible = std::numeric_limits<Cost>::infinity();

inline Cost bits_of(Rate rate) {
  return static_cast<Cost>(rate) * (1.0F / kRateOfBit);
}

// Keeps the cheapest of the items offered to it, cheapest first.
template <class T, size_t kCapacity>
class Ranking {
 public:
  struct Entry {
    T item;
    Cost cost;
  };

  explicit Ranking(int length = kCapacity) { reset(length); }

  void reset(int length) {
    length_ = std::min(length, static_cast<int>(kCapacity));
    entries_.clear();
  }

  // What an item must stay below to be kept.
  Cost bar() const { return entries_.size() < length_ ? kImpossible : entries_.back().cost; }
  Cost best_cost() const { return entries_.empty() ? kImpossible : entries_[0].cost; }

  void offer(const T& item, Cost cost) {
    if (cost >= bar()) return;
    if (entries_.size() < length_) entries_.push_back({item, cost});
    int place = std::min(entries_.size(), static_cast<int>(kCapacity)) - 1;
    for (; place > 0 && entries_[place - 1].cost > cost; --place) entries_[place] = entries_[place - 1];
    entries_[place] = {item, cost};
  }

  void drop_above(Cost limit) {
    while (!entries_.empty() && entries_.back().cost > limit) entries_.truncate(entries_.size() - 1);
  }

  // The best stays even if its cost is below zero, as that of an estimate can be.
  void keep_within(float factor, Cost slack = 0) { drop_above(std::max(best_cost(), best_cost() * factor + slack)); }

  bool empty() const { return entries_.empty(); }
  int size() const { return entries_.size(); }
  const T& operator[](int place) const { return entries_[place].item; }
  const Entry* begin() const { return entries_.begin(); }
  const Entry* end() const { return entries_.end(); }

 private:
  FixedVector<Entry, kCapacity> entries_;
  int length_ = 0;
};

}  // namespace quintet
