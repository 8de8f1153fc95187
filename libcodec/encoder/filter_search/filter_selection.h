// Gives each CTB the best of several filters, or none.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace quintet {

struct AlfAps;

// Indexed by id, with null for those that cannot be used.
using ApsTable = std::span<const std::shared_ptr<const AlfAps>>;

// In place of the id of an APS that the picture brings itself.
inline constexpr int kNewAps = -1;
inline constexpr int kApsIdBits = 3;

struct FilterOption {
  std::span<const float> gains;  // For each CTB.
  double index_bits = 0;         // What a CTB pays for naming it, beyond its flag.
};

struct FilterSelection {
  static constexpr int8_t kOff = -1;

  std::vector<int8_t> choices;  // For each CTB. Empty if the slices are better off without the flags.
  double gain = 0;              // Less the bits of the flags and indices.

  bool is_used() const { return !choices.empty(); }
  int choice(size_t ctb) const { return is_used() ? choices[ctb] : kOff; }
};

// `header_bits` are paid if any CTB uses a filter.
FilterSelection select_filters(std::span<const FilterOption> options, double header_bits);

}  // namespace quintet
