// What later blocks need to know about earlier ones, on a 4x4 grid.
#pragma once

#include <array>
#include <cstdint>

#include "base/plane.h"
#include "coding/coding_unit.h"

namespace quintet {

// The part of a coding unit that is known once it is parsed.
struct alignas(4) BlockInfo {
  uint8_t log2_width : 4;
  uint8_t log2_height : 4;
  uint8_t quad_depth : 3;
  PredMode mode : 2;
  bool skip : 1;
  bool mip : 1;
  bool subblock_motion : 1;  // merge_subblock_flag or inter_affine_flag.
  uint8_t luma_mode : 7;     // As IntraModes::luma_mode; planar unless the unit is intra.
  bool isp : 1;
  int8_t qp;

  static BlockInfo of(const CodingUnit& cu) {
    const bool intra = cu.mode == PredMode::Intra;
    BlockInfo info{};
    info.log2_width = cu.area.log2_width();
    info.log2_height = cu.area.log2_height();
    info.quad_depth = cu.quad_depth;
    info.mode = cu.mode;
    info.skip = cu.skip;
    info.mip = intra && cu.intra.mip;
    info.subblock_motion = cu.has_subblock_motion();
    info.luma_mode = intra ? cu.intra.luma_mode : kPlanarMode;
    info.isp = intra && cu.intra.isp != IspSplit::None;
    info.qp = cu.qp;
    return info;
  }
};

// Written while parsing or searching. The cells of blocks that are not available hold anything.
struct BlockMaps {
  Grid<BlockInfo, 2> luma;    // Units of single and luma trees.
  Grid<BlockInfo, 2> chroma;  // Units of the chroma trees of a dual-tree slice; not those of a local dual tree.

  void resize(Size picture) {
    luma.resize(picture);
    chroma.resize(picture);
  }

  const Grid<BlockInfo, 2>& of(Tree tree) const { return tree == Tree::Chroma ? chroma : luma; }

  void store(const CodingUnit& cu) {
    if (cu.tree != Tree::Chroma) {
      luma.fill(cu.area, BlockInfo::of(cu));
    } else if (cu.mode_type != ModeType::Intra) {
      chroma.fill(cu.area, BlockInfo::of(cu));
    }
  }
};

}  // namespace quintet
