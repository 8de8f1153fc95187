// What the effort levels of Tools mean to each part of the search.
#pragma once

#include "encoder/tools.h"

namespace quintet {

// Candidates pass three stages: a rough cost by SATD, an estimate from their coefficients, and real quantisation.
struct IntraEffort {
  int angle_step;        // Between the directions of the first round.
  int refined_angles;    // How many of those are looked at more closely.
  int estimated;         // Luma modes that reach the second stage,
  float rough_margin;    // unless their rough cost is this many times the best.
  int lfnst_modes;       // Of those, how many try the secondary transforms.
  int quantised;         // Pairs of mode and transform that reach the third stage.
  int chroma_estimated;  // Chroma modes that reach the second stage.
  float inter_margin;    // In inter slices, intra stops when its rough cost is this many times the inter one.
};

struct InterEffort {
  int estimated;           // Candidates of each round that reach the second stage,
  float rough_margin;      // unless their rough cost is this many times the best.
  int quantised;           // Candidates that reach the third stage.
  int fraction_rounds;     // Steps of a quarter sample.
  float reference_margin;  // References whose whole-sample cost is this many times the best are not refined.
  int bi_refinements;      // How many of the two vectors of a pair are refined against the other.
  float motion_margin;     // Rarer ways to send motion are tried while its rough cost is within this of merging.
  int wide_search_area;    // Blocks of this many samples look far around their start.
  int gpm_blends;          // Geometric partitions that are predicted in full.
};

struct Effort {
  IntraEffort intra;
  InterEffort inter;
  float split_threshold;  // Log2 of the bits that a split of 16x16 must be expected to gain.
  float mode_threshold;   // The same for its motion search.

  static Effort of(const Tools& tools);
};

}  // namespace quintet
