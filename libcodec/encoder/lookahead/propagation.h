// How much the coding error of each block counts, given the pictures that will inherit it.
#pragma once

#include <span>
#include <vector>

#include "encoder/gop_structure.h"
#include "encoder/lookahead/block_costs.h"

namespace quintet {

// For each 16x16 block: 1 for its own picture, plus what later pictures inherit.
using ImportanceMap = Grid<float, 4>;

struct PropagationInput {
  const PicturePlace* place = nullptr;
  const PictureCosts* costs = nullptr;
};

// `window` is whole mini-GOPs in coding order, and the result has one entry for each picture. `pictures_beyond` more
// are expected to go on from its last anchor in the same way. `base_qp` is that of a block that nothing inherits from.
std::vector<ImportanceMap> propagate(std::span<const PropagationInput> window, int pictures_beyond, float base_qp);

}  // namespace quintet
