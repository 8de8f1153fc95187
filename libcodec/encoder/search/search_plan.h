// What the lookahead and rate control tell the search about one picture.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "base/frame.h"
#include "coding/motion.h"

namespace quintet {

class BlockHashes;

// Rough motion towards one other picture. The search scales it to its references' distances.
struct MotionHints {
  Grid<Mv, 4> vectors;   // Empty if there are none.
  int poc_distance = 0;  // This picture's POC minus the other's.
};

struct SearchPlan {
  Frame source;  // At the coded size, after temporal filtering.

  // Squared luma error, at the coded bit depth, that is worth one bit at the slice QP.
  float lambda = 0;
  // The worth of a squared error in Cb and Cr, relative to one in luma.
  std::array<float, 2> chroma_weight{1, 1};

  // In QP steps from the slice QP; an empty grid is all zero. A quantisation group takes the rounded mean over its
  // area, if the PPS allows QP deltas. Lambda follows the sum of both grids, so the second widens the dead zone without
  // changing the QP.
  Grid<float, 3> qp_offsets;
  Grid<float, 3> dead_zone_offsets;

  std::array<MotionHints, 2> hints;
  // By list and index: the luma of a reference with its explicit weight applied, if it has one.
  std::array<std::vector<Frame>, 2> weighted_references;

  bool referenced = true;  // Whether any picture predicts from this one.
  // The picture is text or graphics: try block copy, transform skip and BDPCM where the SPS has them, and find motion
  // by hash.
  bool screen_content = false;
  // With screen content: of the source, and of the sources of the references, by list and index, where they have them.
  std::shared_ptr<const BlockHashes> hashes;
  std::array<std::vector<std::shared_ptr<const BlockHashes>>, 2> reference_hashes;
  bool lossless = false;   // Needs transform skip up to the largest transform size of 32, at qP 4.
  float texture_bias = 0;  // 0..2: how much a loss of texture counts beside the squared error.
};

}  // namespace quintet
