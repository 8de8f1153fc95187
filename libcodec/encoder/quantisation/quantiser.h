// From coefficients to levels, with what the levels cost and what they gain.
#pragma once

#include <cstdint>
#include <memory>

#include "coding/residual/transform_block.h"
#include "dsp/cpu_level.h"
#include "entropy/rate_table.h"

namespace quintet {

// Dependent quantisation leaves no choice: its blocks always get the trellis.
enum class QuantisationMethod : uint8_t { DeadZone, RateDistortion };

// The block has flat scaling weights. Transform-skip blocks are sent with their own residual syntax.
struct QuantiserSettings {
  float lambda = 1;  // Squared sample error, at the coded bit depth, that one bit is worth. Above zero.
  QuantisationMethod method = QuantisationMethod::RateDistortion;
  float rounding = 1.0F / 3;  // Of the dead zone, in steps: 0.5 rounds to the nearest.
  Rate coded_surcharge = 0;   // What coding the block costs beyond its levels, such as a coded flag of 1 instead of 0.
  bool sign_hiding = false;   // sh_sign_data_hiding_used_flag
  bool sbt_zero_out = false;  // As for CodedArea.
};

// Errors are sums of squares on the scale of samples. They cover the coefficients that were given and not those that
// a transform zeroes out, so a block's whole error is that of its prediction less gain().
struct ResidualCost {
  Rate rate = 0;  // Of the block's residual syntax, without the surcharge. 0 if it has no levels.
  float error = 0;
  float uncoded_error = 0;  // With all levels zero.

  bool coded() const { return rate > 0; }
  float gain() const { return uncoded_error - error; }
};

struct Quantised : ResidualCost {
  LevelBox box;  // With offset 0. Empty if the block is not coded.
};

// One for each worker. Coefficients are as forward_transform or forward_lfnst leave them.
class Quantiser {
 public:
  // The table may be refreshed at any time between calls.
  Quantiser(const RateTable& rates, CpuLevel level);
  ~Quantiser();

  // Writes box.count() levels. Their rate is just what a SyntaxCounter gives. Except with the dead zone, a block that
  // is not worth its rate and surcharge is left uncoded. Transform skip at qP 4 with a dead zone is lossless.
  Quantised quantise(const TransformBlock& block, const int16_t* coefficients, const QuantiserSettings& settings,
                     int16_t* levels);

  // A forecast of rate-distortion quantisation from one pass over the magnitudes, for ranking candidates.
  ResidualCost estimate(const TransformBlock& block, const int16_t* coefficients, float lambda) const;

 private:
  struct Workspace;
  std::unique_ptr<Workspace> workspace_;
};

}  // namespace quintet
