#include "encoder/lookahead/scene_cuts.h"

#include <algorithm>

#include "base/arithmetic.h"

namespace quintet {
namespace {

constexpr int kDefaultScenecut = 40;
// Wild motion and noise are novel in every picture; a cut stands out from the picture before.
constexpr float kLeastJump = 1.3F;
// The novelty that may gather between two anchors before the second has too little to predict from.
constexpr float kMaxGatheredNovelty = 16;
constexpr int kShortestMiniGop = 8;

}  // namespace

float cut_threshold(int scenecut) {
  return 1 - static_cast<float>(scenecut == 0 ? kDefaultScenecut : scenecut) / 100;
}

bool begins_scene(std::span<const Change> changes, float threshold) {
  if (changes[1].novelty <= std::max(threshold, kLeastJump * changes[0].novelty)) return false;
  for (int ahead = 0; ahead <= kMaxFlashLength && ahead + 1 < std::ssize(changes); ++ahead) {
    if (changes[ahead + 1].echo > ahead) return false;
  }
  return true;
}

int mini_gop_length(std::span<const Change> changes) {
  int length = static_cast<int>(changes.size());
  while (length > kShortestMiniGop) {
    float gathered = 0;
    for (const Change& change : changes.first(length)) gathered += change.novelty;
    if (gathered <= kMaxGatheredNovelty) break;
    length = 1 << (ceil_log2(length) - 1);
  }
  return length;
}

}  // namespace quintet
