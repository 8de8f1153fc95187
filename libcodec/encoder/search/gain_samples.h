// Outcomes of the search, to which the gain models are fitted. Only a build with -Dgain_samples=true writes them.
#pragma once

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <span>
#include <vector>

#include "coding/coding_unit.h"
#include "encoder/search/gain_model.h"

namespace quintet {

#ifdef QUINTET_GAIN_SAMPLES
inline constexpr bool kWritesGainSamples = true;
#else
inline constexpr bool kWritesGainSamples = false;
#endif

// All floats, so that a file of them is one matrix.
struct GainSample {
  static constexpr float kInterSplits = 0;
  static constexpr float kIntraSplits = 1;
  static constexpr float kModes = 2;
  static constexpr float kNotTried = -1;

  SplitFeatures features{};
  float network = kInterSplits;
  float cost_before = 0;
  Gains gains{kNotTried, kNotTried, kNotTried, kNotTried, kNotTried, kNotTried};
};

// Appends to the file that the environment variable QUINTET_GAIN_SAMPLES names.
inline void write_gain_sample(const GainSample& sample) {
  static const char* const path = std::getenv("QUINTET_GAIN_SAMPLES");
  static std::FILE* const file = path != nullptr ? std::fopen(path, "ab") : nullptr;
  if (file != nullptr) std::fwrite(&sample, sizeof sample, 1, file);
}

// Keeps the samples of a CTU's blocks until it is known which of them are its units.
class ModeSamples {
 public:
  void add(const ModeFeatures& features, float merged_cost, const CodingUnit& winner, float cost) {
    GainSample sample{{}, GainSample::kModes, merged_cost, {}};
    std::copy(features.begin(), features.end(), sample.features.begin());
    const auto credit = [&](ModeFamily family, bool won) {
      if (won) sample.gains[static_cast<int>(family)] = std::max(0.0F, merged_cost - cost);
    };
    credit(ModeFamily::SubblockMerge, winner.is_inter(InterKind::SubblockMerge));
    credit(winner.is_affine() ? ModeFamily::Affine : ModeFamily::Motion, winner.is_inter(InterKind::Amvp));
    credit(ModeFamily::Mmvd, winner.is_inter(InterKind::Mmvd));
    credit(ModeFamily::Gpm, winner.is_inter(InterKind::Gpm));
    credit(ModeFamily::Intra, winner.mode != PredMode::Inter);
    pending_.emplace_back(winner.area, sample);
  }

  void write(std::span<const CodingUnit> units) {
    for (auto& entry : pending_) {
      const auto same_area = [&](const CodingUnit& cu) { return cu.area == entry.first; };
      if (std::none_of(units.begin(), units.end(), same_area)) entry.second.gains = {};
      write_gain_sample(entry.second);
    }
    pending_.clear();
  }

 private:
  std::vector<std::pair<Rect, GainSample>> pending_;
};

}  // namespace quintet
