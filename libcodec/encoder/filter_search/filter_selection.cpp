#include "encoder/filter_search/filter_selection.h"

#include <algorithm>

#include "encoder/quality_scale.h"

namespace quintet {

FilterSelection select_filters(std::span<const FilterOption> options, double header_bits) {
  if (options.empty()) return {};
  const size_t count = options[0].gains.size();
  FilterSelection selection{std::vector<int8_t>(count, 0), -header_bits};
  std::vector<double> gains(count);
  for (size_t ctb = 0; ctb < count; ++ctb) {
    for (size_t i = 0; i < options.size(); ++i) {
      const double gain = options[i].gains[ctb] - options[i].index_bits;
      if (i > 0 && gain <= gains[ctb]) continue;
      gains[ctb] = gain;
      selection.choices[ctb] = static_cast<int8_t>(i);
    }
  }

  // The flag's context adapts, so its price follows from how many CTBs set it.
  double on_bits = 1;
  double off_bits = 1;
  const auto pays = [&](double gain) { return gain - on_bits > -off_bits; };
  for (int round = 0; round < 2; ++round) {
    constexpr float kInertia = 3;
    const auto set = static_cast<float>(std::count_if(gains.begin(), gains.end(), pays));
    const float share = (set + kInertia) / (static_cast<float>(count) + 2 * kInertia);
    on_bits = -log2_of(share);
    off_bits = -log2_of(1 - share);
  }
  for (size_t ctb = 0; ctb < count; ++ctb) {
    selection.gain += pays(gains[ctb]) ? gains[ctb] - on_bits : -off_bits;
    if (!pays(gains[ctb])) selection.choices[ctb] = FilterSelection::kOff;
  }
  return selection.gain > 0 ? selection : FilterSelection{};
}

}  // namespace quintet
