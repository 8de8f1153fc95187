// Codes the residual of transform blocks: with or without a transform, the two chroma blocks apart or as one.
#pragma once

#include "coding/residual/residual.h"
#include "encoder/quantisation/quantiser.h"
#include "encoder/search/search_context.h"

namespace quintet {

// What coding a residual takes off the error of its prediction, and the bits of its levels.
struct ResidualGain {
  Cost error = 0;
  Cost bits = 0;

  Cost net() const { return error - bits; }
  ResidualGain& operator+=(const ResidualGain& other) {
    error += other.error;
    bits += other.bits;
    return *this;
  }
};

// Predictions and targets are at the origin of the coding unit.
template <class Pixel>
class ResidualSearch {
 public:
  ResidualSearch(SearchContext<Pixel>& context, CpuLevel level) : context_(context), quantiser_(context.rates, level) {}

  // Takes the residual of one block, for the estimates and the coding that follow. Returns its squared error as a cost.
  Cost load(const CodingUnit& cu, const TransformUnit& tu, int component, View<const Pixel> prediction);

  // The net gain to be expected from the loaded block, with the unit's transform. Never negative.
  Cost estimate(const CodingUnit& cu, const TransformUnit& tu, int component);
  // The same for luma, with lfnst_idx 1 and 2.
  std::array<Cost, 2> estimate_lfnst(CodingUnit cu, const TransformUnit& tu);

  // Quantise what was loaded, set the flags of `tu`, and add the levels to the unit's.
  ResidualGain code_luma(CodedUnit& unit, TransformUnit& tu);
  ResidualGain code_chroma(CodedUnit& unit, TransformUnit& tu);

  void reconstruct_luma(const CodedUnit& unit, const TransformUnit& tu, View<const Pixel> prediction,
                        View<Pixel> target);
  void reconstruct_chroma(const CodedUnit& unit, const TransformUnit& tu, const Views<Pixel>& prediction,
                          const Views<Pixel>& target);

 private:
  struct Input {
    const int16_t* residual;
    float weight;    // Bits for each unit of its squared error.
    Cost error;      // Of leaving it uncoded.
    Rate surcharge;  // Of its coded flag.
  };

  TransformBlock describe(const CodingUnit& cu, const TransformUnit& tu, int component) const {
    return TransformBlock::of(*context_.picture, *context_.slice, cu, tu, component);
  }
  Rect block_in_unit(const CodingUnit& cu, const TransformUnit& tu, int component) const;
  Input loaded(const CodingUnit& cu, const TransformUnit& tu, int component) const;
  bool may_skip_transform(const CodingUnit& cu, const TransformUnit& tu, int component) const;
  void transform(const TransformBlock& block, const int16_t* residual);
  Cost estimated_gain(const TransformBlock& block, const int16_t* coefficients, const Input& input) const;
  Quantised quantise(const CodingUnit& cu, const TransformUnit& tu, int component, const Input& input, int16_t* levels);
  ResidualGain code_block(CodedUnit& unit, TransformUnit& tu, int component, const Input& input);
  int best_joint_mode(const CodingUnit& cu, int count, Input& input);
  void decode(const CodedUnit& unit, const TransformUnit& tu, int component);

  SearchContext<Pixel>& context_;
  Quantiser quantiser_;
  std::array<ResidualBuffer, kMaxComponents> residuals_;
  std::array<Cost, kMaxComponents> errors_{};
  ResidualBuffer joint_;
  CoefficientBuffer coefficients_;
  CoefficientBuffer spare_;
};

}  // namespace quintet
