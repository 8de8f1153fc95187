#include "encoder/rate_control/forecast.h"

#include <algorithm>
#include <array>

#include "encoder/lookahead/cells.h"
#include "encoder/quality_scale.h"

namespace quintet {
namespace {

constexpr int kSide = decltype(PictureCosts::blocks)::kCellSize;
constexpr float kLeastBits = 16;
constexpr float kStillResidual = 0.25F;
constexpr std::array<float, kPictureClasses> kKnees{0.57F, 0.52F, 0.55F, 0.58F, 0.62F, 0.7F, 0.8F};

// A luma sample with its chroma costs scale * log2(1 + (residual / (knee * step))^power) bits.
struct BitLaw {
  float scale = 0;
  float power = 0;
};

// Screen content has few but strong edges, and repeats them, so its size follows the QP less closely.
BitLaw law_of(int picture_class, bool screen_content) {
  if (!screen_content) return {1, 1.5F};
  return picture_class == kKeyClass ? BitLaw{0.7F, 0.8F} : BitLaw{0.65F, 1.2F};
}

}  // namespace

float BitCurve::at(float other_qp) const {
  return bits * exp2_of((qp - other_qp) / qp_per_halving);
}

BitCurve estimate_bits(const PictureCosts& costs, int picture_class, const Grid<float, 4>& offsets, float qp_offset,
                       float base_qp, bool screen_content) {
  const BitLaw law = law_of(picture_class, screen_content);
  // Blocks are counted by the base QP at which their residual lies at the knee.
  constexpr int kLowestKnee = -32;
  std::array<int, 128> counts{};
  for_each_cell(offsets, [&](Point cell) {
    const float knee =
        4 + 6 * log2_of(costs.blocks.at(cell).residual / kKnees[picture_class] + 1e-3F) - offsets.at(cell);
    ++counts[clip3(0, static_cast<int>(counts.size()) - 1, static_cast<int>(knee + 0.5F - kLowestKnee))];
  });
  const auto bits_at = [&](float qp) {
    float sum = 0;
    for (int i = 1; i < std::ssize(counts); ++i) {
      if (counts[i] == 0) continue;
      sum += static_cast<float>(counts[i]) *
             log2_of(1 + exp2_of(law.power * (static_cast<float>(i + kLowestKnee) - qp) / 6));
    }
    return kLeastBits + law.scale * sum * kSide * kSide;
  };
  const float bits = bits_at(base_qp);
  const float halvings_per_six = std::max(0.5F, log2_of(bits / bits_at(base_qp + 6)));
  return {base_qp + qp_offset, bits, 6 / halvings_per_six};
}

float still_share_of(const PictureCosts& costs) {
  const auto& blocks = costs.blocks;
  int count = 0;
  for_each_cell(blocks, [&](Point cell) { count += blocks.at(cell).residual < kStillResidual ? 1 : 0; });
  return static_cast<float>(count) / static_cast<float>(blocks.rows() * blocks.columns());
}

}  // namespace quintet
