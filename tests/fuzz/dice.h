// Random choices that favour the ends of a range, where faults live.
#pragma once

#include <initializer_list>
#include <iterator>

#include "support/random.h"

namespace quintet::testing {

class Dice : public Random {
 public:
  using Random::Random;

  bool coin() { return one_in(2); }
  bool mostly() { return !one_in(4); }
  int below(size_t count) { return static_cast<int>(next() % count); }
  int in(int low, int high) { return one_in(4) ? (coin() ? low : high) : between(low, high); }

  // Tosses a coin for each.
  void toss(std::initializer_list<bool*> flags) {
    for (bool* flag : flags) *flag = coin();
  }

  template <class List>
  auto& pick(List& list) {
    return list[below(std::size(list))];
  }
};

}  // namespace quintet::testing
