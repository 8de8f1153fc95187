#include "encoder/filter_search/class_merging.h"

#include <algorithm>
#include <limits>
#include <vector>

namespace quintet {
namespace {

using LumaCorrelation = Correlation<kAlfLumaInputs>;

// Of all but the coefficients: the clip flag, the number of filters and the index of each class.
int bits_of_class_map(int filter_count) {
  return 1 + 2 * floor_log2(filter_count) + 1 + kAlfClasses * ceil_log2(filter_count);
}

// Groups of classes. Each is named by one of its classes.
class Grouping {
 public:
  using Leaders = std::array<uint8_t, kAlfClasses>;

  // A class that could not even pay for the shortest of filters gets no group of its own.
  explicit Grouping(const ClassCorrelations& classes) : sums_(classes) {
    constexpr double kShortestFilterBits = 16;
    for (int i = 0; i < kAlfClasses; ++i) {
      leaders_[i] = static_cast<uint8_t>(i);
      ideal_[i] = classes[i].empty() ? 0 : ideal_gain(classes[i]);
      if (ideal_[i] > kShortestFilterBits) groups_.push_back(i);
    }
    if (groups_.empty()) groups_.push_back(0);
    const std::vector<int> founders = groups_;
    for (int i = 0; i < kAlfClasses; ++i) {
      if (!std::binary_search(founders.begin(), founders.end(), i)) absorb(nearest_group(i), i);
    }
    for (const int group : groups_) {
      net_gains_[group] = design_filter(sums_[group], false).gain;
      for (const int other : groups_) {
        if (other < group) losses_[other][group] = loss_of_merging(other, group);
      }
    }
  }

  int count() const { return static_cast<int>(groups_.size()); }
  const Leaders& leaders() const { return leaders_; }

  double net_gain() const {
    double gain = -bits_of_class_map(count());
    for (const int group : groups_) gain += net_gains_[group];
    return gain;
  }

  void merge_closest() {
    int kept = groups_[0];
    int gone = groups_[1];
    for (const int a : groups_) {
      for (const int b : groups_) {
        if (a >= b || losses_[a][b] >= losses_[kept][gone]) continue;
        kept = a;
        gone = b;
      }
    }
    std::erase(groups_, gone);
    absorb(kept, gone);
    net_gains_[kept] = design_filter(sums_[kept], false).gain;
    for (const int other : groups_) {
      if (other != kept) losses_[std::min(kept, other)][std::max(kept, other)] = loss_of_merging(kept, other);
    }
  }

 private:
  double loss_of_merging(int a, int b) const {
    LumaCorrelation both = sums_[a];
    both += sums_[b];
    return ideal_[a] + ideal_[b] - ideal_gain(both);
  }

  int nearest_group(int filter_class) const {
    int nearest = groups_[0];
    if (sums_[filter_class].empty() || count() == 1) return nearest;
    double least = std::numeric_limits<double>::max();
    for (const int group : groups_) {
      const double loss = loss_of_merging(group, filter_class);
      if (loss < least) nearest = group;
      least = std::min(least, loss);
    }
    return nearest;
  }

  void absorb(int kept, int gone) {
    std::replace(leaders_.begin(), leaders_.end(), gone, kept);
    if (sums_[gone].empty()) return;
    sums_[kept] += sums_[gone];
    ideal_[kept] = ideal_gain(sums_[kept]);
  }

  ClassCorrelations sums_;
  std::vector<int> groups_;  // Rising.
  Leaders leaders_{};
  std::array<double, kAlfClasses> ideal_{};
  std::array<double, kAlfClasses> net_gains_{};
  std::array<std::array<double, kAlfClasses>, kAlfClasses> losses_{};  // By the lower group, then the higher.
};

Grouping::Leaders best_grouping(const ClassCorrelations& classes) {
  Grouping grouping(classes);
  Grouping::Leaders best = grouping.leaders();
  double best_gain = grouping.net_gain();
  while (grouping.count() > 1) {
    grouping.merge_closest();
    if (grouping.net_gain() < best_gain) continue;
    best_gain = grouping.net_gain();
    best = grouping.leaders();
  }
  return best;
}

}  // namespace

int LumaFilters::bits() const {
  int sum = bits_of_class_map(filters.size());
  for (const auto& filter : filters) sum += filter_bits<kAlfLumaInputs>(filter);
  return sum;
}

LumaFilters design_luma_filters(const ClassCorrelations& classes) {
  const Grouping::Leaders leaders = best_grouping(classes);
  LumaFilters design;
  for (int leader = 0; leader < kAlfClasses; ++leader) {
    if (leaders[leader] != leader) continue;
    LumaCorrelation sum;
    for (int i = 0; i < kAlfClasses; ++i) {
      if (leaders[i] != leader) continue;
      sum += classes[i];
      design.filter_of_class[i] = static_cast<uint8_t>(design.filters.size());
    }
    design.filters.push_back(design_filter(sum, true).filter);
  }
  return design;
}

}  // namespace quintet
