// The syntax of the slice data (clause 7.3.11), piece by piece, for writing, training contexts and counting bits.
#pragma once

#include <optional>
#include <span>

#include "coding/block_maps.h"
#include "coding/intra/mode_candidates.h"
#include "coding/slice.h"
#include "dsp/levels.h"
#include "encoder/writer/unit_residual.h"
#include "entropy/bin_sinks.h"
#include "entropy/cabac_encoder.h"

namespace quintet {

struct ResidualOptions {
  // Sent if the unit has a place for it; see carries_qp_delta.
  std::optional<int> qp_delta;
  // Without them, a count leaves out just the rates that the quantiser has already reported.
  bool with_levels = true;
};

// Sink is CabacEncoder, ContextTrainer or BinCounter. A piece sends only the elements that are present, so it may send
// nothing; what it is given must be something that the syntax can express. Palettes, the adaptive colour transform and
// chroma QP offsets of coding units must be off. The block maps must hold the neighbours to the left and above.
template <class Sink>
class SyntaxWriter {
 public:
  // Only keeps the references.
  SyntaxWriter(Sink& sink, const Slice& slice, const BlockMaps& maps, const LevelKernels& kernels)
      : sink_(sink), slice_(slice), sps_(*slice.sps), maps_(maps), kernels_(kernels) {}

  // The split flags and non_inter_flag. `allowed` comes from allowed_splits; `parts` is as for split_node.
  void split(const TreeNode& node, SplitSet allowed, Split split, ModeType parts);

  // prediction, then residual.
  void coding_unit(const TreeNode& node, const CodingUnit& cu, const UnitResidual& residual,
                   const ResidualOptions& options = {});

  // prediction_mode, then the intra modes, merge_data or amvp_data.
  void prediction(const TreeNode& node, const CodingUnit& cu);

  // cu_skip_flag, pred_mode_flag, pred_mode_ibc_flag and general_merge_flag.
  void prediction_mode(const CodingUnit& cu);

  // From the BDPCM flag to the mode's index or remainder.
  void intra_luma_mode(const CodingUnit& cu, const ModeCandidates& candidates);
  void intra_chroma_mode(const CodingUnit& cu, bool cclm_enabled);

  // Both serve block copy too.
  void merge_data(const CodingUnit& cu);
  void amvp_data(const CodingUnit& cu);

  // In units of the vector's precision.
  void mvd(Mv difference);

  // cu_coded_flag, the sub-block transform, the transform units, lfnst_idx and mts_idx.
  void residual(const CodingUnit& cu, const UnitResidual& residual, const ResidualOptions& options = {});

  void qp_delta(int delta);
  void sub_qp_presence(bool present) { sink_.put(ctx::kSubQpPresentFlag, present); }

  // The levels of one coded block, without its coded and transform-skip flags.
  void residual_block(const CodingUnit& cu, const TransformUnit& tu, int component, const int16_t* levels);

 private:
  void luma_direction(const CodingUnit& cu, const ModeCandidates& candidates);
  void regular_merge(const InterSyntax& syntax);
  void inter_direction(const CodingUnit& cu);
  void list_motion(const CodingUnit& cu, int list);
  void vector_precision(const CodingUnit& cu);
  void subblock_transform(const CodingUnit& cu);
  void coded_flags(const CodingUnit& cu, std::span<const TransformUnit> units, int index);
  void blocks(const CodingUnit& cu, const TransformUnit& tu, const int16_t* levels);
  void transform_indices(const CodingUnit& cu, const UnitResidual& residual);

  Sink& sink_;
  const Slice& slice_;
  const Sps& sps_;
  const BlockMaps& maps_;
  const LevelKernels& kernels_;
};

// Counting goes: `writer.merge_data(cu); const Rate rate = counter.take();`
using SyntaxCounter = SyntaxWriter<BinCounter>;

}  // namespace quintet
