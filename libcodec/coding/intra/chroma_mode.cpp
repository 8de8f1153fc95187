#include "coding/intra/chroma_mode.h"

#include <array>

namespace quintet {
namespace {

// The direction that looks the same on a grid of half the width.
constexpr std::array<uint8_t, kIntraModeCount> kModesFor422{
    0,  1,  61, 62, 63, 64, 65, 66, 2,  3,  5,  6,  8,  10, 12, 13, 14, 16, 18, 20, 22, 23, 24,
    26, 28, 30, 31, 33, 34, 35, 36, 37, 38, 39, 40, 41, 41, 42, 43, 43, 44, 44, 45, 45, 46, 47,
    48, 48, 49, 49, 50, 51, 51, 52, 52, 53, 54, 55, 55, 56, 56, 57, 57, 58, 59, 59, 60};

}  // namespace

int collocated_luma_mode(const BlockMaps& maps, const CodingUnit& cu) {
  if (cu.tree != Tree::Chroma) return cu.intra.luma_mode;
  const BlockInfo luma = maps.luma.at(cu.area.centre());
  return luma.mode == PredMode::Intra ? luma.luma_mode : kDcMode;
}

int derive_chroma_mode(const BlockMaps& maps, const CodingUnit& cu, ChromaFormat format) {
  constexpr std::array<int, 4> kFixedModes{kPlanarMode, kVerticalMode, kHorizontalMode, kDcMode};
  const ChromaChoice choice = cu.intra.chroma_choice;
  if (choice >= ChromaChoice::Cclm) return kCclmMode + static_cast<int>(choice) - static_cast<int>(ChromaChoice::Cclm);
  int mode = collocated_luma_mode(maps, cu);
  if (choice != ChromaChoice::AsLuma) {
    // A choice that would repeat AsLuma stands for another mode.
    const int fixed = kFixedModes[static_cast<int>(choice)];
    mode = fixed == mode && !offers_chroma_mip(cu, format) ? kLastAngularMode : fixed;
  }
  return format == ChromaFormat::Yuv422 ? kModesFor422[mode] : mode;
}

bool cclm_allowed(const TreeRules& rules, const BlockMaps& maps, const TreeNode& leaf) {
  constexpr int kLog2Area = 6;
  if (!rules.dual_tree || rules.ctu_size < 1 << kLog2Area) return true;
  if (leaf.cclm == CclmByTree::Forbidden) return false;
  const BlockInfo luma = maps.luma.at(leaf.area.origin());
  if (luma.log2_width == kLog2Area && luma.log2_height == kLog2Area) return !luma.isp;
  return luma.quad_depth > floor_log2(rules.ctu_size) - kLog2Area;
}

}  // namespace quintet
