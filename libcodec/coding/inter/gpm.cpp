#include "coding/inter/gpm.h"

#include "coding/inter/gpm_tables.h"

namespace quintet {
namespace {

// The ramp's level on the split line. Its distance from this is weightIdx, positive in the first part.
constexpr int kLevelOnLine = 36;

}  // namespace

WeightRamp gpm_ramp(int partition, Size size) {
  const int angle = kGpmAngles[partition];
  const int distance = angle < 16 ? kGpmDistances[partition] : -kGpmDistances[partition];
  Point offset{-size.width / 2, -size.height / 2};
  if (angle % 16 == 8 || (angle % 16 != 0 && size.height >= size.width)) {
    offset.y += distance * size.height / 8;
  } else {
    offset.x += distance * size.width / 8;
  }
  const int side = angle >= 13 && angle <= 27 ? -1 : 1;
  const Point normal{side * kGpmCosines[angle], side * kGpmCosines[(angle + 8) % 32]};
  return {kLevelOnLine + (2 * offset.x + 1) * normal.x + (2 * offset.y + 1) * normal.y, 2 * normal.x, 2 * normal.y};
}

GpmCellMotion::GpmCellMotion(const InterMotion& parts, int partition, Size size)
    : ramp_(gpm_ramp(partition, size)), motions_{parts.second, parts.second, parts.motion} {
  ramp_.origin -= kLevelOnLine;
  const int list = parts.motion.first_list();
  if (!parts.second.uses(list)) motions_[1].set(list, parts.motion.ref_idx[list], parts.motion.mv[list]);
}

}  // namespace quintet
