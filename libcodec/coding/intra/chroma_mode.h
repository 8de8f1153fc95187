// The chroma intra mode (clause 8.4.3), and where it may be predicted from luma.
#pragma once

#include "coding/block_maps.h"
#include "coding/partition/coding_tree.h"

namespace quintet {

// lumaIntraPredMode: the mode at the centre of the unit. Only a unit of a chroma tree looks into the maps.
int collocated_luma_mode(const BlockMaps& maps, const CodingUnit& cu);

// IntraPredModeC for cu.intra.chroma_choice (AsLuma with the colour transform). Not for chroma BDPCM, whose mode is
// simply its direction.
int derive_chroma_mode(const BlockMaps& maps, const CodingUnit& cu, ChromaFormat format);

// Whether the choice AsLuma stands for the matrix of luma.
inline bool offers_chroma_mip(const CodingUnit& cu, ChromaFormat format) {
  return cu.intra.mip && cu.tree == Tree::Single && format == ChromaFormat::Yuv444;
}

// MipChromaDirectFlag.
inline bool chroma_uses_mip(const CodingUnit& cu, ChromaFormat format) {
  return offers_chroma_mip(cu, format) && !cu.intra.chroma_bdpcm && cu.intra.chroma_choice == ChromaChoice::AsLuma;
}

constexpr bool is_cclm(int mode) {
  return mode >= kCclmMode;
}

// CclmEnabled for a leaf, given sps_cclm_enabled_flag = 1. In a dual tree, the luma of its area must be in the maps.
bool cclm_allowed(const TreeRules& rules, const BlockMaps& maps, const TreeNode& leaf);

}  // namespace quintet
