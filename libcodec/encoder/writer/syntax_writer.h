// The syntax of the slice data (clause 7.3.11), piece by piece, for writing, training contexts and counting bits.
#pragma once

#include <optional>
#include <span>

#include "coding/block_maps.h"
#include "coding/ctu.h"
#include "coding/intra/mode_candidates.h"
#include "coding/slice.h"
#include "dsp/levels.h"
#include "entropy/bin_sinks.h"
#include "entropy/cabac_encoder.h"

namespace quintet {

// The transform units of a coding unit, as transform_layout gives them, and the buffer their level boxes refer to.
struct UnitResidual {
  std::span<const TransformUnit> units;
  const int16_t* levels = nullptr;
};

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
  SyntaxWriter(Sink& sink, const Slice& slice, const BlockMaps& blocks, const LevelKernels& kernels)
      : sink_(sink), slice_(slice), sps_(*slice.sps), blocks_(blocks), kernels_(kernels) {}

  // SAO, ALF and CC-ALF. The neighbours are null where they are not available.
  void filter_choices(const Ctu& ctu, const Ctu* left, const Ctu* above);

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

  // The levels of one coded block, without its coded and transform-skip flags.
  void residual_block(const CodingUnit& cu, const TransformUnit& tu, int component, const int16_t* levels);

 private:
  Sink& sink_;
  const Slice& slice_;
  const Sps& sps_;
  const BlockMaps& blocks_;
  const LevelKernels& kernels_;
};

// Counting goes: `writer.merge_data(cu); const Rate rate = counter.take();`
using SyntaxCounter = SyntaxWriter<BinCounter>;

// Whether the unit's lfnst_idx and mts_idx are zero or can be sent with these levels.
bool can_signal_transforms(const Slice& slice, const CodingUnit& cu, const UnitResidual& residual);

// Whether the unit sends the QP delta of its group, if no earlier one has.
bool carries_qp_delta(const CodingUnit& cu, std::span<const TransformUnit> units);

}  // namespace quintet
